"use strict";
const headings = [...document.querySelectorAll("thead th")];
const tableBody = document.querySelector("tbody");
const byName = new Intl.Collator(undefined, {numeric: true}).compare;
const VERDICTS = ["error", "limit", "stuck", "failed", "passed"];

function compareCells(one, other) {
  if (one.tagName === "TH") return byName(one.textContent, other.textContent);
  if (one.className === "score") return one.textContent - other.textContent;
  return VERDICTS.indexOf(one.className) - VERDICTS.indexOf(other.className);
}

// Ties keep their order, so sorting by one column and then another sorts by both.
function sortBy(column) {
  const ascending = headings[column].getAttribute("aria-sort") !== "ascending";
  for (const heading of headings) heading.removeAttribute("aria-sort");
  headings[column].setAttribute("aria-sort", ascending ? "ascending" : "descending");
  const rows = [...tableBody.rows];
  rows.sort((one, other) => (ascending ? 1 : -1) * compareCells(one.cells[column], other.cells[column]));
  tableBody.append(...rows);
}

headings.forEach((heading, column) => heading.addEventListener("click", () => sortBy(column)));
document.addEventListener("keydown", event => {
  if (event.key === "Escape") location.hash = "closed";
});
