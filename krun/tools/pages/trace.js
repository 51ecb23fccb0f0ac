"use strict";
const byId = id => document.getElementById(id);
const trace = JSON.parse(byId("trace").textContent);
const SPLICE = 0, ADD = 1, REMOVE = 2;
const ITEMS_SHOWN = 16, BOXES_SHOWN = 60, LINES_SHOWN = 19, OUTPUT_SHOWN = 2000;
const last = trace.steps.length - 1;
const programLines = trace.program.replace(/\n$/, "").split("\n");
const boxes = [], opened = new Set();
let now = -1, output = "";

// A change keeps what it removed, so that it can be undone.
function apply(change) {
  const [kind, id] = change;
  if (kind === SPLICE) {
    change.removed = boxes[id].items.splice(change[2], change[3]);
    insert(boxes[id].items, change[2], change[4]);
  } else if (kind === ADD) {
    const [, , parent, cell, ordinal, items] = change;
    boxes[id] = {id, parent, cell, ordinal, items: items.slice(), children: new Set()};
    if (id !== 0) boxes[parent].children.add(id);
  } else {
    boxes[boxes[id].parent].children.delete(id);
  }
}

function undo(change) {
  const [kind, id] = change;
  if (kind === SPLICE) {
    boxes[id].items.splice(change[2], change[4].length);
    insert(boxes[id].items, change[2], change.removed);
  } else {
    boxes[boxes[id].parent].children[kind === ADD ? "delete" : "add"](id);
  }
}

// In pieces, as a call takes only so many arguments.
function insert(items, position, more) {
  for (let done = 0; done < more.length; done += 1000) items.splice(position + done, 0, ...more.slice(done, done + 1000));
}

function element(tag, text, className) {
  const node = document.createElement(tag);
  node.textContent = text;
  if (className) node.className = className;
  return node;
}

function more(box, count) {
  const button = element("button", `${count} more`, "more");
  button.onclick = () => {
    opened.add(box.id);
    draw();
  };
  return button;
}

// Until it is opened, a long cell shows the items around its first change.
function drawItems(box, splices) {
  const cell = trace.cells[box.cell], list = element("div", "", "cell-body items");
  const focus = splices.length > 0 ? splices[0][2] : 0;
  const room = opened.has(box.id) ? box.items.length : ITEMS_SHOWN;
  const begin = Math.max(0, Math.min(focus - ITEMS_SHOWN / 2, box.items.length - room));
  const end = Math.min(box.items.length, begin + room);
  if (begin > 0) list.append(more(box, begin));
  for (let index = begin; index <= end; index++) {
    for (const splice of splices.filter(splice => splice[2] === index)) {
      for (const text of splice.removed.slice(0, ITEMS_SHOWN)) list.append(element("del", trace.texts[text]));
    }
    if (index === end) break;
    const isNew = splices.some(splice => splice[2] <= index && index < splice[2] + splice[4].length);
    const arrow = cell.empty === ".K" && index > 0 ? "~> " : "";
    list.append(element(isNew ? "ins" : "span", arrow + trace.texts[box.items[index]]));
  }
  if (end < box.items.length) list.append(more(box, box.items.length - end));
  if (box.items.length === 0) list.append(element("i", cell.empty));
  return list;
}

function drawChildren(box, changes) {
  const gone = changes.filter(([kind, id]) => kind === REMOVE && boxes[id].parent === box.id).map(([, id]) => id);
  const all = [...box.children, ...gone].map(id => boxes[id]).sort((a, b) => a.cell - b.cell || a.id - b.id);
  const touched = new Set();
  for (const change of changes) for (let id = change[1]; id !== 0; id = boxes[id].parent) touched.add(id);
  const shown = all.filter((child, index) => index < BOXES_SHOWN || opened.has(box.id) || touched.has(child.id));
  const list = element("div", "", "cell-body");
  list.append(...shown.map(child => drawBox(child, changes)));
  if (shown.length < all.length) list.append(more(box, all.length - shown.length));
  return list;
}

function drawBox(box, changes) {
  const cell = trace.cells[box.cell], own = changes.filter(([, id]) => id === box.id);
  const node = element("div", "", cell.leaf ? "cell" : "cell parent");
  node.style.setProperty("--cell", cell.color);
  node.dataset.cell = cell.name;
  node.classList.toggle("computation", cell.holdsK);
  node.classList.toggle("new", own.some(([kind]) => kind === ADD));
  node.classList.toggle("gone", own.some(([kind]) => kind === REMOVE));
  node.append(element("span", cell.repeated ? `${cell.name} ${box.ordinal}` : cell.name, "cell-name"));
  node.append(cell.leaf ? drawItems(box, own.filter(([kind]) => kind === SPLICE)) : drawChildren(box, changes));
  return node;
}

function drawProgram(place) {
  const [firstLine, firstColumn, lastLine, lastColumn] = place ?? [0, 0, 0, 0];
  const begin = Math.max(0, Math.min(firstLine - 7, programLines.length - LINES_SHOWN));
  const width = String(programLines.length).length;
  byId("program").replaceChildren(...programLines.slice(begin, begin + LINES_SHOWN).flatMap((line, index) => {
    const number = begin + index + 1, margin = element("span", String(number).padStart(width) + "  ");
    if (number < firstLine || number > lastLine) return [margin, line + "\n"];
    const characters = [...line], part = (from, to) => characters.slice(from, to).join("");
    const from = number === firstLine ? firstColumn - 1 : line.search(/\S|$/);
    const to = number === lastLine ? lastColumn - 1 : characters.length;
    return [margin, part(0, from), element("mark", part(from, to)), part(to) + "\n"];
  }));
}

function draw() {
  const step = trace.steps[now], rule = trace.rules[step.r];
  byId("slider").value = byId("number").value = now;
  byId("back").disabled = now === 0;
  byId("forward").disabled = now === last;
  byId("configuration").replaceChildren(...drawChildren(boxes[0], now === 0 ? [] : step.c).children);
  byId("rule-title").textContent = rule ? rule.title : "Start";
  byId("rule").textContent = rule ? rule.text : "The first configuration. The arrow keys move through the steps.";
  drawProgram(step.p);
  byId("output").textContent = (output.length > OUTPUT_SHOWN ? "..." : "") + output.slice(-OUTPUT_SHOWN);
  byId("output").parentNode.hidden = output === "";
  byId("ending").parentNode.hidden = now !== last;
}

function go(target) {
  target = Math.max(0, Math.min(last, Math.trunc(target) || 0));
  while (now < target) {
    const step = trace.steps[++now];
    step.c.forEach(apply);
    output += step.o ?? "";
  }
  while (now > target) {
    const step = trace.steps[now--];
    [...step.c].reverse().forEach(undo);
    if (step.o) output = output.slice(0, -step.o.length);
  }
  draw();
}

function move(direction) {
  let target = now + direction;
  while (byId("skip").checked && target > 0 && target < last && !trace.rules[trace.steps[target].r].written) target += direction;
  go(target);
}

const keys = {
  ArrowRight: () => move(1), ArrowLeft: () => move(-1),
  PageDown: () => go(now + 100), PageUp: () => go(now - 100),
  Home: () => go(0), End: () => go(last),
};
document.addEventListener("keydown", event => {
  if (!keys[event.key] || event.target === byId("number") || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  keys[event.key]();
});
byId("back").onclick = () => move(-1);
byId("forward").onclick = () => move(1);
byId("slider").oninput = byId("number").onchange = event => go(Number(event.target.value));
window.onhashchange = () => go(Number(location.hash.slice(1)));

byId("title").textContent = document.title;
byId("slider").max = byId("number").max = byId("count").textContent = last;
byId("ending").textContent = trace.ending;
byId("program").parentNode.hidden = trace.program === "";
window.onhashchange();
