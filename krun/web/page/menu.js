// The menu of examples and of the user's own work. The address names the open entry, so a reload comes back to it.
import {notify, part} from "./views/parts.js";
import {entriesIn} from "./work/catalogue.js";
import {holdsWork, snapshotIn} from "./work/links.js";
import {addOwnWork, isOwn, ownEntries} from "./work/own_work.js";
import {storage} from "./work/storage.js";

const ENTRY_IN_ADDRESS = "open";

export class Menu {
  #examples = [];
  #onOpen;
  #openId = null;
  #turn = 0;

  constructor(onOpen) {
    this.#onOpen = onOpen;
  }

  async start() {
    const lists = await Promise.all(["course.json", "examples.json"].map(name => entriesIn(name).catch(error => {
      notify(`${name} cannot be used: ${error.message}.`);
      return [];
    })));
    // A teacher's example takes the place of a shipped one with the same group and title.
    this.#examples = lists.flat().filter(({id}, index, all) => all.findIndex(other => other.id === id) === index);
    part("menu").onchange = event => {
      notify("");
      this.open(event.target.value);
    };
    addEventListener("hashchange", () => this.#followAddress());
    await this.#followAddress();
    for (const id of [storage.get("last"), ...this.#examples.map(example => example.id)]) {
      if (this.#openId === null && this.#entries.some(entry => entry.id === id)) await this.open(id);
    }
  }

  // If there is no such entry, it opens the first example.
  async open(id) {
    const turn = ++this.#turn, entry = this.#entries.find(entry => entry.id === id) ?? this.#examples[0];
    try {
      const work = await entry?.load();
      if (turn !== this.#turn || !work) return;
      this.#openId = work.id;
      storage.set("last", work.id);
      this.#onOpen(work);
    } catch (error) {
      notify(`"${entry.title}" cannot be opened: ${error.message}.`);
    }
    this.#draw();
  }

  get #entries() {
    return [...ownEntries(), ...this.#examples];
  }

  async #followAddress() {
    if (holdsWork(location.hash)) {
      try {
        await this.open(addOwnWork(await snapshotIn(location.hash)));
      } catch (error) {
        notify(`The link cannot be opened: ${error.message}.`);
      }
      return this.#draw();
    }
    const id = new URLSearchParams(location.hash.slice(1)).get(ENTRY_IN_ADDRESS);
    if (id === null || id === this.#openId) return;
    if (this.#entries.some(entry => entry.id === id)) return this.open(id);
    notify(isOwn(id) ? "This address names work that is not in this browser. Share makes a link that works anywhere."
      : `The menu has no example "${id}".`);
  }

  #draw() {
    const groups = new Map();
    for (const {id, group, title} of this.#entries) {
      if (!groups.has(group)) groups.set(group, Object.assign(document.createElement("optgroup"), {label: group}));
      // A closed menu does not show the group.
      groups.get(group).append(new Option(id === this.#openId ? `${group}: ${title}` : title, id));
    }
    part("menu").replaceChildren(...groups.values());
    if (this.#openId === null) return;
    part("menu").value = this.#openId;
    part("remove").hidden = !isOwn(this.#openId);
    history.replaceState(null, "", `#${new URLSearchParams({[ENTRY_IN_ADDRESS]: this.#openId})}`.replaceAll("%2F", "/"));
  }
}
