// After an edit, it brings the colours, the diagnostics and the fixes of all the editors up to date.
import {setDiagnostics} from "@codemirror/lint";
import {colouredSpans, colours} from "./marks.js";
import {spanOf} from "./places.js";

// A mere note says that the program waits for its definition, which the page shows already.
const SEVERITIES = {1: "error", 2: "warning"};

export class Checker {
  // Each has `file`, `range`, `severity`, `message`, `notes`, and `fixes` with a `title` and `apply`.
  problems = [];
  #client;
  #views;
  #onProblems;
  #turn = 0;

  // `views` has the editor of each file that the server knows. `onProblems` is given the list, or else an Error.
  constructor(client, views, onProblems) {
    this.#client = client;
    this.#views = views;
    this.#onProblems = onProblems;
  }

  // What is under way, and any fix on show, is for a text that is gone.
  forget() {
    ++this.#turn;
  }

  async check() {
    const turn = ++this.#turn, isCurrent = () => turn === this.#turn;
    try {
      await this.#client.check();
      if (isCurrent()) this.#showProblems([]);
      for (const [file, view] of this.#views) {
        const tokens = isCurrent() && await this.#client.ask("semanticTokens/full", file);
        if (tokens && isCurrent()) colours.show(view, colouredSpans(view.state.doc, tokens.data, this.#client.tokenTypes));
      }
      const actions = [];
      for (const file of this.#views.keys()) if (isCurrent()) actions.push(...await this.#actionsIn(file));
      if (isCurrent()) this.#showProblems(actions);
    } catch (error) {
      if (isCurrent()) this.#onProblems(error);
    }
  }

  async #actionsIn(file) {
    if (this.#client.diagnosticsOf(file).length === 0) return [];
    const range = {start: {line: 0, character: 0}, end: {line: this.#views.get(file).state.doc.lines, character: 0}};
    return (await this.#client.ask("codeAction", file, {range}) ?? []).map(action => ({...action, file}));
  }

  #showProblems(actions) {
    this.problems = [...this.#views].flatMap(([file, view]) => {
      const problems = this.#client.diagnosticsOf(file).filter(({severity}) => severity in SEVERITIES)
        .map(diagnostic => this.#problemOf(file, diagnostic, actions));
      view.dispatch(setDiagnostics(view.state, problems.map(({range, severity, message, notes, fixes}) => ({
        ...spanOf(view.state.doc, range), severity, message: [message, ...notes].join("\n"),
        actions: fixes.map(({title, apply}) => ({name: title, apply})),
      }))));
      return problems;
    });
    this.#onProblems(this.problems);
  }

  #problemOf(file, {range, severity, message, relatedInformation = []}, actions) {
    const turn = this.#turn, [firstLine, ...notes] = message.split("\n");
    const isForIt = ({file: its, diagnostics: [one]}) =>
      its === file && one.message === message && JSON.stringify(one.range) === JSON.stringify(range);
    return {
      file, range, severity: SEVERITIES[severity], message: firstLine,
      notes: [...relatedInformation.map(note => note.message), ...notes],
      fixes: actions.filter(isForIt).map(({title, edit}) => ({title, apply: () => turn === this.#turn && this.#apply(edit)})),
    };
  }

  #apply({changes}) {
    for (const [uri, edits] of Object.entries(changes)) {
      const view = this.#views.get(this.#client.fileAt(uri)), {doc} = view.state;
      view.dispatch({changes: edits.map(({range, newText}) => ({...spanOf(doc, range), insert: newText})), userEvent: "fix"});
      view.focus();
    }
  }
}
