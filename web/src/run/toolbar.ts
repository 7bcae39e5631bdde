// The pickers above the editor: the dialect, the examples and drafts, and the settings.

import type { Catalogue } from "../core/protocol.ts";
import type { Draft, Origin } from "../storage/schemas.ts";
import { dialog } from "../ui/dialog.ts";
import { button, field, h, option, setChildren } from "../ui/dom.ts";
import { icon, iconButtonAttributes } from "../ui/icons.ts";
import { programTitle } from "../ui/titles.ts";
import type { Drafts } from "./drafts.ts";

type ToolbarCallbacks = {
  /** The dialect or a setting is to change. */
  change(draft: Draft): void;
  /** The drafts have another program as their current one. */
  opened(): void;
  playLesson(name: string): void;
  share(): void;
};

const ORIGINS: Record<Origin, string> = {
  first: "",
  link: "From a link.",
  example: "An example.",
  lesson: "From the lesson.",
  file: "From a file.",
  question: "From a practice question.",
  sheet: "From a worksheet.",
};

export class Toolbar {
  private dialect = h("select", { "aria-label": "Dialect", class: "dialect" });
  private examples = h("select", { "aria-label": "Examples, lessons and drafts", class: "examples" });
  private remove = button(icon("remove"), () => this.removeDraft(), iconButtonAttributes("Delete this draft"));
  private remarks = h("p", { class: "remarks" });
  private choices: (() => void)[] = [];
  readonly element: HTMLElement;

  constructor(
    private catalogue: Catalogue,
    private drafts: Drafts,
    private callbacks: ToolbarCallbacks,
  ) {
    setChildren(this.dialect, ...catalogue.dialects.map(({ name, summary }) => h("option", { title: summary }, name)));
    this.dialect.onchange = () => callbacks.change({ ...drafts.current, lang: this.dialect.value });
    this.examples.onfocus = this.examples.onpointerenter = () => this.listExamples();
    this.examples.onchange = () => {
      this.choices[Number(this.examples.value)]?.();
      this.listExamples();
    };
    const settings = button(icon("settings"), () => this.showSettings(), iconButtonAttributes("Settings"));
    const share = button(icon("link"), callbacks.share, iconButtonAttributes("Make a link"));
    const row = h("div", { class: "row" }, this.dialect, this.examples, settings, share, this.remove);
    this.element = h("div", { class: "toolbar" }, row, this.remarks);
    this.listExamples();
  }

  show() {
    const { current, origin, id, hasOtherDefaultDraft } = this.drafts;
    this.dialect.value = current.lang;
    this.remove.disabled = id === undefined;
    const back = () => this.open(() => this.drafts.openDefaultDraft());
    setChildren(
      this.remarks,
      ...Object.entries(current.settings).map(([name, value]) => h("span", { class: "chip" }, `${name} ${value}`)),
      origin && ORIGINS[origin] && h("span", {}, ORIGINS[origin]),
      hasOtherDefaultDraft && button("Back to your draft", back, { class: "quiet" }),
    );
  }

  private open(choose: () => void) {
    choose();
    this.callbacks.opened();
  }

  private removeDraft() {
    if (confirm(`Delete this draft?\n\n${programTitle(this.drafts.current.text)}`))
      this.open(() => this.drafts.removeCurrent());
  }

  private listExamples() {
    const { drafts, catalogue } = this;
    this.choices = [];
    const choice = (label: string, action: () => void) => option(String(this.choices.push(action) - 1), label);
    const example = (label: string, draft: () => Draft, origin: Origin) =>
      choice(label, () => this.open(() => drafts.openUnsaved(draft(), origin)));
    const ownDrafts = drafts
      .all()
      .map(([id, { text }]) => choice(programTitle(text), () => this.open(() => drafts.chooseAsDefault(id))));
    const lessons = catalogue.lessons.map(({ name, summary }, index) =>
      choice(`${index + 1}. ${summary}`, () => this.callbacks.playLesson(name)),
    );
    const examples = catalogue.dialects.map(({ name, summary, example: text }) =>
      example(`${name}: ${summary}`, () => ({ text, lang: name, settings: {} }), "example"),
    );
    const blank = example("A new, empty draft", () => ({ ...drafts.current, text: "" }), "first");
    setChildren(
      this.examples,
      h("option", { value: "-1" }, "Examples, lessons, drafts…"),
      h("optgroup", { label: "Your drafts" }, blank, ...ownDrafts),
      h("optgroup", { label: "Lessons" }, ...lessons),
      h("optgroup", { label: "An example of each dialect" }, ...examples),
    );
  }

  private showSettings() {
    const rows = this.catalogue.settings.map(({ name, summary, usual, choices }) => {
      const value = this.drafts.current.settings[name] ?? usual;
      const attributes = { id: `setting-${name}`, "aria-describedby": `about-${name}` };
      const control =
        choices.length > 0
          ? h("select", attributes, ...choices.map((each) => option(each)))
          : field(value, () => {}, attributes);
      control.value = value;
      control.onchange = () => {
        const { [name]: _old, ...others } = this.drafts.current.settings;
        const chosen = control.value.trim() || usual;
        const settings = chosen === usual ? others : { ...others, [name]: chosen };
        this.callbacks.change({ ...this.drafts.current, settings });
      };
      return [h("label", { for: attributes.id }, name), control, h("small", { id: `about-${name}` }, summary)];
    });
    dialog("Settings", h("div", { class: "settings" }, ...rows.flat()));
  }
}
