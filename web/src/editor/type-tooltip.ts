// The type of what is under the pointer, or at the cursor.

import { activateHover, type Command, EditorView, hoverTooltip, keymap } from "@codemirror/view";
import type { TypeAtPosition } from "../core/protocol.ts";
import { h } from "../ui/dom.ts";
import { programTitle } from "../ui/titles.ts";

export function typeTooltip(typeAt: (at: number) => Promise<TypeAtPosition | null>) {
  const tooltip = hoverTooltip(
    async (view, position, side) => {
      const at = side < 0 ? position - 1 : position;
      const found = at >= 0 && (await typeAt(at));
      if (!found) return null;
      const { place, type, isFinal } = found;
      const dom = h(
        "div",
        { class: "type-tip", role: "tooltip" },
        h(
          "code",
          {},
          programTitle(view.state.sliceDoc(place.from, place.to)),
          " : ",
          h("span", { class: "t-value" }, type),
        ),
        !isFinal && h("small", {}, " when the search stopped"),
      );
      // It covers one character, so that the pointer can move on to a part of the expression.
      return { pos: at, end: at + 1, above: true, create: () => ({ dom }) };
    },
    { hideOnChange: true, hoverTime: 150 },
  );
  const atTheCursor: Command = (view) => {
    const { head } = view.state.selection.main;
    const side = /[^\s),]/.test(view.state.sliceDoc(head, head + 1)) ? 1 : -1;
    void typeAt(side < 0 ? Math.max(0, head - 1) : head).then((found) => {
      if (!found || view.state.selection.main.head !== head) return;
      view.dispatch({ effects: EditorView.announce.of(`The type is ${found.type}`) });
      activateHover(view, head, side, {
        tooltip,
        until: (change) => change.docChanged || change.selection !== undefined,
      });
    });
    return true;
  };
  return [tooltip, keymap.of([{ key: "Mod-i", run: atTheCursor }])];
}
