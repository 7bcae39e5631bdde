// A dialog that lists things to choose from, in groups. Nothing is chosen until it is pressed.

import { dialog } from "./dialog.ts";
import { button, h } from "./dom.ts";

export type Choice = {
  title: string;
  /** A line that says what it is, or tells it from its like. */
  detail?: string;
  isCode?: boolean;
  isCurrent?: boolean;
  choose(): unknown;
};

export type ChoiceGroup = { heading?: string; choices: Choice[] };

export function showChooser(title: string, groups: ChoiceGroup[]) {
  const item = ({ title, detail, isCode, isCurrent, choose }: Choice) => {
    const pick = () => {
      element.close();
      element.remove();
      choose();
    };
    const label = [h(isCode ? "code" : "strong", {}, title), " ", detail && h("small", {}, detail)];
    return h("li", {}, button(label, pick, { "aria-current": isCurrent ? "true" : undefined }));
  };
  const sections = groups
    .filter(({ choices }) => choices.length > 0)
    .map(({ heading, choices }) => h("div", {}, heading && h("h3", {}, heading), h("ul", {}, ...choices.map(item))));
  const element = dialog(title, h("div", { class: "choices" }, ...sections));
  const buttons = [...element.querySelectorAll<HTMLElement>(".choices button")];
  element.onkeydown = (event) => {
    const by = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (by === undefined) return;
    event.preventDefault();
    buttons.at((buttons.indexOf(event.target as HTMLElement) + by) % buttons.length)?.focus();
  };
  (buttons.find((each) => each.ariaCurrent) ?? buttons[0])?.focus();
}
