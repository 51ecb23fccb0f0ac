// Between the language server's positions and CodeMirror's offsets. Both count UTF-16 units.

export function offsetOf(doc, {line, character}) {
  if (line >= doc.lines) return doc.length;
  const {from, to} = doc.line(line + 1);
  return Math.min(from + character, to);
}

export function positionOf(doc, offset) {
  const {number, from} = doc.lineAt(offset);
  return {line: number - 1, character: offset - from};
}

export const spanOf = (doc, {start, end}) => ({from: offsetOf(doc, start), to: offsetOf(doc, end)});

// krun's own places count from 1, and count whole characters.
export function positionAt(text, line, column) {
  const before = [...text.split("\n")[line - 1] ?? ""].slice(0, column - 1);
  return {line: line - 1, character: before.join("").length};
}
