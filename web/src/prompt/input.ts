// The line at which entries are typed, with the terminal's keys.

import { startCompletion } from "@codemirror/autocomplete";
import { insertNewline } from "@codemirror/commands";
import { EditorView, keymap } from "@codemirror/view";
import type { CoreClient } from "../core/client.ts";
import { commonExtensions, completion, replaceAll, textBefore } from "../editor/common.ts";
import { setHighlights } from "../editor/decorations.ts";
import { coalesced } from "../ui/coalesced.ts";
import type { EntryHistory } from "./history.ts";

type EntryInputCallbacks = { typed(): void; submit(text: string): void; interrupt(): void; leave(): void };

export class EntryInput {
  private view: EditorView;

  constructor(
    private core: CoreClient,
    history: EntryHistory,
    callbacks: EntryInputCallbacks,
  ) {
    /** A key that is left to the editor, or to the browser, unless a condition holds. */
    const key = (name: string, action: () => unknown, applies = () => true) => ({
      key: name,
      run: () => {
        if (!applies()) return false;
        action();
        return true;
      },
    });
    const show = (entry?: string) => entry !== undefined && replaceAll(this.view, entry);
    const keys = keymap.of([
      key("Enter", () => callbacks.submit(this.take())),
      { key: "Alt-Enter", run: insertNewline },
      { key: "Shift-Enter", run: insertNewline },
      key(
        "ArrowUp",
        () => show(history.earlier(this.text, false)),
        () => !this.before.includes("\n"),
      ),
      key(
        "ArrowDown",
        () => show(history.later()),
        () => !this.text.includes("\n", this.cursor),
      ),
      key(
        "Ctrl-r",
        () => show(history.earlier(this.text, true)),
        () => this.text !== "",
      ),
      key("Ctrl-c", callbacks.interrupt, () => getSelection()?.isCollapsed ?? true),
      key("Ctrl-d", callbacks.leave, () => this.text === ""),
      // With nothing typed, Tab moves on as it does anywhere else.
      key(
        "Tab",
        () => this.complete(),
        () => this.before.trim() !== "",
      ),
    ]);
    const onUpdate = EditorView.updateListener.of(({ docChanged, transactions }) => {
      if (!docChanged) return;
      if (transactions.some((each) => each.isUserEvent("input") || each.isUserEvent("delete"))) history.rewind();
      callbacks.typed();
      void this.highlight();
    });
    const completions = completion((text) => core.ask("completeEntry", { text }), false);
    this.view = new EditorView({ extensions: [keys, commonExtensions("Entry"), completions, onUpdate] });
  }

  get element() {
    return this.view.dom;
  }

  get text() {
    return this.view.state.doc.toString();
  }

  set text(text: string) {
    replaceAll(this.view, text);
  }

  focus() {
    this.view.focus();
  }

  take() {
    const text = this.text;
    this.text = "";
    return text;
  }

  private get cursor() {
    return this.view.state.selection.main.head;
  }

  private get before() {
    return textBefore(this.view, this.cursor);
  }

  /** The only word that fits is written at once. Several are listed. */
  private async complete() {
    const [text, cursor] = [this.before, this.cursor];
    const { typed, words } = await this.core.ask("completeEntry", { text }).catch(() => ({ typed: "", words: [] }));
    if (text !== this.before) return;
    const rest = words.length === 1 ? words[0]?.slice(typed.length) : undefined;
    if (rest === undefined) startCompletion(this.view);
    else this.view.dispatch({ changes: { from: cursor, insert: rest }, selection: { anchor: cursor + rest.length } });
  }

  private highlight = coalesced(async () => {
    const text = this.text;
    const highlights = text ? await this.core.ask("highlightEntry", { text }).catch(() => []) : [];
    if (text === this.text) this.view.dispatch({ effects: setHighlights(highlights) });
  });
}
