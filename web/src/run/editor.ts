// The program's editor.

import { isolateHistory } from "@codemirror/commands";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, keymap, lineNumbers, placeholder } from "@codemirror/view";
import type { Completions, DraftAnalysis, Report, TextRange, TypeAtPosition } from "../core/protocol.ts";
import { commonExtensions, completion } from "../editor/common.ts";
import {
  bindings,
  currentExpression,
  equationSource,
  litPlace,
  setBindings,
  setCurrentExpression,
  setEquationSource,
  setHighlights,
  setLitPlace,
} from "../editor/decorations.ts";
import { typeTooltip } from "../editor/type-tooltip.ts";
import type { Draft } from "../storage/schemas.ts";
import { h } from "../ui/dom.ts";
import { plainText } from "../ui/text.ts";

const MAX_WRAPPED_LINES = 2;
const WRAPPED_COLUMNS = 42;
const MAX_COLUMNS = 64;

type EditorCallbacks = {
  edited(text: string): void;
  run(): void;
  step(): void;
  fix(fixed: Draft): void;
  complete(before: string): Promise<Completions>;
  typeAt(at: number): Promise<TypeAtPosition | null>;
};

export class Editor {
  private view = new EditorView();
  private extensions: Extension;
  readonly element = h("div", { class: "card editor" }, this.view.dom);

  constructor(private callbacks: EditorCallbacks) {
    const key = (name: string, action: () => void) => ({
      key: name,
      run: () => {
        action();
        return true;
      },
    });
    this.extensions = [
      keymap.of([key("Mod-Enter", callbacks.run), key("Shift-Mod-Enter", callbacks.step)]),
      typeTooltip(callbacks.typeAt),
      commonExtensions("Program"),
      lineNumbers(),
      placeholder("Type a program, and press Run."),
      completion(callbacks.complete, true),
      bindings,
      currentExpression,
      equationSource,
      litPlace,
      EditorView.updateListener.of(({ docChanged }) => docChanged && callbacks.edited(this.text)),
    ];
  }

  get text() {
    return this.view.state.doc.toString();
  }

  /** Starts on another program, to which no undo leads. */
  open(text: string) {
    this.view.setState(EditorState.create({ doc: text, extensions: this.extensions }));
    this.fitFontSize();
  }

  /** Changes the text as one edit, which can be undone. */
  replace(insert: string) {
    const changes = { from: 0, to: this.view.state.doc.length, insert };
    this.view.dispatch({ changes, annotations: isolateHistory.of("full") });
  }

  /** Sizes the font for the text as it is now. It does not change under the hand of someone who types. */
  fitFontSize() {
    const lines = this.view.state.sliceDoc(0, 5000).trimEnd().split("\n");
    // A few long lines are better wrapped than made small, and so is one that the smallest type would wrap too.
    const mostUnwrapped = lines.length <= MAX_WRAPPED_LINES ? WRAPPED_COLUMNS : MAX_COLUMNS;
    const columns = Math.max(...lines.map(({ length }) => (length <= mostUnwrapped ? length : WRAPPED_COLUMNS)));
    const rows = lines.reduce((sum, line) => sum + (Math.ceil(line.length / columns) || 1), 0);
    this.element.style.setProperty("--columns", String(columns));
    this.element.style.setProperty("--lines", String(rows));
  }

  get hasFocus() {
    return this.view.hasFocus;
  }

  focus() {
    this.view.focus();
  }

  decorate(analysis: DraftAnalysis) {
    this.view.dispatch({ effects: [setHighlights(analysis.colours), setBindings.of(analysis.bindings)] });
  }

  markCurrentExpression(range?: TextRange) {
    this.view.dispatch({ effects: setCurrentExpression(range) });
    if (range) this.reveal(range);
  }

  markEquationSource(range?: TextRange) {
    this.view.dispatch({ effects: setEquationSource(range) });
    if (range) this.reveal(range);
  }

  light(range?: TextRange) {
    this.view.dispatch({ effects: setLitPlace(range) });
    if (range) this.reveal(range);
  }

  reveal(range: TextRange) {
    // Only the editor scrolls, and never the page.
    const [scroller, { top, bottom }] = [this.view.scrollDOM, this.view.lineBlockAt(range.from)];
    const isInView = top >= scroller.scrollTop && bottom <= scroller.scrollTop + scroller.clientHeight;
    if (!isInView) scroller.scrollTop = top - scroller.clientHeight / 3;
  }

  underline(report: Report | null) {
    const diagnostics = (report?.labels ?? []).map(({ place, message }, index): Diagnostic => {
      if (index > 0 || !report) return { ...place, severity: "hint", message: plainText(message) };
      const { fix, title } = report;
      const actions = fix ? [{ name: "Fix it", apply: () => this.callbacks.fix(fix) }] : [];
      return { ...place, severity: "error", message: plainText(title), actions };
    });
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }
}
