// The line at which entries are typed, with the terminal's keys.

import { startCompletion } from "@codemirror/autocomplete";
import { insertNewline } from "@codemirror/commands";
import { EditorView, keymap } from "@codemirror/view";
import type { Core } from "../core/client.ts";
import { basics, completion, replaceAll, textBefore } from "../editor/common.ts";
import { setColours } from "../editor/decorations.ts";
import { coalesced } from "../ui/stop-button.ts";
import type { Recall } from "./history.ts";

type Listener = { typed(): void; submit(text: string): void; interrupt(): void; leave(): void };

export class Line {
  private view: EditorView;

  constructor(
    private core: Core,
    recall: Recall,
    listener: Listener,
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
      key("Enter", () => listener.submit(this.take())),
      { key: "Alt-Enter", run: insertNewline },
      { key: "Shift-Enter", run: insertNewline },
      key(
        "ArrowUp",
        () => show(recall.earlier(this.text, false)),
        () => !this.before.includes("\n"),
      ),
      key(
        "ArrowDown",
        () => show(recall.later()),
        () => !this.text.includes("\n", this.cursor),
      ),
      key(
        "Ctrl-r",
        () => show(recall.earlier(this.text, true)),
        () => this.text !== "",
      ),
      key("Ctrl-c", listener.interrupt, () => getSelection()?.isCollapsed ?? true),
      key("Ctrl-d", listener.leave, () => this.text === ""),
      // With nothing typed, Tab moves on as it does anywhere else.
      key(
        "Tab",
        () => this.complete(),
        () => this.before.trim() !== "",
      ),
    ]);
    const onUpdate = EditorView.updateListener.of(({ docChanged, transactions }) => {
      if (!docChanged) return;
      if (transactions.some((each) => each.isUserEvent("input") || each.isUserEvent("delete"))) recall.rewind();
      listener.typed();
      void this.colour();
    });
    const offers = completion((text) => core.ask("offer", { text }), false);
    this.view = new EditorView({ extensions: [keys, basics("Entry"), offers, onUpdate] });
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
    const { typed, words } = await this.core.ask("offer", { text }).catch(() => ({ typed: "", words: [] }));
    if (text !== this.before) return;
    const rest = words.length === 1 ? words[0]?.slice(typed.length) : undefined;
    if (rest === undefined) startCompletion(this.view);
    else this.view.dispatch({ changes: { from: cursor, insert: rest }, selection: { anchor: cursor + rest.length } });
  }

  private colour = coalesced(async () => {
    const text = this.text;
    const colours = text ? await this.core.ask("colour", { text }).catch(() => []) : [];
    if (text === this.text) this.view.dispatch({ effects: setColours(colours) });
  });
}
