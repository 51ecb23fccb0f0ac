// A row of tabs, each of which shows one panel. The arrow keys move among them.
import {button} from "../../../tools/pages/elements.js";

export class Tabs {
  selected = 0;
  #tabs;
  #panels;
  #onSelect;

  // Each of `pages` has a `label` and a `panel`.
  constructor(list, pages, onSelect = () => {}) {
    this.#tabs = pages.map(({label}, index) => button(label, () => this.select(index)));
    this.#panels = pages.map(({panel}) => panel);
    this.#onSelect = onSelect;
    list.setAttribute("role", "tablist");
    for (const tab of this.#tabs) tab.setAttribute("role", "tab");
    for (const panel of this.#panels) panel.setAttribute("role", "tabpanel");
    list.replaceChildren(...this.#tabs);
    list.onkeydown = event => this.#takeKey(event);
    this.#draw();
  }

  select(index) {
    if (index === this.selected) return;
    this.selected = index;
    this.#draw();
    this.#onSelect();
  }

  #takeKey(event) {
    const direction = {ArrowLeft: -1, ArrowRight: 1}[event.key];
    if (!direction) return;
    event.stopPropagation();
    this.select((this.selected + direction + this.#tabs.length) % this.#tabs.length);
    this.#tabs[this.selected].focus();
  }

  #draw() {
    this.#tabs.forEach((tab, index) => {
      const isSelected = index === this.selected;
      tab.setAttribute("aria-selected", isSelected);
      tab.tabIndex = isSelected ? 0 : -1;
      this.#panels[index].hidden = !isSelected;
    });
  }
}
