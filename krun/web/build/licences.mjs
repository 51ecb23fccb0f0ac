// The notices that must go with the code of others, as one text.
import fs from "node:fs";
import path from "node:path";

const read = file => fs.readFileSync(file, "utf8");

// `bundled` are the files that went into the page's script, and `folder` has a file for each library of the WebAssembly.
export function licenceText(root, bundled, folder) {
  const packages = new Set(bundled.flatMap(file => /node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file)?.[1] ?? []));
  const notices = [
    ["krun", read(path.join(root, "LICENSE"))],
    ...fs.readdirSync(folder).sort().map(name => [name, read(path.join(folder, name))]),
    ...[...packages].sort().map(name => [name, read(path.join(root, "node_modules", name, "LICENSE"))]),
  ];
  return notices.map(([name, text]) => `======== ${name}\n\n${text.trim()}\n`).join("\n");
}
