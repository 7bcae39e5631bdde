// A row of tabs over one panel.

import { button, h, setChildren } from "../ui/dom.ts";

export type Tab = { name: string; summary: string };

export class Tabs {
  private list = h("div", { role: "tablist", "aria-label": "Views and tools" });
  private panel = h("div", { role: "tabpanel", id: "panel", class: "panel" });
  readonly element = h("div", { class: "tabs card" }, this.list, this.panel);
  selected = "";

  constructor(private onChoice: (name: string) => void) {
    // After a click with the mouse, the arrow keys are to move the stepper and not the tabs.
    this.list.onclick = ({ detail }) =>
      detail > 0 &&
      this.panel.querySelector<HTMLElement>("[tabindex]")?.focus({ preventScroll: true, focusVisible: false });
    this.list.onkeydown = (event) => {
      const names = [...this.list.querySelectorAll("button:not([hidden])")].map((tab) => tab.textContent);
      const at = names.indexOf(this.selected);
      const to = { ArrowLeft: at - 1, ArrowRight: (at + 1) % names.length, Home: 0, End: -1 }[event.key];
      const name = to === undefined ? undefined : names.at(to);
      if (!name) return;
      event.preventDefault();
      onChoice(name);
      this.list.querySelector<HTMLElement>("[aria-selected=true]")?.focus();
    };
  }

  setTabs(tabs: Tab[]) {
    const tab = ({ name, summary }: Tab) =>
      button(name, () => this.onChoice(name), {
        role: "tab",
        id: `tab-${name}`,
        title: summary,
        "aria-controls": "panel",
      });
    setChildren(this.list, ...tabs.map(tab));
  }

  /** Some tabs are out of sight until there is a reason for them. */
  hide(names: string[]) {
    for (const tab of this.list.querySelectorAll("button")) tab.hidden = names.includes(tab.textContent);
  }

  select(name: string, contents: HTMLElement) {
    this.selected = name;
    for (const tab of this.list.querySelectorAll("button")) {
      tab.ariaSelected = String(tab.id === `tab-${name}`);
      tab.tabIndex = tab.id === `tab-${name}` ? 0 : -1;
    }
    this.panel.setAttribute("aria-labelledby", `tab-${name}`);
    if (contents.parentNode !== this.panel) setChildren(this.panel, contents);
  }
}
