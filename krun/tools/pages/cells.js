// Draws the boxes as nested cells, with what one step removed, added and matched.
import {ADD, REMOVE, SPLICE, WHOLE_BOX} from "./boxes.js";
import {button, element} from "./elements.js";

const ITEMS_SHOWN = 16, BOXES_SHOWN = 60;

export class CellDrawing {
  // `opened` has the numbers of the boxes to show in full, and `open` is called with one that should join them.
  constructor(record, boxes, step, opened, open) {
    Object.assign(this, {record, boxes, opened, open, changes: step.parent ? step.c : [], matched: step.m ?? []});
  }

  draw() {
    return [...this.#children(this.boxes.all[0]).children];
  }

  #more(box, count) {
    return button(`${count} more`, () => this.open(box.id), "more");
  }

  // Until it is opened, a long cell shows the items around the first that the step touched.
  #items(box, splices, matched) {
    const {cells, texts} = this.record, list = element("div", "", "cell-body items");
    const focus = splices[0]?.[2] ?? matched[0] ?? 0;
    const room = this.opened.has(box.id) ? box.items.length : ITEMS_SHOWN;
    const begin = Math.max(0, Math.min(focus - ITEMS_SHOWN / 2, box.items.length - room));
    const end = Math.min(box.items.length, begin + room);
    if (begin > 0) list.append(this.#more(box, begin));
    for (let index = begin; index <= end; index++) {
      for (const splice of splices.filter(splice => splice[2] === index)) {
        for (const text of splice.removed.slice(0, ITEMS_SHOWN)) list.append(element("del", texts[text]));
      }
      if (index === end) break;
      const isNew = splices.some(splice => splice[2] <= index && index < splice[2] + splice[4].length);
      const arrow = cells[box.cell].empty === ".K" && index > 0 ? "~> " : "";
      const className = !isNew && matched.includes(index) ? "matched" : "";
      list.append(element(isNew ? "ins" : "span", arrow + texts[box.items[index]], className));
    }
    if (end < box.items.length) list.append(this.#more(box, box.items.length - end));
    if (box.items.length === 0) list.append(element("i", cells[box.cell].empty));
    return list;
  }

  #children(box) {
    const {all} = this.boxes;
    const gone = this.changes.filter(([kind, id]) => kind === REMOVE && all[id].parent === box.id).map(([, id]) => all[id]);
    const children = [...this.boxes.childrenOf(box), ...gone].sort((a, b) => a.cell - b.cell || a.id - b.id);
    const touched = new Set();
    for (const change of this.changes) for (let id = change[1]; id !== 0; id = all[id].parent) touched.add(id);
    const shown = children.filter((child, index) => index < BOXES_SHOWN || this.opened.has(box.id) || touched.has(child.id));
    const list = element("div", "", "cell-body");
    list.append(...shown.map(child => this.#box(child)));
    if (shown.length < children.length) list.append(this.#more(box, children.length - shown.length));
    return list;
  }

  #box(box) {
    const cell = this.record.cells[box.cell], own = this.changes.filter(([, id]) => id === box.id);
    const matched = this.matched.filter(([id]) => id === box.id).map(([, position]) => position);
    const node = element("div", "", cell.leaf ? "cell" : "cell parent");
    node.style.setProperty("--cell", cell.color);
    node.dataset.cell = cell.name;
    node.classList.toggle("computation", cell.holdsK);
    node.classList.toggle("new", own.some(([kind]) => kind === ADD));
    node.classList.toggle("gone", own.some(([kind]) => kind === REMOVE));
    node.classList.toggle("matched", matched.includes(WHOLE_BOX));
    node.append(element("span", cell.repeated ? `${cell.name} ${box.ordinal}` : cell.name, "cell-name"));
    node.append(cell.leaf ? this.#items(box, own.filter(([kind]) => kind === SPLICE), matched) : this.#children(box));
    return node;
  }
}
