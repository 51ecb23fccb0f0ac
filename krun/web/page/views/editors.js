// The editors of one piece of work: the files of its definition on the left, and its other texts on the right.
import {EditorView} from "@codemirror/view";
import {element} from "../../../tools/pages/elements.js";
import {assistance} from "../editor/assistance.js";
import {Checker} from "../editor/checker.js";
import {makeEditor, replaceText} from "../editor/editor.js";
import {currentRule} from "../editor/marks.js";
import {positionAt, spanOf} from "../editor/places.js";
import {LanguageClient} from "../engine/language_client.js";
import {part} from "./parts.js";
import {showProblems} from "./problems.js";
import {Tabs} from "./tabs.js";

const COMPANION_PAGES = {
  stdin: {label: "Input", hint: "What the program reads."},
  expect: {label: "Expected cells", hint: "What the run should end with, such as  <k> .K </k>"},
  stdout: {label: "Expected output", hint: "What the program should write."},
};

// The list of problems grows upwards, and must not cover the line that is being typed.
const ROOM_FOR_PROBLEMS = [
  EditorView.cursorScrollMargin.of({x: 5, y: 90}), EditorView.theme({".cm-content": {paddingBottom: "90px"}}),
];

export class Editors {
  #work;
  #hooks;
  #views = new Map();
  #panes;
  #checker;

  // The hooks are `onEdit()`, and `showsProgram()` for when the right pane must come into view.
  constructor(work, hooks) {
    this.#work = work;
    this.#hooks = hooks;
    const client = new LanguageClient(work), goTo = (file, range) => this.goTo(file, range);
    this.#panes = {
      definition: this.#makePane("definition", work.definition.map(file =>
        ({file, label: file.name, extensions: [assistance(client, file, goTo), ROOM_FOR_PROBLEMS]}))),
      program: this.#makePane("program", [
        {file: work.program, label: work.program.name, hint: "A program in the language on the left.",
          extensions: assistance(client, work.program, goTo)},
        ...Object.entries(COMPANION_PAGES).map(([name, page]) => ({...page, file: work.companions[name]})),
      ]),
    };
    const checked = new Map([...work.definition, work.program].map(file => [file, this.#views.get(file)]));
    this.#checker = new Checker(client, checked, problems => showProblems(problems, goTo));
    part("problems").replaceChildren();
  }

  close() {
    this.#checker.forget();
    for (const view of this.#views.values()) view.destroy();
  }

  check() {
    this.#checker.check();
  }

  // The one at the cursor's line if it has a fix, and else the first that has.
  applyFix() {
    const fixable = this.#checker.problems.filter(({fixes}) => fixes.length > 0);
    const isAtCursor = ({file, range}) => {
      const {hasFocus, state} = this.#views.get(file);
      return hasFocus && state.doc.lineAt(state.selection.main.head).number === range.start.line + 1;
    };
    (fixable.find(isAtCursor) ?? fixable[0])?.fixes[0].apply();
  }

  // `pane` is "definition" or "program".
  fileShownIn(pane) {
    const {files, tabs} = this.#panes[pane];
    return files[tabs.selected];
  }

  setText(file, text) {
    replaceText(this.#views.get(file), text);
  }

  goTo(file, range) {
    const view = this.#reveal(file), {from, to} = spanOf(view.state.doc, range);
    view.dispatch({selection: {anchor: from, head: to}, effects: EditorView.scrollIntoView(from, {y: "center"})});
    view.focus();
  }

  // A rule of a run's record, or nothing. One that is built into krun has no editor.
  markRule(rule) {
    for (const file of this.#work.definition) currentRule.show(this.#views.get(file), []);
    const file = rule?.p && this.#work.definition.find(({name}) => name === rule.file);
    if (!file) return;
    const [firstLine, firstColumn, lastLine, lastColumn] = rule.p, view = this.#views.get(file);
    const span = spanOf(view.state.doc,
      {start: positionAt(file.text, firstLine, firstColumn), end: positionAt(file.text, lastLine, lastColumn)});
    currentRule.show(view, [{...span, className: "current-rule"}]);
    // Whoever is typing must not lose their place.
    if (part("definition").contains(document.activeElement)) return;
    this.#reveal(file).dispatch({effects: EditorView.scrollIntoView(span.from, {y: "nearest", yMargin: 120})});
  }

  #reveal(file) {
    if (!this.#work.definition.includes(file)) this.#hooks.showsProgram();
    for (const {files, tabs} of Object.values(this.#panes)) if (files.includes(file)) tabs.select(files.indexOf(file));
    return this.#views.get(file);
  }

  #makePane(name, pages) {
    const panels = pages.map(() => element("div", "", "editor"));
    part(`${name}-editors`).replaceChildren(...panels);
    const onEdit = () => {
      this.#checker.forget();
      this.#hooks.onEdit();
    };
    pages.forEach(({file, hint, extensions}, index) =>
      this.#views.set(file, makeEditor(file, {parent: panels[index], hint, extensions, onEdit})));
    const tabs = new Tabs(part(`${name}-tabs`), pages.map(({label}, index) => ({label, panel: panels[index]})));
    return {files: pages.map(({file}) => file), tabs};
  }
}
