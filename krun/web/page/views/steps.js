// Records the run, and shows it in the stepper of --trace-html. A shadow root keeps their ids and styles apart.
import {element} from "../../../tools/pages/elements.js";
import sharedStyle from "../../../tools/pages/shared.css" with {type: "text"};
import {Stepper} from "../../../tools/pages/stepper.js";
import stepperStyle from "../../../tools/pages/trace.css" with {type: "text"};
import stepperMarkup from "../../../tools/pages/trace.html" with {type: "text"};
import {Engine, Stopped} from "../engine/engine.js";
import {messageElements} from "./messages.js";
import {part} from "./parts.js";
import {UNASKED_LIMITS} from "./result.js";

export class Steps {
  #engine = new Engine();
  #hooks;
  #stepper;
  #work = null;
  #picks = [];

  // The hooks are `goTo(file, range)` and `showsRule(rule)`.
  constructor(hooks) {
    this.#hooks = hooks;
    const root = part("stepper").attachShadow({mode: "open"});
    root.innerHTML = stepperMarkup;
    root.prepend(element("style", sharedStyle + stepperStyle));
    root.getElementById("title").remove();
    this.#stepper = new Stepper(root, {showsRule: hooks.showsRule, pick: (step, index) => this.#pick(step, index)});
  }

  takeKey(event) {
    if (!part("stepper").hidden) this.#stepper.takeKey(event);
  }

  // Shows the step that was shown of the run that it last recorded.
  showAgain() {
    if (!part("stepper").hidden) this.#stepper.go(this.#stepper.now);
  }

  stop() {
    this.#engine.stop();
  }

  // After an edit it stays at the same step, where the effect of the edit is likely to be wanted.
  record(work) {
    const step = work === this.#work ? this.#stepper.now : 0;
    if (work !== this.#work) this.#showInstead(element("div", "Recording the steps…"));
    this.#work = work;
    this.#picks = [];
    this.#recordAndShow(step);
  }

  #pick(step, index) {
    this.#picks = [...this.#picks.filter(([earlier]) => earlier < step), [step, index]];
    this.#recordAndShow(step);
  }

  async #recordAndShow(step) {
    const {seconds, patience} = UNASKED_LIMITS, work = this.#work;
    try {
      const request = {kind: "record", ...work.request(), search: false, picks: this.#picks, seconds};
      const record = await this.#engine.ask(request, {patience});
      if (record.messages) return this.#showInstead(...messageElements(record.messages, work, this.#hooks.goTo));
      part("no-steps").hidden = true;
      part("stepper").hidden = false;
      this.#stepper.show(record, step);
    } catch (error) {
      if (!(error instanceof Stopped)) this.#showInstead(element("div", error.message));
    }
  }

  #showInstead(...rows) {
    part("no-steps").replaceChildren(...rows);
    part("no-steps").hidden = false;
    part("stepper").hidden = true;
    this.#hooks.showsRule();
  }
}
