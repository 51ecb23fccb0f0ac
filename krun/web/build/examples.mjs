// The shipped languages and examples, as files of the site and as its examples.json.
import {execFileSync} from "node:child_process";
import fs from "node:fs";
import path from "node:path";

const COMPANIONS = {stdin: ".in", expect: ".expect", stdout: ".out"};
const isDefinition = name => /\.(kdef|kmaude)$/.test(name);
const isCompanion = name => Object.values(COMPANIONS).includes(path.extname(name));

// A folder's definition is in it, or else is the shipped one with its name.
function examplesIn(site, folder) {
  const names = fs.readdirSync(path.join(site, folder)).sort(), group = path.basename(folder);
  const own = names.find(isDefinition), definition = own ? `${folder}/${own}` : `kdefs/${group}.kdef`;
  return names.filter(name => !isDefinition(name) && !isCompanion(name)).map(name => {
    const title = path.parse(name).name;
    const companions = Object.entries(COMPANIONS).filter(([, ending]) => names.includes(title + ending))
      .map(([field, ending]) => [field, `${folder}/${title}${ending}`]);
    return {group, title, definition, program: `${folder}/${name}`, ...Object.fromEntries(companions)};
  });
}

// `krun` is the path of krun.js, whose `new` gives the first example.
export function addExamples(root, site, krun) {
  const isNotBuiltIn = source => !["prelude", "kmaude"].includes(path.basename(source));
  fs.cpSync(path.join(root, "kdefs"), path.join(site, "kdefs"), {recursive: true, filter: isNotBuiltIn});
  fs.cpSync(path.join(root, "examples"), path.join(site, "examples"), {recursive: true});
  const folders = fs.readdirSync(path.join(root, "examples")).sort();
  fs.rmSync(path.join(site, "examples/starter"), {recursive: true, force: true});
  execFileSync(process.execPath, [krun, "new", "starter"], {cwd: path.join(site, "examples"), stdio: "pipe"});
  fs.rmSync(path.join(site, "examples/starter/suite.json"));
  const examples = ["starter", ...folders].flatMap(folder => examplesIn(site, `examples/${folder}`));
  fs.writeFileSync(path.join(site, "examples.json"), JSON.stringify({format: 1, examples}, null, 1) + "\n");
}
