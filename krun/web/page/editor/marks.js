// Sets of marks on an editor's text. Each moves with the edits until it is replaced.
import {StateEffect, StateField} from "@codemirror/state";
import {Decoration, EditorView} from "@codemirror/view";
import {offsetOf} from "./places.js";

class Marks {
  #replacement = StateEffect.define();

  extension = StateField.define({
    create: () => Decoration.none,
    update: (marks, {effects, changes}) => effects.find(effect => effect.is(this.#replacement))?.value ?? marks.map(changes),
    provide: field => EditorView.decorations.from(field),
  });

  // Each span has `from`, `to` and a `className`.
  show(view, spans) {
    const marks = spans.filter(({from, to}) => from < to)
      .map(({from, to, className}) => Decoration.mark({class: className}).range(from, to));
    view.dispatch({effects: this.#replacement.of(Decoration.set(marks, true))});
  }
}

export const colours = new Marks(), currentRule = new Marks();

// `numbers` are the protocol's semantic tokens.
export function colouredSpans(doc, numbers, tokenTypes) {
  const spans = [];
  for (let index = 0, line = 0, character = 0; index < numbers.length; index += 5) {
    const [linesOn, charactersOn, length, type] = numbers.slice(index, index + 4);
    line += linesOn;
    character = (linesOn ? 0 : character) + charactersOn;
    spans.push({from: offsetOf(doc, {line, character}), to: offsetOf(doc, {line, character: character + length}),
      className: `token-${tokenTypes[type]}`});
  }
  return spans;
}
