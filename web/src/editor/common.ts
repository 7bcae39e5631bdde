// What the program's editor and the prompt's have in common.

import {
  acceptCompletion,
  autocompletion,
  type CompletionContext,
  currentCompletions,
  moveCompletionSelection,
  selectedCompletion,
} from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { type Extension, Prec } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap } from "@codemirror/view";
import type { Completions } from "../core/protocol.ts";
import { highlights } from "./decorations.ts";

/** The text before the cursor that completion may look at. */
const COMPLETION_CONTEXT_CHARS = 20_000;

/** Chromium takes many seconds to type over a selection of some thousand coloured words, so the editor does that. */
const typeOverSelection = EditorView.domEventHandlers({
  beforeinput({ inputType, data, isComposing }, view) {
    if (inputType !== "insertText" || data === null || isComposing || view.state.selection.main.empty) return false;
    view.dispatch(view.state.replaceSelection(data), { userEvent: "input.type", scrollIntoView: true });
    return true;
  },
});

export const commonExtensions = (label: string): Extension => [
  history(),
  highlightSpecialChars(),
  EditorView.lineWrapping,
  EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
  Prec.low(keymap.of([...defaultKeymap, ...historyKeymap])),
  highlights,
  typeOverSelection,
];

export const textBefore = (view: Pick<EditorView, "state">, cursor: number) =>
  view.state.sliceDoc(Math.max(0, cursor - COMPLETION_CONTEXT_CHARS), cursor);

/** Tab takes a word that is offered. Enter does so only once the arrow keys have chosen one. */
export function completion(ask: (before: string) => Promise<Completions>, activateOnTyping: boolean): Extension {
  const source = async (context: CompletionContext) => {
    const { typed, words } = await ask(textBefore(context, context.pos)).catch(() => ({ typed: "", words: [] }));
    if (!context.explicit && (typed.length < 2 || words.some((word) => word === typed))) return null;
    return { from: context.pos - typed.length, options: words.map((label) => ({ label })), filter: false };
  };
  const acceptWord = (view: EditorView) => {
    if (currentCompletions(view.state).length === 0) return false;
    if (!selectedCompletion(view.state)) moveCompletionSelection(true)(view);
    return acceptCompletion(view);
  };
  return [
    autocompletion({ override: [source], activateOnTyping, selectOnOpen: false, icons: false, interactionDelay: 0 }),
    Prec.highest(keymap.of([{ key: "Tab", run: acceptWord }])),
  ];
}

export function replaceAll(view: EditorView, text: string) {
  const insert = view.state.toText(text);
  view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert }, selection: { anchor: insert.length } });
}
