// krun's messages as the command line prints them, but each place in one of the user's files is a link.
import {button, element} from "../../../tools/pages/elements.js";
import {positionAt} from "../editor/places.js";

export function messageElements(messages, work, goTo) {
  const files = new Map([...work.definition, work.program].map(file => [file.name, file]));
  files.set("expected cells", work.companions.expect);
  return messages.join("").split("\n").filter(Boolean).map(line => {
    const [place, name, lineNumber, column] = /^(\S.*?):(\d+):(\d+)(?=: )/.exec(line) ?? [];
    // An excerpt is not wrapped, so that its underlining stays in place.
    const row = element("div", line.slice(files.has(name) ? place.length : 0), line.startsWith(" ") ? "excerpt" : "");
    if (!files.has(name)) return row;
    const file = files.get(name), start = positionAt(file.text, Number(lineNumber), Number(column));
    row.prepend(button(place, () => goTo(file, {start, end: start}), "place"));
    return row;
  });
}
