// Worksheet: a form for the frames, the store and the value of a run, and the diagram that the form describes.

import { type CoreClient, CoreError } from "../core/client.ts";
import type { Catalogue, OpenedSheet, RenderedSheet, SheetFeedback } from "../core/protocol.ts";
import { misreadingItem } from "../practice/scores.ts";
import { Documents } from "../storage/documents.ts";
import { type Draft, Worksheet } from "../storage/schemas.ts";
import { showChooser } from "../ui/chooser.ts";
import { coalesced } from "../ui/coalesced.ts";
import { askToConfirm } from "../ui/dialog.ts";
import { deleteButton, downloadButton, listButton } from "../ui/document-buttons.ts";
import { button, field, h, setChildren } from "../ui/dom.ts";
import { download } from "../ui/files.ts";
import { PicturePane } from "../ui/picture-pane.ts";
import { briefReport, listing } from "../ui/text.ts";
import { programTitle } from "../ui/titles.ts";
import { FormEditor } from "./form-editor.ts";
import { sheetChoices } from "./list.ts";

type WorksheetCallbacks = {
  draft(): Draft;
  openRun(draft: Draft): void;
  playLesson(name: string): void;
  changed(): void;
};

/** It needs no name from its starting environment. */
const EXAMPLE_OF_LET = "let a = 7 in let b = -(a, 2) in -(b, a)";

const isSameTask = (one: Omit<Worksheet, "form">, other: Worksheet) =>
  one.isSet === other.isSet && JSON.stringify(one.draft) === JSON.stringify(other.draft);

/** A file has the program indented and trimmed. */
const isSameProgram = (one: Draft, other: Draft) => one.text.replace(/\s/g, "") === other.text.replace(/\s/g, "");

export class WorksheetScreen {
  private sheets = new Documents("sheet", Worksheet);
  /** The sheet that the form shows, and changes in place. */
  private sheet?: Worksheet;
  /** Whether that is an untouched sheet about an example, which stands in for the program in Run. */
  private isStandIn = false;
  private task = h("div", { class: "task" });
  private prelude = h("div", { class: "sheet-prelude" });
  private formEditor = new FormEditor(() => this.changed());
  private picturePane = new PicturePane("Your diagram");
  private verdict = h("div", { class: "sheet-verdict", "aria-live": "polite" });
  private actions = h("div", { class: "row" });
  readonly element: HTMLElement;

  constructor(
    private core: CoreClient,
    private catalogue: Catalogue,
    private callbacks: WorksheetCallbacks,
  ) {
    const buttons = [
      listButton("Your sheets", () => this.showList()),
      downloadButton(() => this.download()),
      deleteButton("Delete this sheet", () => this.remove()),
    ];
    const page = h(
      "section",
      { class: "sheet card", "aria-label": "The sheet" },
      this.task,
      this.prelude,
      this.formEditor.element,
    );
    const stage = h("div", { class: "stage" }, this.picturePane.element, this.picturePane.zoomButtons);
    const drawing = h("div", { class: "drawing card" }, h("h2", {}, "Your diagram, as you have written it"), stage);
    const footer = h("div", { class: "sheet-foot" }, this.verdict, this.actions);
    this.element = h(
      "div",
      { class: "worksheet" },
      h("div", { class: "row sheets" }, ...buttons),
      page,
      footer,
      drawing,
    );
    addEventListener("storage", () => this.element.isConnected && this.catchUp());
  }

  /** With no sheet yet, it makes one for the program in Run, or else for an example. */
  async activate() {
    if (this.sheet && !this.isStandIn) return this.catchUp();
    const reopened = !this.sheet && this.sheets.reopen();
    if (reopened) return this.runAction(() => this.open(reopened, () => reopened));
    const draft = this.callbacks.draft();
    await this.start(draft, false).catch(async (error) => {
      await this.startExample(draft);
      this.isStandIn = true;
      const isEmpty = draft.text.trim() === "";
      const reason = isEmpty ? "Run's editor is empty" : "none can be made for what is in Run's editor";
      const explanation = h("p", {}, `This sheet is about an example, since ${reason}.`);
      setChildren(this.verdict, h("div", {}, explanation, !isEmpty && briefReport(CoreError.of(error).report)));
    });
  }

  /** The example is in the course's own language, if a draft has one that allows it. */
  private async startExample(draft: Draft) {
    const startFirst = () => this.start(this.catalogue.first, false);
    if (!draft.prelude && !draft.settings.with) return startFirst();
    await this.start({ ...draft, text: EXAMPLE_OF_LET }, false).catch(startFirst);
  }

  /** A blank sheet, unless there is one for this program already. */
  async start(draft: Draft, isSet: boolean) {
    const stored = this.sheets.find((other) => isSameTask({ draft, isSet }, other));
    if (stored) return this.choose(...stored);
    const blank = { draft, form: await this.core.ask("blankSheet", { draft }), isSet };
    await this.open(blank, () => this.sheets.openUnsaved(blank));
  }

  /** A file is a new sheet, unless it says the same as one that is here. */
  async openFile({ draft, form, isSet, text }: Omit<OpenedSheet, "slips">) {
    const { title, prelude } = await this.core.ask("sheet", { draft, form, isSet });
    const alike = [];
    for (const [id, sheet] of this.sheets.all().filter(([, other]) => isSameProgram(other.draft, draft))) {
      const rendered = await this.core.ask("sheet", sheet);
      if (rendered.title === title && rendered.prelude === prelude) alike.push({ id, sheet, text: rendered.text });
    }
    // A file that does not say where it came from is a link's if its run is.
    const sheet = { draft, form, isSet: isSet || alike.some((each) => each.sheet.isSet) };
    const tidied = (await this.core.ask("sheet", sheet)).text;
    const same = alike.find((each) => each.text === text) ?? alike.find((each) => each.text === tidied);
    if (same) return this.choose(same.id, same.sheet);
    await this.open(sheet, () => this.sheets.openUnsaved(sheet));
    this.save();
  }

  private async runAction(work: () => Promise<void>) {
    this.callbacks.changed();
    await work().catch((error) => this.showError(error));
  }

  private showError(error: unknown) {
    setChildren(this.verdict, briefReport(CoreError.of(error).report));
  }

  private async choose(id: string, sheet: Worksheet) {
    if (this.sheet && id === this.sheets.id) await this.catchUp();
    else await this.open(sheet, () => this.sheets.choose(id));
  }

  /** The form takes keys until the core has replied, so only then does `makeCurrent` change the document. */
  private async open(wanted: Worksheet, makeCurrent: () => Worksheet | undefined) {
    const rendered = await this.core.ask("sheet", wanted);
    const sheet = makeCurrent();
    if (!sheet) return;
    if (rendered.givenFrames > 1) sheet.givenFrames = rendered.givenFrames;
    [this.sheet, this.isStandIn] = [sheet, false];
    this.showTask(sheet, rendered);
    this.formEditor.show(sheet.form, rendered);
    this.picturePane.show(rendered.picture);
    this.picturePane.fit();
    setChildren(this.verdict);
  }

  /** Shows what another tab has written on this sheet, unless this tab has written on it too. */
  private catchUp = coalesced(async () => {
    const shown = this.sheet;
    const continues = (other: Worksheet) => shown !== undefined && isSameTask(shown, other);
    const newerId = this.sheets.newerId(continues);
    const [, newer] = (newerId && this.sheets.all().find(([id]) => id === newerId)) || [];
    if (!newer) return;
    const makeCurrent = () => (shown === this.sheet ? this.sheets.catchUp(continues) : undefined);
    await this.open(newer, makeCurrent).catch((error) => this.showError(error));
    await this.redraw();
  });

  private showList() {
    const all = this.sheets.all();
    const draft = this.callbacks.draft();
    const fresh = {
      title: "A sheet for the program in Run",
      detail: `in ${draft.lang}: ${programTitle(draft.text)}`,
      choose: () => this.runAction(() => this.start(draft, false)),
    };
    const open = (id: string, sheet: Worksheet) => this.runAction(() => this.choose(id, sheet));
    showChooser("Your sheets", [
      { choices: [fresh] },
      { heading: "Kept in this browser", choices: sheetChoices(all, this.sheets.id, open) },
    ]);
  }

  private showTask({ draft, form, isSet }: Worksheet, rendered: RenderedSheet) {
    const setName = (name: string) => {
      form.name = name;
      this.save();
    };
    const forms = [
      rendered.hasProcedures && ["A closure is written ", h("code", {}, "<proc (PARAMETER) in FRAME>"), ". "],
      rendered.hasStore && ["A location is written ", h("code", {}, "@NUMBER"), ". "],
      rendered.hasArrays && ["An array is written ", h("code", {}, "<array @FIRST @LAST>"), ". "],
    ];
    setChildren(
      this.task,
      h("h2", {}, `Work out this run, in ${rendered.title}`),
      listing(rendered.listing),
      h("p", { class: "t-dim" }, ...forms.flat()),
    );
    setChildren(
      this.prelude,
      rendered.prelude &&
        h(
          "details",
          { open: true },
          h("summary", {}, "The prelude, which has run before it"),
          h("pre", {}, rendered.prelude),
        ),
    );
    setChildren(
      this.actions,
      button("Check", () => this.check(), { class: "primary" }),
      !isSet && button("Step through", () => this.callbacks.openRun(draft)),
      field(form.name, setName, { "aria-label": "Your name", placeholder: "Your name", class: "grows" }),
    );
  }

  private save() {
    this.isStandIn = false;
    if (this.sheet) this.sheets.change(this.sheet);
  }

  /** The marks were about the form as it was. They stay, so that they can be mended one by one, but fade. */
  private changed() {
    this.save();
    this.element.classList.add("changed");
    if (this.verdict.hasChildNodes())
      setChildren(this.verdict, h("p", { class: "t-dim" }, "The sheet has changed since it was checked."));
    void this.redraw();
  }

  private redraw = coalesced(async () => {
    const sheet = this.sheet;
    const rendered = sheet && (await this.core.ask("sheet", sheet).catch((error) => this.showError(error)));
    if (rendered && sheet === this.sheet) this.picturePane.show(rendered.picture);
  });

  private async check() {
    const sheet = this.sheet;
    if (!sheet) return;
    const checked = await this.core
      .ask("sheet", { ...sheet, check: sheet.isSet ? "hideAnswers" : "showAnswers" })
      .catch((error) => this.showError(error));
    if (checked?.verdict && sheet === this.sheet) this.showVerdict(checked.verdict);
  }

  private showVerdict({ isRight, summary, marks, misreadings }: SheetFeedback) {
    this.element.classList.remove("changed");
    this.formEditor.mark(marks);
    const items = misreadings.map((name) => misreadingItem(this.catalogue, name, this.callbacks.playLesson));
    setChildren(
      this.verdict,
      h(
        "div",
        { class: isRight ? "verdict right" : "verdict missed" },
        h("p", { class: "conclusion" }, isRight ? "The sheet is right." : `${summary}.`),
        isRight &&
          h(
            "p",
            {},
            "Write your name below, and then ",
            button("download it to hand in", () => this.download(), { class: "quiet" }),
          ),
        items.length > 0 && h("p", {}, "This is the very sheet that a misreading gives:"),
        items.length > 0 && h("ul", { class: "misreadings" }, ...items),
      ),
    );
    const first = this.formEditor.element.querySelector(".remark");
    first?.closest("details")?.setAttribute("open", "");
    first?.scrollIntoView({ block: "center" });
  }

  private async download() {
    const rendered = this.sheet && (await this.core.ask("sheet", this.sheet).catch((error) => this.showError(error)));
    const name = ["worksheet", ...(this.sheet?.form.name.slice(0, 60).match(/[\p{L}\p{N}]+/gu) ?? [])].join("-");
    if (rendered) download({ name: `${name}.txt`, text: rendered.text });
  }

  private async remove() {
    const detail = h("p", {}, "All that you have written on it goes. Your other sheets stay.");
    if (!(await askToConfirm("Delete this sheet?", "Delete", detail))) return;
    this.sheets.removeCurrent();
    this.sheet = undefined;
    await this.runAction(() => this.activate());
  }
}
