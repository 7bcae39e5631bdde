// What stands above the editor: the dialect, the lessons and drafts, and the buttons for the program.

import type { CoreClient } from "../core/client.ts";
import type { Catalogue, StyledText } from "../core/protocol.ts";
import type { Draft, Origin } from "../storage/schemas.ts";
import { type Choice, showChooser } from "../ui/chooser.ts";
import { askToConfirm } from "../ui/dialog.ts";
import { documentDetail } from "../ui/document-buttons.ts";
import { button, h, setChildren } from "../ui/dom.ts";
import { download } from "../ui/files.ts";
import { icon, iconButtonAttributes } from "../ui/icons.ts";
import { renderText } from "../ui/text.ts";
import { distinctTitles, programTitle } from "../ui/titles.ts";
import type { Drafts } from "./drafts.ts";
import { showSettings } from "./settings.ts";

type ToolbarCallbacks = {
  /** The dialect, a setting or the prelude is to change. */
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
  slice: "",
};

const settingsOf = ({ settings }: Draft) => Object.entries(settings).map(([name, value]) => `${name} ${value}`);

export class Toolbar {
  private dialect = h("select", { "aria-label": "Dialect", class: "dialect" });
  private remove = button(icon("remove"), () => this.removeDraft(), iconButtonAttributes("Delete this draft"));
  private remarks = h("p", { class: "remarks" });
  private warning = h("p", { class: "remarks", "aria-live": "polite" });
  readonly element: HTMLElement;

  constructor(
    private core: CoreClient,
    private catalogue: Catalogue,
    private drafts: Drafts,
    private callbacks: ToolbarCallbacks,
  ) {
    for (const [label, dialects] of Map.groupBy(catalogue.dialects, ({ chapter }) => chapter)) {
      const options = dialects.map(({ name, summary }) => h("option", { title: summary }, name));
      this.dialect.append(h("optgroup", { label }, ...options));
    }
    this.dialect.onchange = () => callbacks.change({ ...drafts.current, lang: this.dialect.value });
    const programs = button(
      [h("span", {}, "Lessons", h("span", {}, ", drafts")), icon("down")],
      () => this.showPrograms(),
      {
        class: "programs",
        "aria-label": "Lessons, drafts and examples",
        "aria-haspopup": "dialog",
      },
    );
    const downloadDraft = async () => download(await core.ask("draftFile", { draft: drafts.current }));
    const buttons = [
      button(icon("settings"), () => this.showSettings(), iconButtonAttributes("Settings")),
      button(icon("link"), callbacks.share, iconButtonAttributes("Make a link")),
      button(icon("download"), downloadDraft, iconButtonAttributes("Download this draft")),
      this.remove,
    ];
    this.element = h(
      "div",
      { class: "toolbar" },
      h("div", { class: "row" }, this.dialect, programs, ...buttons),
      this.remarks,
      this.warning,
    );
  }

  show() {
    const { current, origin, id, hasOtherDefaultDraft } = this.drafts;
    this.dialect.value = current.lang;
    this.remove.disabled = id === undefined;
    const back = () => this.open(() => this.drafts.openDefaultDraft());
    setChildren(
      this.remarks,
      current.prelude && button("prelude", () => this.showSettings(), { class: "chip", title: "Show the prelude" }),
      ...Object.entries(current.settings).map(([name, value]) => this.chip(name, value)),
      origin && ORIGINS[origin] && h("span", {}, ORIGINS[origin]),
      hasOtherDefaultDraft && button("Back to your draft", back, { class: "quiet" }),
    );
  }

  /** Says that a setting does not apply, until it is told otherwise. */
  warn(sentence: StyledText | null) {
    setChildren(this.warning, sentence && h("span", { class: "t-bad" }, renderText(sentence)));
  }

  private showSettings() {
    showSettings(this.catalogue.settings, this.core, { ...this.callbacks, draft: () => this.drafts.current });
  }

  /** A setting that has been changed. A press puts it back. */
  private chip(name: string, value: string) {
    const putBack = () => {
      const { [name]: _old, ...settings } = this.drafts.current.settings;
      this.callbacks.change({ ...this.drafts.current, settings });
      this.dialect.focus();
    };
    return button([`${name} ${value}`, icon("close")], putBack, { class: "chip", title: `Put ${name} back` });
  }

  private open(choose: () => void) {
    choose();
    this.callbacks.opened();
  }

  private async removeDraft() {
    const title = h("code", {}, programTitle(this.drafts.current.text));
    if (await askToConfirm("Delete this draft?", "Delete", title)) this.open(() => this.drafts.removeCurrent());
  }

  private ownDrafts(): Choice[] {
    const { drafts } = this;
    const all = drafts.all();
    const titles = distinctTitles(all.map(([, { text }]) => text));
    return all.map(([id, draft], index) => ({
      title: titles[index] ?? "",
      detail: documentDetail(id, draft.lang, Boolean(draft.prelude) && "prelude", ...settingsOf(draft)),
      isCode: true,
      isCurrent: id === drafts.id,
      choose: () => this.open(() => drafts.chooseAsDefault(id)),
    }));
  }

  private showPrograms() {
    const { drafts, catalogue } = this;
    const opening = (draft: Draft, origin: Origin) => () => this.open(() => drafts.openUnsaved(draft, origin));
    const blank = { title: "A new, empty draft", choose: opening({ ...drafts.current, text: "" }, "first") };
    const lessons = catalogue.lessons.map(({ name, summary }, index) => ({
      title: `${index + 1}. ${name}`,
      detail: summary,
      choose: () => this.callbacks.playLesson(name),
    }));
    const examples = [...Map.groupBy(catalogue.dialects, ({ chapter }) => chapter)].map(([chapter, dialects]) => ({
      heading: `Examples. ${chapter}`,
      choices: dialects.map(({ name, summary, example: text }) => ({
        title: name,
        detail: summary,
        choose: opening({ text, lang: name, settings: {} }, "example"),
      })),
    }));
    showChooser("Lessons, drafts and examples", [
      { heading: "Your drafts", choices: [blank, ...this.ownDrafts()] },
      { heading: "Lessons", choices: lessons },
      ...examples,
    ]);
  }
}
