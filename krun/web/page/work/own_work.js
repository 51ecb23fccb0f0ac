// Work that came from a link or from the user's files. Each is an entry of its own, so it overwrites nothing.
import {storage} from "./storage.js";
import {COMPANIONS, companionName, Work, WorkFile} from "./work.js";

const PREFIX = "own:", MOST_FILES = 100, LONGEST_NAME = 200;

const isName = name => typeof name === "string" && name.length <= LONGEST_NAME && !/\p{Cc}|\p{Cs}/u.test(name) &&
  name.split("/").every(part => !["", ".", ".."].includes(part));
const isFile = file => isName(file?.name) && typeof file.text === "string";

function isSnapshot(value) {
  const {format, title, definition, program} = value ?? {};
  return format === 1 && typeof title === "string" && Array.isArray(definition) && definition.every(isFile) &&
    definition.length > 0 && definition.length <= MOST_FILES &&
    new Set(definition.map(({name}) => name)).size === definition.length && isFile(program) &&
    Object.keys(COMPANIONS).every(part => typeof value[part] === "string");
}

function workOf(id, snapshot) {
  const {title, definition, program, search} = snapshot;
  return new Work({
    id, title: title.slice(0, LONGEST_NAME), search: search === true,
    definition: definition.map(({name, text}) => new WorkFile(name, `${id}/definition/${name}`, text)),
    program: new WorkFile(program.name, `${id}/program`, program.text),
    companions: Object.fromEntries(Object.keys(COMPANIONS).map(part =>
      [part, new WorkFile(companionName(program.name, part), `${id}/${part}`, snapshot[part])])),
  });
}

export const isOwn = id => id.startsWith(PREFIX);

// Entries for the menu, oldest first.
export function ownEntries() {
  return storage.keysFrom(PREFIX).flatMap(id => {
    try {
      const work = () => workOf(id, JSON.parse(storage.get(id)));
      return {id, group: "Your work", title: work().title, load: work};
    } catch {
      return [];
    }
  });
}

// Gives the id of its entry.
export function addOwnWork(snapshot) {
  if (!isSnapshot(snapshot)) throw new Error("it does not hold a definition and a program that this page can read");
  const text = JSON.stringify(snapshot), entries = ownEntries();
  const same = entries.find(({id, load}) => storage.get(id) === text && !load().files.some(file => file.isEdited));
  if (same) return same.id;
  let title = snapshot.title;
  for (let copy = 2; entries.some(entry => entry.title === title); ++copy) title = `${snapshot.title} (${copy})`;
  const id = `${PREFIX}${Date.now()}-${Math.random().toString(36).slice(2, 8)}`;
  storage.set(id, JSON.stringify({...snapshot, title}));
  return id;
}

export function removeOwnWork(id) {
  for (const key of [id, `search:${id}`, ...storage.keysFrom(`edit:${id}/`)]) storage.set(key, null);
}
