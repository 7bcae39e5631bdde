// What is drawn over an editor's text: colours, the current expression, and a name's binder and uses.

import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";
import type { Binding, Colour, Place } from "../core/protocol.ts";

function decorations(stretches: Colour[]): DecorationSet {
  const whole = stretches.filter(({ from, to }) => from < to);
  return Decoration.set(
    whole.map(({ from, to, class: name }) => Decoration.mark({ class: name }).range(from, to)),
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
    provide: (own) => facet.from(own),
  });
  return { field, of: (stretches: Colour[]) => effect.of(decorations(stretches)) };
}

const colourLayer = layer(true, EditorView.decorations);
const currentLayer = layer(false, EditorView.outerDecorations);
const givingLayer = layer(false, EditorView.outerDecorations);

export const colours = colourLayer.field;
export const setColours = (all: Colour[]) => colourLayer.of(all.map((one) => ({ ...one, class: `t-${one.class}` })));

export const current = currentLayer.field;
export const setCurrent = (place?: Place) => currentLayer.of(place ? [{ ...place, class: "evaluating" }] : []);

/** The expression that gives the equation which is being solved. */
export const giving = givingLayer.field;
export const setGiving = (place?: Place) => givingLayer.of(place ? [{ ...place, class: "giving" }] : []);

export const setBindings = StateEffect.define<Binding[]>();

export const bindings = StateField.define<Binding[]>({
  create: () => [],
  update: (old, { effects, docChanged }) =>
    effects.find((each) => each.is(setBindings))?.value ?? (docChanged ? [] : old),
  provide: (own) =>
    EditorView.decorations.compute([own, "selection"], (state) => {
      const cursor = state.selection.main.head;
      const holdsCursor = (place: Place | null) => place !== null && place.from <= cursor && cursor <= place.to;
      const found = state.field(own).find(({ binder, uses }) => holdsCursor(binder) || uses.some(holdsCursor));
      const uses = found?.uses.map((place) => ({ ...place, class: "use" })) ?? [];
      return decorations(found?.binder ? [{ ...found.binder, class: "binder" }, ...uses] : uses);
    }),
});
