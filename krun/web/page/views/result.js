// Runs the program, and shows its output, its messages and its last configuration.
import {Engine, Stopped} from "../engine/engine.js";
import {messageElements} from "./messages.js";
import {counted, part} from "./parts.js";

// A run that nobody asked for must not drain a laptop's battery.
export const UNASKED_LIMITS = {seconds: 5, patience: 30};
const OUTPUT_SHOWN = 100_000;

function summaryOf({status, steps, holds}, isSearch) {
  const after = isSearch ? "" : ` after ${counted(steps, "step")}`;
  const ending = {
    done: isSearch ? "The search is finished." : `Finished${after}.`,
    stuck: isSearch ? "The search found a stuck state." : `Stuck${after}.`,
    limit: "Stopped at a limit.",
    error: "There is an error.",
  }[status];
  const verdict = {true: "The expectation holds.", false: "The expectation does not hold."}[holds];
  return [ending, verdict].filter(Boolean).join(" ");
}

function showBlock(id, ...content) {
  part(id).replaceChildren(...content);
  part(id).parentNode.hidden = content.every(piece => piece === "");
}

export class Result {
  #engine = new Engine();
  #goTo;
  #turn = 0;

  constructor(goTo) {
    this.#goTo = goTo;
  }

  stop() {
    this.#engine.stop();
  }

  // The last result stays, dimmed, until there is something new to show.
  async run(work, {seconds, patience} = {}) {
    const turn = ++this.#turn;
    let output = "";
    const onOutput = text => this.#show({output: output = (output + text).slice(-OUTPUT_SHOWN - 1)});
    this.#setStatus("running", "Running…");
    part("result-blocks").classList.add("stale");
    try {
      const answer = await this.#engine.ask({kind: "run", ...work.request(), seconds}, {onOutput, patience});
      const advice = seconds && answer.messages[0]?.includes("time limit") ? " Run has no limit of time." : "";
      this.#setStatus(answer.holds === false ? "mismatch" : answer.status, summaryOf(answer, work.search) + advice);
      const rowsOf = messages => messageElements(messages ?? [], work, this.#goTo);
      this.#show({...answer, output, messages: rowsOf(answer.messages), differences: rowsOf(answer.differences)});
    } catch (error) {
      if (turn !== this.#turn) return;
      if (error instanceof Stopped) this.#setStatus("stopped", "Stopped. Steps shows how the run begins.");
      else this.#setStatus("error", error.message);
      this.#show({output});
    }
  }

  #setStatus(state, text) {
    part("status").dataset.state = state;
    part("status").textContent = text;
    const hadFocus = document.activeElement === part("stop");
    part("stop").disabled = state !== "running";
    if (hadFocus && part("stop").disabled) part("run").focus();
  }

  #show({output, configuration = "", messages = [], differences = []}) {
    part("result-blocks").classList.remove("stale");
    showBlock("output", output.length > OUTPUT_SHOWN ? "…" + output.slice(-OUTPUT_SHOWN) : output);
    showBlock("messages", ...messages);
    showBlock("configuration", configuration);
    showBlock("differences", ...differences);
  }
}
