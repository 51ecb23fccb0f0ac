// Opening the user's files, and saving them.
import {baseName, decodeText, requiredPaths} from "./texts.js";
import {COMPANIONS} from "./work.js";

const isDefinition = ({name}) => /\.(k|kdef|kmaude|md)$/i.test(name);
const companionPart = ({name}) => Object.keys(COMPANIONS).find(part => name.toLowerCase().endsWith(COMPANIONS[part]));

// A browser does not tell a file's folder, so each opened file gets the path by which another one requires it.
function definitionWith(opened, current) {
  const required = [...opened, ...current].flatMap(({name, text}) => requiredPaths(name, text));
  const placed = opened.map(({name, text}) => ({name: required.find(path => baseName(path) === name) ?? name, text}));
  const texts = new Map([...current, ...placed].map(({name, text}) => [name, text]));
  const main = placed.find(({name}) => !required.includes(name)) ?? current[0];
  const names = new Set([main.name, ...placed.map(({name}) => name)]);
  for (const name of names) {
    for (const path of requiredPaths(name, texts.get(name))) if (texts.has(path)) names.add(path);
  }
  return [...names].map(name => ({name, text: texts.get(name)}));
}

// The snapshot, with each of the files in the place that its ending names.
export async function snapshotWith(files, snapshot) {
  const opened = await Promise.all(
    files.map(async file => ({name: file.name, text: decodeText(file.name, await file.arrayBuffer())})));
  const definition = definitionWith(opened.filter(isDefinition), snapshot.definition);
  const others = new Map();
  for (const file of opened.filter(file => !isDefinition(file))) {
    const part = companionPart(file) ?? "program";
    if (others.has(part)) throw new Error(`open only one of ${others.get(part).name} and ${file.name} at a time`);
    others.set(part, file);
  }
  const program = others.get("program") ?? snapshot.program;
  // What went with the old program does not go with a new one.
  const companionText = part => others.get(part)?.text ?? (others.has("program") ? "" : snapshot[part]);
  return {
    ...snapshot, title: `${program.name} in ${definition[0].name}`, definition, program,
    ...Object.fromEntries(Object.keys(COMPANIONS).map(part => [part, companionText(part)])),
  };
}

export function save({name, text}) {
  const SECONDS_TO_READ = 60;
  // A browser adds ".txt" to the name of a file whose type is text.
  const href = URL.createObjectURL(new Blob([text], {type: "application/octet-stream"}));
  Object.assign(document.createElement("a"), {href, download: baseName(name)}).click();
  setTimeout(() => URL.revokeObjectURL(href), 1000 * SECONDS_TO_READ);
}
