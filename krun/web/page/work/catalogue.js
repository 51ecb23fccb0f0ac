// The examples of the menu: the teacher's in course.json, and then the shipped ones. docs/playground.md has the format.
import {baseName, decodeText, requiredPaths} from "./texts.js";
import {COMPANIONS, companionName, Work, WorkFile} from "./work.js";

const PATH_FIELDS = ["definition", "program", ...Object.keys(COMPANIONS)];
const FIELD_TYPES = {title: "string", group: "string", search: "boolean",
  ...Object.fromEntries(PATH_FIELDS.map(field => [field, "string"]))};

// A path from the root of the host, without escapes.
function pathOnHost(path) {
  const url = new URL(path.replace(/[%#?]/g, encodeURIComponent), location.href);
  if (url.origin !== location.origin) throw new Error(`${path} is not on this site`);
  return decodeURIComponent(url.pathname);
}

// Null if there is no such file.
async function fetchText(path) {
  const response = await fetch(path.split("/").map(encodeURIComponent).join("/"), {cache: "no-cache"});
  return response.ok ? decodeText(path, await response.arrayBuffer()) : null;
}

async function fetchNeededText(path) {
  const text = await fetchText(path);
  if (text === null) throw new Error(`the site has no file ${path}`);
  return text;
}

function commonFolder(paths) {
  let folder = paths[0].slice(0, paths[0].lastIndexOf("/") + 1);
  while (folder && !paths.every(path => path.startsWith(folder))) folder = folder.replace(/[^/]*\/$/, "");
  return folder;
}

// A required file that the site lacks may be one of the prelude's. If not, krun will say so.
async function fetchDefinition(main) {
  const texts = new Map([[main, await fetchNeededText(main)]]);
  for (const [path, text] of texts) {
    for (const required of requiredPaths(path, text).filter(required => !texts.has(required))) {
      const requiredText = await fetchText(required);
      if (requiredText !== null) texts.set(required, requiredText);
    }
  }
  const folder = commonFolder([...texts.keys()]);
  return [...texts].map(([path, text]) => new WorkFile(path.slice(folder.length), path, text));
}

async function fetchWork(id, example) {
  const fileFor = async (part, nameOtherwise) => {
    if (!example[part]) return new WorkFile(nameOtherwise, `${id}#${part}`, "");
    const path = pathOnHost(example[part]);
    return new WorkFile(baseName(path), path, await fetchNeededText(path));
  };
  const programName = baseName(example.program ?? "program.txt");
  const [definition, program, ...companions] = await Promise.all([
    fetchDefinition(pathOnHost(example.definition)), fileFor("program", programName),
    ...Object.keys(COMPANIONS).map(async part => [part, await fileFor(part, companionName(programName, part))]),
  ]);
  return new Work({id, title: example.title, definition, program, companions: Object.fromEntries(companions),
    search: example.search ?? false});
}

function checkExample(example, number) {
  const refuse = problem => {
    throw new Error(`example ${number} ${problem}`);
  };
  for (const field of ["title", "definition"]) if (!example?.[field]) refuse(`needs a "${field}"`);
  for (const [field, value] of Object.entries(example)) {
    if (!Object.hasOwn(FIELD_TYPES, field)) refuse(`has the unknown field "${field}"`);
    if (typeof value !== FIELD_TYPES[field]) refuse(`has a "${field}" that is not a ${FIELD_TYPES[field]}`);
  }
}

// Entries for the menu. A site need not have the file.
export async function entriesIn(fileName) {
  const text = await fetchText(pathOnHost(fileName));
  if (text === null) return [];
  const {format, examples} = JSON.parse(text) ?? {};
  if (format !== 1 || !Array.isArray(examples)) throw new Error('it needs "format": 1 and a list of "examples"');
  const ids = new Set();
  return examples.map((example, index) => {
    checkExample(example, index + 1);
    const {title, group = "This course"} = example, id = `${group}/${title}`;
    if (ids.has(id)) throw new Error(`two examples in "${group}" have the title "${title}"`);
    ids.add(id);
    return {id, group, title, load: () => fetchWork(id, example)};
  });
}
