// The program's editor.

import { isolateHistory } from "@codemirror/commands";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, keymap, lineNumbers, placeholder } from "@codemirror/view";
import type { Completions, Place, Reading, Report, TypeAt } from "../core/protocol.ts";
import { basics, completion } from "../editor/common.ts";
import { bindings, current, giving, setBindings, setColours, setCurrent, setGiving } from "../editor/decorations.ts";
import { typeTooltip } from "../editor/type-tooltip.ts";
import type { Draft } from "../storage/schemas.ts";
import { h } from "../ui/dom.ts";
import { plain } from "../ui/text.ts";

type Listener = {
  edited(text: string): void;
  run(): void;
  step(): void;
  fix(fixed: Draft): void;
  complete(before: string): Promise<Completions>;
  typeAt(at: number): Promise<TypeAt | null>;
};

export class Editor {
  private view = new EditorView();
  private extensions: Extension;
  readonly element = h("div", { class: "card editor" }, this.view.dom);

  constructor(private listener: Listener) {
    const key = (name: string, action: () => void) => ({
      key: name,
      run: () => {
        action();
        return true;
      },
    });
    this.extensions = [
      keymap.of([key("Mod-Enter", listener.run), key("Shift-Mod-Enter", listener.step)]),
      typeTooltip(listener.typeAt),
      basics("Program"),
      lineNumbers(),
      placeholder("Type a program, and press Run."),
      completion(listener.complete, true),
      bindings,
      current,
      giving,
      EditorView.updateListener.of(({ docChanged }) => docChanged && listener.edited(this.text)),
    ];
  }

  get text() {
    return this.view.state.doc.toString();
  }

  /** Starts on another program, to which no undo leads. */
  open(text: string) {
    this.view.setState(EditorState.create({ doc: text, extensions: this.extensions }));
    this.fit();
  }

  /** Changes the text as one edit, which can be undone. */
  replace(insert: string) {
    const changes = { from: 0, to: this.view.state.doc.length, insert };
    this.view.dispatch({ changes, annotations: isolateHistory.of("full") });
  }

  /** Sizes the type for the text as it is now. It does not change under the hand of someone who types. */
  fit() {
    const lines = this.view.state.sliceDoc(0, 5000).trimEnd().split("\n");
    this.element.style.setProperty("--columns", String(Math.max(...lines.map((line) => line.length))));
    this.element.style.setProperty("--lines", String(lines.length));
  }

  focus() {
    this.view.focus();
  }

  decorate(reading: Reading) {
    this.view.dispatch({ effects: [setColours(reading.colours), setBindings.of(reading.bindings)] });
  }

  markCurrent(place?: Place) {
    this.view.dispatch({ effects: setCurrent(place) });
    if (place) this.reveal(place);
  }

  markGiving(place?: Place) {
    this.view.dispatch({ effects: setGiving(place) });
    if (place) this.reveal(place);
  }

  private reveal(place: Place) {
    // Only the editor scrolls. On a phone the page is to stay at the picture.
    const [scroller, { top, bottom }] = [this.view.scrollDOM, this.view.lineBlockAt(place.from)];
    const isInView = top >= scroller.scrollTop && bottom <= scroller.scrollTop + scroller.clientHeight;
    if (!isInView) scroller.scrollTop = top - scroller.clientHeight / 3;
  }

  underline(report: Report | null) {
    const diagnostics = (report?.labels ?? []).map(({ place, message }, index): Diagnostic => {
      if (index > 0 || !report) return { ...place, severity: "hint", message: plain(message) };
      const { fix, title } = report;
      const actions = fix ? [{ name: "Fix it", apply: () => this.listener.fix(fix) }] : [];
      return { ...place, severity: "error", message: plain(title), actions };
    });
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }
}
