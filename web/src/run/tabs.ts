// A short row of tabs over one panel, and a button that lists all the others.

import { button, h, setChildren } from "../ui/dom.ts";
import { icon } from "../ui/icons.ts";

const MAX_TABS = 6;

/** One that `isPinned` stays in the row, however narrow that is. So does the selected one. */
export type Tab = { name: string; title: string; summary: string; isPinned?: boolean };

type TabsCallbacks = { choose(name: string): void; showAll(): void };

export class Tabs {
  private list = h("div", { role: "tablist", "aria-label": "Views and tools" });
  private panel = h("div", { role: "tabpanel", id: "panel", class: "panel", tabindex: "-1" });
  private buttons = new Map<Tab, HTMLButtonElement>();
  private selected = "";
  readonly element: HTMLElement;

  constructor(private callbacks: TabsCallbacks) {
    const more = button(["More", icon("down")], callbacks.showAll, { class: "more", "aria-haspopup": "dialog" });
    this.element = h("div", { class: "tabs card" }, h("div", { class: "tab-row" }, this.list, more), this.panel);
    // After a click with the mouse, the keys are to move the stepper, and neither the tabs nor the text.
    this.list.onclick = ({ detail }) => detail > 0 && this.focusPanel();
    this.list.onkeydown = (event) => {
      const names = [...this.buttons].filter(([, element]) => !element.hidden).map(([{ name }]) => name);
      const at = names.indexOf(this.selected);
      const to = { ArrowLeft: at - 1, ArrowRight: (at + 1) % names.length, Home: 0, End: -1 }[event.key];
      const name = to === undefined ? undefined : names.at(to);
      if (!name) return;
      event.preventDefault();
      callbacks.choose(name);
      this.list.querySelector<HTMLElement>("[aria-selected=true]")?.focus();
    };
    new ResizeObserver(() => this.fit()).observe(this.element);
  }

  focusPanel() {
    this.panel.focus({ preventScroll: true });
  }

  /** Where not all of the tabs fit, the last ones are left out. */
  show(tabs: Tab[], selected: string, contents: HTMLElement) {
    const element = ({ name, title, summary }: Tab) =>
      button(title, () => this.callbacks.choose(name), {
        role: "tab",
        id: `tab-${name}`,
        title: summary,
        "aria-controls": "panel",
        "aria-selected": String(name === selected),
        tabindex: name === selected ? "0" : "-1",
      });
    this.selected = selected;
    this.buttons = new Map(tabs.map((tab) => [tab, element(tab)]));
    setChildren(this.list, ...this.buttons.values());
    this.panel.setAttribute("aria-labelledby", `tab-${selected}`);
    if (contents.parentNode !== this.panel) setChildren(this.panel, contents);
    this.fit();
  }

  private fit() {
    let shown = this.buttons.size;
    for (const element of this.buttons.values()) element.hidden = false;
    for (const [{ name, isPinned }, element] of [...this.buttons].reverse()) {
      if (shown <= MAX_TABS && this.list.scrollWidth <= this.list.clientWidth) return;
      element.hidden = !isPinned && name !== this.selected;
      shown -= Number(element.hidden);
    }
  }
}
