// The list under the definition: each problem, a link to its place, and its fixes.
import {button, element} from "../../../tools/pages/elements.js";
import {part} from "./parts.js";

function rowOf({file, range, severity, message, notes, fixes}, goTo) {
  const row = element("li", "", severity);
  row.append(
    button(`${file.name}:${range.start.line + 1}`, () => goTo(file, range), "place"), " ",
    element("b", `${severity}: `), message, ...notes.map(note => element("div", note, "note")),
    ...fixes.map(({title, apply}) => button(title, apply, "fix")));
  return row;
}

export function showProblems(problems, goTo) {
  const rows = problems instanceof Error
    ? [element("li", problems.message, "error")] : problems.map(problem => rowOf(problem, goTo));
  part("problems").replaceChildren(...rows.length ? rows : [element("li", "No problems.", "note")]);
}
