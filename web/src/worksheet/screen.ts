// Worksheet: a form for the frames, the store and the value of a run, and the diagram that the form describes.

import { type CoreClient, CoreError } from "../core/client.ts";
import type { Catalogue, RenderedSheet, SheetFeedback } from "../core/protocol.ts";
import { misreadingItem } from "../practice/scores.ts";
import { type Draft, StoredString, Worksheet } from "../storage/schemas.ts";
import { DocumentStore, inheritedValue } from "../storage/stores.ts";
import { coalesced } from "../ui/coalesced.ts";
import { button, field, h, option, setChildren } from "../ui/dom.ts";
import { download } from "../ui/files.ts";
import { icon, iconButtonAttributes } from "../ui/icons.ts";
import { PicturePane } from "../ui/picture-pane.ts";
import { briefReport, listing } from "../ui/text.ts";
import { programTitle } from "../ui/titles.ts";
import { FormEditor } from "./form-editor.ts";

type WorksheetCallbacks = {
  draft(): Draft;
  openRun(draft: Draft): void;
  playLesson(name: string): void;
  changed(): void;
};

const isSame = (one: Draft, other: Draft) => JSON.stringify(one) === JSON.stringify(other);

export class WorksheetScreen {
  private store = new DocumentStore("sheet", Worksheet);
  private storedId = inheritedValue("sheet", StoredString);
  private id?: string;
  private sheet?: Worksheet;
  private picker = h("select", { "aria-label": "Your sheets", class: "grows" });
  private task = h("div", { class: "task" });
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
    this.picker.onchange = () =>
      this.runAction(() => (this.picker.value ? this.open(this.picker.value) : this.start(callbacks.draft(), false)));
    const remove = button(icon("remove"), () => this.remove(), iconButtonAttributes("Delete this sheet"));
    const page = h("section", { class: "sheet card", "aria-label": "The sheet" }, this.task, this.formEditor.element);
    const stage = h("div", { class: "stage" }, this.picturePane.element, this.picturePane.zoomButtons);
    const drawing = h("div", { class: "drawing card" }, h("h2", {}, "Your diagram, as you have written it"), stage);
    const footer = h("div", { class: "sheet-foot" }, this.verdict, this.actions);
    this.element = h(
      "div",
      { class: "worksheet" },
      h("div", { class: "row sheets" }, this.picker, remove),
      page,
      footer,
      drawing,
    );
  }

  /** With no sheet yet, it makes one for the program in Run, or else for the first example. */
  async activate() {
    if (this.sheet) return;
    const id = [this.storedId.get() ?? "", ...this.store.all().map(([each]) => each)].find((each) =>
      this.store.load(each),
    );
    if (id) return this.runAction(() => this.open(id));
    await this.start(this.callbacks.draft(), false).catch(async (error) => {
      await this.start(this.catalogue.first, false);
      const explanation = h(
        "p",
        {},
        "This sheet is about an example, since none can be made for what is in Run's editor.",
      );
      setChildren(this.verdict, h("div", {}, explanation, briefReport(CoreError.of(error).report)));
    });
  }

  /** A blank sheet, unless there is one for this program already. */
  async start(draft: Draft, isSet: boolean) {
    const [id] = this.store.all().find(([, sheet]) => sheet.isSet === isSet && isSame(sheet.draft, draft)) ?? [];
    if (id) return this.open(id);
    await this.add({ draft, form: await this.core.ask("blankSheet", { draft }), isSet });
  }

  add(sheet: Worksheet) {
    return this.open(this.store.save(undefined, sheet));
  }

  private async runAction(work: () => Promise<void>) {
    this.callbacks.changed();
    await work().catch((error) => this.showError(error));
    this.listSheets();
  }

  private showError(error: unknown) {
    setChildren(this.verdict, briefReport(CoreError.of(error).report));
  }

  private async open(id: string) {
    const sheet = this.store.load(id);
    if (!sheet) return;
    const rendered = await this.core.ask("sheet", sheet);
    [this.id, this.sheet] = [id, sheet];
    this.storedId.set(id);
    this.listSheets();
    this.showTask(sheet, rendered);
    this.formEditor.show(sheet.form, rendered);
    this.picturePane.show(rendered.picture);
    this.picturePane.fit();
    setChildren(this.verdict);
  }

  private listSheets() {
    const own = this.store
      .all()
      .map(([id, { draft, isSet }]) => option(id, `${isSet ? "From a link: " : ""}${programTitle(draft.text)}`));
    setChildren(this.picker, ...own, option("", "A new sheet, for what is in Run's editor"));
    this.picker.value = this.id ?? "";
  }

  private showTask({ draft, form, isSet }: Worksheet, rendered: RenderedSheet) {
    const setName = (name: string) => {
      form.name = name;
      this.save();
    };
    const forms = [
      rendered.hasProcedures && ["A closure is written ", h("code", {}, "<proc (PARAMETER) in FRAME>"), ". "],
      rendered.hasStore && ["A location is written ", h("code", {}, "@NUMBER"), ". "],
    ];
    setChildren(
      this.task,
      h("h2", {}, `Work out this run, in ${rendered.title}`),
      listing(rendered.listing),
      h("p", { class: "t-dim" }, ...forms.flat()),
    );
    setChildren(
      this.actions,
      button("Check", () => this.check(), { class: "primary" }),
      button([icon("download"), "Download"], () => this.download()),
      !isSet && button("Step through", () => this.callbacks.openRun(draft)),
      field(form.name, setName, { "aria-label": "Your name", placeholder: "Your name", class: "grows" }),
    );
  }

  private save() {
    if (!this.sheet) return;
    this.id = this.store.save(this.id, this.sheet);
    this.storedId.set(this.id);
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
        items.length > 0 && h("p", {}, "This is the very sheet that a misreading gives:"),
        items.length > 0 && h("ul", { class: "misreadings" }, ...items),
      ),
    );
    const first = this.formEditor.element.querySelector(".remark");
    first?.closest("details")?.setAttribute("open", "");
    first?.scrollIntoView({ block: "nearest" });
  }

  private async download() {
    const rendered = this.sheet && (await this.core.ask("sheet", this.sheet).catch((error) => this.showError(error)));
    const name = ["worksheet", ...(this.sheet?.form.name.slice(0, 60).match(/[\p{L}\p{N}]+/gu) ?? [])].join("-");
    if (rendered) download({ name: `${name}.txt`, text: rendered.text });
  }

  private remove() {
    if (!this.id || !confirm("Delete this sheet, with all that you have written on it?")) return;
    this.store.remove(this.id);
    this.id = this.sheet = undefined;
    void this.runAction(() => this.activate());
  }
}
