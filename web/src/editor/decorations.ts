// What is drawn over an editor's text: colours, the current expression, and a name's binder and uses.

import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";
import type { Highlight, NameUses, TextRange } from "../core/protocol.ts";

type RangeWithClass = TextRange & { class: string };

function decorations(ranges: RangeWithClass[]): DecorationSet {
  const nonEmpty = ranges.filter(({ from, to }) => from < to);
  return Decoration.set(
    nonEmpty.map(({ from, to, class: name }) => Decoration.mark({ class: name }).range(from, to)),
    true,
  );
}

/** Some decorations that are set from outside. An edit moves them along, or else clears them. */
function layer(survivesEdits: boolean, facet: typeof EditorView.outerDecorations) {
  const effect = StateEffect.define<DecorationSet>();
  const field = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update(old, { effects, changes, docChanged }) {
      const kept = !docChanged || survivesEdits ? old.map(changes) : Decoration.none;
      return effects.find((each) => each.is(effect))?.value ?? kept;
    },
    provide: (self) => facet.from(self),
  });
  return { field, of: (ranges: RangeWithClass[]) => effect.of(decorations(ranges)) };
}

const highlightLayer = layer(true, EditorView.decorations);
const currentLayer = layer(false, EditorView.outerDecorations);
const equationSourceLayer = layer(false, EditorView.outerDecorations);
const litLayer = layer(false, EditorView.outerDecorations);

export const highlights = highlightLayer.field;
export const setHighlights = (all: Highlight[]) =>
  highlightLayer.of(all.map((one) => ({ ...one, class: `t-${one.class}` })));

export const currentExpression = currentLayer.field;
export const setCurrentExpression = (range?: TextRange) =>
  currentLayer.of(range ? [{ ...range, class: "evaluating" }] : []);

/** The expression that gives the equation which is being solved. */
export const equationSource = equationSourceLayer.field;
export const setEquationSource = (range?: TextRange) =>
  equationSourceLayer.of(range ? [{ ...range, class: "equation-source" }] : []);

/** The place of the label of a report that the user points at. */
export const litPlace = litLayer.field;
export const setLitPlace = (range?: TextRange) => litLayer.of(range ? [{ ...range, class: "lit-place" }] : []);

export const setBindings = StateEffect.define<NameUses[]>();

export const bindings = StateField.define<NameUses[]>({
  create: () => [],
  update: (old, { effects, docChanged }) =>
    effects.find((each) => each.is(setBindings))?.value ?? (docChanged ? [] : old),
  provide: (self) =>
    EditorView.decorations.compute([self, "selection"], (state) => {
      const cursor = state.selection.main.head;
      const holdsCursor = (range: TextRange | null) => range !== null && range.from <= cursor && cursor <= range.to;
      const found = state.field(self).find(({ binder, uses }) => holdsCursor(binder) || uses.some(holdsCursor));
      const uses = found?.uses.map((range) => ({ ...range, class: "use" })) ?? [];
      return decorations(found?.binder ? [{ ...found.binder, class: "binder" }, ...uses] : uses);
    }),
});
