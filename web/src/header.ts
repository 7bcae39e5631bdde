// The bar across the top: the name, the screens, and the buttons that work on every screen.

import type { Catalogue } from "./core/protocol.ts";
import { showGlossary } from "./glossary.ts";
import { switchTheme } from "./theme.ts";
import { showChooser } from "./ui/chooser.ts";
import { button, h } from "./ui/dom.ts";
import { icon, iconButtonAttributes } from "./ui/icons.ts";

type HeaderCallbacks = { openFile(): void; playLesson(name: string): void };

export function header(catalogue: Catalogue, nav: HTMLElement, { openFile, playLesson }: HeaderCallbacks) {
  const actions = [
    { title: "Glossary", picture: icon("book"), choose: () => showGlossary(catalogue, playLesson) },
    { title: "Open a file", picture: icon("open"), choose: openFile },
    { title: "Switch between light and dark", picture: icon("theme"), choose: switchTheme },
  ];
  const buttons = actions.map(({ title, picture, choose }, index) =>
    index === 0 ? button([picture, title], choose) : button(picture, choose, iconButtonAttributes(title)),
  );
  // A phone has room for only one button.
  const menu = button(icon("menu"), () => showChooser("Menu", [{ choices: actions }]), {
    ...iconButtonAttributes("Menu"),
    class: "square menu",
  });
  const title = h(
    "h1",
    { title: `rho ${catalogue.version}` },
    h("span", { "aria-hidden": "true" }, "ρ"),
    h("span", {}, "rho"),
  );
  return h("header", {}, title, nav, h("div", { class: "row" }, ...buttons), menu);
}
