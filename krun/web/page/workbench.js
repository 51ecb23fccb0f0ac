// The page below its header. It keeps the editors, the result and the steps of the open work in step with each other.
import {Editors} from "./views/editors.js";
import {part} from "./views/parts.js";
import {Result, UNASKED_LIMITS} from "./views/result.js";
import {Steps} from "./views/steps.js";
import {Tabs} from "./views/tabs.js";

const PAUSE_MILLISECONDS = 250, RUN_TAB = 0, STEPS_TAB = 1;

export class Workbench {
  work = null;
  editors = null;
  #result = new Result((file, range) => this.editors.goTo(file, range));
  #steps = new Steps({
    goTo: (file, range) => this.editors.goTo(file, range),
    showsRule: rule => this.editors.markRule(this.showsSteps ? rule : undefined),
  });
  #tabs = new Tabs(part("view-tabs"),
    [{label: "Program and result", panel: part("run-view")}, {label: "Steps", panel: part("steps-view")}],
    () => this.#changeView());
  // The tabs whose content is for an older text. Each is renewed when it is looked at.
  #stale = new Set();
  #pause;

  constructor() {
    // On a tab, the arrow keys would go to the other tab.
    part("view-tabs").onclick = () => this.showsSteps && part("steps-view").focus();
  }

  get showsSteps() {
    return this.#tabs.selected === STEPS_TAB;
  }

  open(work) {
    this.editors?.close();
    this.work = work;
    this.editors = new Editors(work, {onEdit: () => this.#takeEdit(), showsProgram: () => this.#tabs.select(RUN_TAB)});
    part("search").checked = work.search;
    this.#takeEdit(0);
  }

  // With no limit of time.
  run() {
    this.#stale.delete(RUN_TAB);
    this.#tabs.select(RUN_TAB);
    this.#result.run(this.work);
  }

  stop() {
    this.#result.stop();
  }

  setSearch(search) {
    this.work.setSearch(search);
    this.#stale.add(RUN_TAB);
    this.#renewView();
  }

  takeStepKey(event) {
    if (this.showsSteps) this.#steps.takeKey(event);
  }

  #takeEdit(pause = PAUSE_MILLISECONDS) {
    this.#stale = new Set([RUN_TAB, STEPS_TAB]);
    this.#steps.stop();
    clearTimeout(this.#pause);
    this.#pause = setTimeout(() => {
      this.editors.check();
      if (this.#stale.has(RUN_TAB)) this.#result.stop();
      this.#renewView();
    }, pause);
  }

  #changeView() {
    if (!this.work) return;
    if (this.showsSteps && !this.#stale.has(STEPS_TAB)) this.#steps.showAgain();
    else this.editors.markRule();
    this.#renewView();
  }

  #renewView() {
    if (!this.#stale.delete(this.#tabs.selected)) return;
    if (this.showsSteps) this.#steps.record(this.work);
    else this.#result.run(this.work, UNASKED_LIMITS);
  }
}
