// What an editor asks the language server at the cursor: hover, completion and the way to a declaration.
import {autocompletion} from "@codemirror/autocomplete";
import {activateHover, EditorView, hoverTooltip, keymap} from "@codemirror/view";
import {element} from "../../../tools/pages/elements.js";
import {offsetOf, positionOf, spanOf} from "./places.js";

// The server's Markdown is a row of code blocks.
const blocksOf = markdown => [...markdown.matchAll(/^(`{3,})\w*\n([^]*?)\n\1$/gm)].map(block => block[2]);

function hover(askAt) {
  async function tooltipAt(doc, offset) {
    const answer = await askAt("hover", doc, offset);
    if (!answer) return null;
    const {from, to} = answer.range ? spanOf(doc, answer.range) : {from: offset, to: offset};
    const dom = element("div", "", "hover");
    dom.append(...blocksOf(answer.contents.value).map(text => element("pre", text)));
    return {pos: from, end: to, create: () => ({dom})};
  }

  // CodeMirror drops a tooltip that it is waiting for when new colours arrive, so the key has its own ready first.
  let ready = null;
  function explainCursor(view) {
    const {doc, selection: {main: {head}}} = view.state;
    tooltipAt(doc, head).then(tooltip => {
      ready = view.state.doc === doc ? tooltip : null;
      if (ready) activateHover(view, head, 1);
      ready = null;
    });
    return true;
  }

  return [
    hoverTooltip((view, offset) => ready ?? tooltipAt(view.state.doc, offset), {hideOnChange: true}),
    keymap.of([{key: "Mod-i", run: explainCursor}]),
  ];
}

function completion(askAt) {
  async function complete(context) {
    // A single letter is more often a variable than the start of a name.
    if (!context.explicit && !context.matchBefore(/\w\w$|<\/?\w$|\w:\w?$/)) return null;
    const {doc} = context.state, items = await askAt("completion", doc, context.pos);
    if (!items?.length) return null;
    return {
      from: offsetOf(doc, items[0].textEdit.range.start),
      options: items.map(({label, detail, textEdit}) => ({label, detail, apply: textEdit.newText})),
    };
  }
  // Enter must go on making a new line, unless the user has chosen from the list.
  return autocompletion({override: [complete], icons: false, selectOnOpen: false});
}

// `goTo(file, range)` shows a place in any of the editors.
export function assistance(client, file, goTo) {
  // If the server has failed, the list of problems says so.
  const askAt = (method, doc, offset) => client.ask(method, file, {position: positionOf(doc, offset)}).catch(() => null);

  function goToDeclaration(view, offset = view.state.selection.main.head) {
    askAt("definition", view.state.doc, offset).then(places => {
      const place = places?.find(({uri}) => client.fileAt(uri));
      if (place) goTo(client.fileAt(place.uri), place.range);
    });
    return true;
  }

  const mousedown = (event, view) =>
    (event.ctrlKey || event.metaKey) && goToDeclaration(view, view.posAtCoords(event, false));
  return [
    hover(askAt), completion(askAt), EditorView.domEventHandlers({mousedown}),
    keymap.of([{key: "Mod-b", run: goToDeclaration}]),
  ];
}
