// The stepper of --trace-html and of the playground. Its markup is trace.html, and it shows a record of run_record.hpp.
import {Boxes} from "./boxes.js";
import {CellDrawing} from "./cells.js";
import {button, element} from "./elements.js";
import {GraphDrawing} from "./graph.js";
import {Path} from "./paths.js";

const LINES_SHOWN = 19, OUTPUT_SHOWN = 2000, OUTCOMES_SHOWN = 30, OUTCOME_WIDTH = 200;

function programExcerpt(lines, place) {
  const [firstLine, firstColumn, lastLine, lastColumn] = place ?? [0, 0, 0, 0];
  const begin = Math.max(0, Math.min(firstLine - 7, lines.length - LINES_SHOWN));
  const width = String(lines.length).length;
  return lines.slice(begin, begin + LINES_SHOWN).flatMap((line, index) => {
    const number = begin + index + 1, margin = element("span", String(number).padStart(width) + "  ");
    if (number < firstLine || number > lastLine) return [margin, line + "\n"];
    const characters = [...line], part = (from, to) => characters.slice(from, to).join("");
    const from = number === firstLine ? firstColumn - 1 : line.search(/\S|$/);
    const to = number === lastLine ? lastColumn - 1 : characters.length;
    return [margin, part(0, from), element("mark", part(from, to)), part(to) + "\n"];
  });
}

// For each of the states, the cells and the output in which it differs from some other.
function differences({cells, texts}, boxes, states) {
  const contents = states.map(({arrival}) => {
    boxes.goTo(arrival);
    let output = "";
    for (let step = arrival; step; step = step.parent) output = (step.o ?? "") + output;
    return [`writes ${JSON.stringify(output)}`, ...boxes.leavesOf(boxes.all[0]).map(({cell, items}) =>
      `<${cells[cell].name}> ${items.map(text => texts[text]).join(cells[cell].empty === ".K" ? " ~> " : " ") || cells[cell].empty}`)];
  });
  return contents.map(own => own.filter(text => contents.some(other => !other.includes(text))).join("  "));
}

export class Stepper {
  now = 0;
  #root;
  #hooks;
  #record;
  #path;
  #boxes;
  #graph;
  #opened = new Set();

  // `root` holds the markup. The hooks are optional: `showsRule(rule)`, and `pick(step, index)` for a record whose steps
  // list their choices.
  constructor(root, hooks = {}) {
    this.#root = root;
    this.#hooks = hooks;
    this.#part("back").onclick = () => this.#move(-1);
    this.#part("forward").onclick = () => this.#move(1);
    this.#part("next-use").onclick = () => this.#goToUse(1);
    this.#part("next-choice").onclick = () => this.#goToChoice();
    this.#part("cycle").onclick = () => this.go(this.#record.cycle);
    this.#part("slider").oninput = this.#part("number").onchange = event => this.go(Number(event.target.value));
  }

  show(record, step) {
    this.#record = record;
    this.#path = new Path(record);
    this.#boxes = new Boxes();
    this.#opened.clear();
    this.#part("program").parentNode.hidden = record.program === "";
    this.#part("next-choice").hidden = !record.graph && !record.steps.some(({n}) => n);
    this.#part("search").hidden = !record.graph;
    this.#part("cycle").hidden = record.cycle === null;
    this.#graph = record.graph && this.#drawSearch();
    this.go(step);
  }

  go(target) {
    this.now = Math.max(0, Math.min(this.#last, Math.trunc(target) || 0));
    this.#draw();
  }

  takeKey(event) {
    const action = {
      ArrowRight: () => this.#move(1), ArrowLeft: () => this.#move(-1),
      PageDown: () => this.go(this.now + 100), PageUp: () => this.go(this.now - 100),
      Home: () => this.go(0), End: () => this.go(this.#last),
      n: () => this.#goToUse(1), N: () => this.#goToUse(-1), c: () => this.#goToChoice(),
    }[event.key] ?? this.#choicesAfter(this.now)[Number(event.key) - 1]?.take;
    const isTyping = event.composedPath()[0] === this.#part("number");
    if (!action || isTyping || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    action();
  }

  get #last() {
    return this.#path.steps.length - 1;
  }

  #part(id) {
    return this.#root.getElementById(id);
  }

  // The nearest step in that direction that is wanted, if there is one.
  #find(direction, isWanted) {
    for (let number = this.now + direction; number >= 0 && number <= this.#last; number += direction) {
      if (isWanted(this.#path.steps[number], number)) return number;
    }
  }

  #move(direction) {
    const isShown = step => !this.#part("skip").checked || (this.#record.rules[step.r]?.written ?? true);
    this.go(this.#find(direction, isShown) ?? (direction > 0 ? this.#last : 0));
  }

  #nextUse(direction) {
    return this.#find(direction, step => step.r === this.#path.steps[this.now].r);
  }

  #goToUse(direction) {
    this.go(this.#nextUse(direction) ?? this.now);
  }

  #nextChoice() {
    return this.#find(1, (step, number) => this.#choicesAfter(number).length > 0);
  }

  #goToChoice() {
    this.go(this.#nextChoice() ?? this.now);
  }

  // None, unless there are several.
  #choicesAfter(number) {
    if (!this.#record.graph) {
      const texts = this.#path.steps[number + 1]?.n ?? [];
      return texts.map((text, index) => ({text, take: () => this.#hooks.pick(number + 1, index)}));
    }
    const edges = this.#path.steps[number].state?.edges ?? [];
    return edges.length < 2 ? [] : edges.map(edge => ({text: edge.text, take: () => {
      this.#path.turn(number, edge);
      this.go(number + 1);
    }}));
  }

  #drawSearch() {
    const {states} = this.#record.graph, ends = states.filter(state => state.edges.length === 0);
    const choose = state => this.go(this.#path.leadTo(state));
    const graph = new GraphDrawing(this.#record, ends, choose);
    const shown = ends.slice(0, OUTCOMES_SHOWN), texts = differences(this.#record, this.#boxes, shown);
    this.#part("search-title").textContent =
      `All runs: ${states.length} states, ${ends.length} ${ends.length === 1 ? "outcome" : "outcomes"}`;
    this.#part("graph").replaceChildren(graph.element);
    this.#part("outcomes").replaceChildren(...shown.map((state, index) => button(
      `${index + 1}. ${state.stuck ? "stuck" : "finished"}  ${texts[index]}`.slice(0, OUTCOME_WIDTH).trim(),
      () => choose(state))));
    return graph;
  }

  #draw() {
    const step = this.#path.steps[this.now];
    // A button that is disabled or removed would take the keyboard's focus with it.
    const focused = this.#root.activeElement;
    this.#boxes.goTo(step);
    const open = box => this.#opened.add(box) && this.#draw();
    this.#part("configuration").replaceChildren(
      ...new CellDrawing(this.#record, this.#boxes, step, this.#opened, open).draw());
    this.#drawControls();
    this.#drawRule(step);
    this.#drawChoices();
    this.#drawProgress(step);
    if (this.#graph) this.#markGraph();
    if (focused && (focused.disabled || !focused.isConnected)) this.#part("slider").focus({preventScroll: true});
  }

  #drawControls() {
    this.#part("slider").max = this.#part("number").max = this.#part("count").textContent = this.#last;
    this.#part("slider").value = this.#part("number").value = this.now;
    this.#part("back").disabled = this.now === 0;
    this.#part("forward").disabled = this.now === this.#last;
    this.#part("next-use").disabled = this.#nextUse(1) === undefined;
    this.#part("next-choice").disabled = this.#nextChoice() === undefined;
    const {cycle} = this.#record, isInCycle = this.now >= cycle;
    this.#part("cycle").textContent = `${isInCycle ? "In the cycle, which begins" : "The cycle begins"} after step ${cycle}`;
    this.#part("cycle").classList.toggle("inside", isInCycle);
  }

  #drawRule(step) {
    const {rules, texts} = this.#record, rule = rules[step.r];
    this.#part("rule-title").textContent = rule?.title ?? "Start";
    this.#part("rule").textContent = rule?.text ?? "The first configuration. The arrow keys move through the steps.";
    this.#part("bindings").replaceChildren(
      ...(step.b ?? []).map((text, index) => element(index % 2 ? "dd" : "dt", texts[text])));
    this.#hooks.showsRule?.(rule);
  }

  #drawChoices() {
    const choices = this.#choicesAfter(this.now);
    this.#part("choices").parentNode.hidden = choices.length === 0;
    this.#part("choices").replaceChildren(
      ...choices.map(({text, take}, index) => button(`${index + 1}. ${this.#record.texts[text].trim()}`, take)));
  }

  #drawProgress(step) {
    const output = this.#path.outputUpTo(this.now);
    this.#part("program").replaceChildren(...programExcerpt(this.#record.program.replace(/\n$/, "").split("\n"), step.p));
    this.#part("output").textContent = (output.length > OUTPUT_SHOWN ? "..." : "") + output.slice(-OUTPUT_SHOWN);
    this.#part("output").parentNode.hidden = output === "";
    this.#part("ending").textContent = this.#path.ending;
    this.#part("ending").parentNode.hidden = this.now !== this.#last;
  }

  #markGraph() {
    const statesOf = steps => steps.flatMap(step => step.state ?? []);
    const {x, y} = this.#graph.mark(statesOf(this.#path.steps), statesOf(this.#path.steps.slice(0, this.now + 1)));
    const frame = this.#part("graph");
    frame.scrollTo(x - frame.clientWidth / 2, y - frame.clientHeight / 2);
  }
}
