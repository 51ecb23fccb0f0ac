// node build.mjs FOLDER LICENCES: makes FOLDER/krun.js and FOLDER/site from the WebAssembly in FOLDER/engine.
import fs from "node:fs";
import path from "node:path";
import {fileURLToPath} from "node:url";
import {build} from "esbuild";
import {addExamples} from "./examples.mjs";
import {licenceText} from "./licences.mjs";

const root = fileURLToPath(new URL("../../..", import.meta.url));
const [folder, licenceFolder] = process.argv.slice(2).map(word => path.resolve(word));
const built = name => path.join(folder, "engine/bin", name), source = name => path.join(root, "krun", name);

// Gives the files that went into it.
async function bundle(entry, outfile, options) {
  const {metafile} = await build({entryPoints: [source(entry)], outfile, bundle: true, metafile: true, ...options});
  return Object.keys(metafile.inputs);
}

async function buildForNode() {
  const program = path.join(folder, "krun.js");
  await bundle("cli/host/node/main.js", program,
    {platform: "node", alias: {"krun-wasm": built("krun.js")}, banner: {js: "#!/usr/bin/env node"}});
  fs.chmodSync(program, 0o755);
  fs.copyFileSync(built("krun.wasm"), path.join(folder, "krun.wasm"));
  return program;
}

// What a teacher has added to the site stays.
async function buildSite(krun) {
  const site = path.join(folder, "site"), inSite = name => path.join(site, name);
  const forBrowsers = {minify: true, target: "es2022"};
  const bundled = await bundle("web/page/main.js", inSite("page.js"), forBrowsers);
  await bundle("web/page/engine/worker.js", inSite("worker.js"), {...forBrowsers, alias: {"krun-wasm": built("playground.js")}});
  await bundle("web/page/page.css", inSite("page.css"), {minify: true});
  fs.copyFileSync(source("web/page/index.html"), inSite("index.html"));
  // A copy would be executable, and some web servers refuse to serve such a file.
  fs.writeFileSync(inSite("krun.wasm"), fs.readFileSync(built("playground.wasm")));
  fs.writeFileSync(inSite("licences.txt"), licenceText(root, bundled, licenceFolder));
  if (!fs.existsSync(inSite("course.json"))) fs.writeFileSync(inSite("course.json"), '{"format": 1, "examples": []}\n');
  addExamples(root, site, krun);
}

await buildSite(await buildForNode());
