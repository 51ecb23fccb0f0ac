// CodeMirror, on one file. Tab is left to the browser, so that the keyboard can always leave.
import {defaultKeymap, history, historyKeymap} from "@codemirror/commands";
import {bracketMatching} from "@codemirror/language";
import {lintGutter, lintKeymap} from "@codemirror/lint";
import {searchKeymap} from "@codemirror/search";
import {drawSelection, EditorView, highlightSpecialChars, keymap, lineNumbers, placeholder, tooltips}
  from "@codemirror/view";
import {colours, currentRule} from "./marks.js";

// The page has its own use for this one.
const editingKeys = defaultKeymap.filter(({key}) => key !== "Mod-Enter");

export function makeEditor(file, {parent, hint, extensions = [], onEdit}) {
  function takeEdit({docChanged, state}) {
    if (!docChanged) return;
    file.edit(state.doc.toString());
    onEdit();
  }
  return new EditorView({
    parent,
    doc: file.text,
    extensions: [
      extensions, lintGutter(), lineNumbers(), history(), drawSelection(), highlightSpecialChars(), bracketMatching(),
      currentRule.extension, colours.extension, hint ? placeholder(hint) : [], tooltips({position: "fixed"}),
      keymap.of([...editingKeys, ...historyKeymap, ...searchKeymap, ...lintKeymap]),
      EditorView.contentAttributes.of({"aria-label": file.name}),
      EditorView.updateListener.of(takeEdit),
    ],
  });
}

// It can be undone.
export function replaceText(view, text) {
  if (text !== view.state.doc.toString()) view.dispatch({changes: {from: 0, to: view.state.doc.length, insert: text}});
}
