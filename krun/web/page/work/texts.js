// The texts of files, from the user's disk or from the site.

export const MOST_BYTES = 4 << 20;

// As krun reads a file: UTF-16 by its byte order mark, else UTF-8, else Windows-1252.
export function decodeText(name, buffer) {
  if (buffer.byteLength > MOST_BYTES) throw new Error(`${name} is larger than ${MOST_BYTES >> 20} MB`);
  const mark = new Uint8Array(buffer).slice(0, 2).join();
  const encoding = {"255,254": "utf-16le", "254,255": "utf-16be"}[mark] ?? "utf-8";
  let text;
  try {
    text = new TextDecoder(encoding, {fatal: true}).decode(buffer);
  } catch {
    text = new TextDecoder("windows-1252").decode(buffer);
  }
  if (text.includes("\0")) throw new Error(`${name} is not a text file`);
  return text;
}

export const baseName = path => path.slice(path.lastIndexOf("/") + 1);

// The paths of the files that the text at `path` seems to require. A path too many does no harm.
export function requiredPaths(path, text) {
  return [...text.matchAll(/^[ \t]*requires?\s+"([^"\n]+)"/gm)].map(([, required]) => {
    const parts = path.split("/").slice(0, -1);
    for (const part of required.split("/")) {
      if (part === "..") parts.pop();
      else if (part !== ".") parts.push(part);
    }
    return parts.join("/");
  });
}
