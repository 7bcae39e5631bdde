// Worksheet: a form for the frames, the store and the value of a run, and the diagram that the form describes.

import { type Core, Failure } from "../core/client.ts";
import type { Catalogue, Sheet, Verdict } from "../core/protocol.ts";
import { misreadingItem } from "../practice/scores.ts";
import { type Draft, Word, Worksheet } from "../storage/schemas.ts";
import { inherited, Shelf } from "../storage/stores.ts";
import { button, field, fill, h, option } from "../ui/dom.ts";
import { download } from "../ui/files.ts";
import { icon, named } from "../ui/icons.ts";
import { Canvas } from "../ui/picture-pane.ts";
import { coalesced } from "../ui/stop-button.ts";
import { briefReport, listing, titleOf } from "../ui/text.ts";
import { Fields } from "./form-editor.ts";

type Listener = { draft(): Draft; openRun(draft: Draft): void; playLesson(name: string): void; changed(): void };

const isSame = (one: Draft, other: Draft) => JSON.stringify(one) === JSON.stringify(other);

export class WorksheetPlace {
  private shelf = new Shelf("sheet", Worksheet);
  private storedId = inherited("sheet", Word);
  private id?: string;
  private sheet?: Worksheet;
  private picker = h("select", { "aria-label": "Your sheets", class: "grows" });
  private task = h("div", { class: "task" });
  private fields = new Fields(() => this.changed());
  private canvas = new Canvas("Your diagram");
  private verdict = h("div", { class: "sheet-verdict", "aria-live": "polite" });
  private actions = h("div", { class: "row" });
  readonly element: HTMLElement;

  constructor(
    private core: Core,
    private catalogue: Catalogue,
    private listener: Listener,
  ) {
    this.picker.onchange = () =>
      this.attempt(() => (this.picker.value ? this.open(this.picker.value) : this.start(listener.draft(), false)));
    const remove = button(icon("remove"), () => this.remove(), named("Delete this sheet"));
    const page = h("section", { class: "sheet card", "aria-label": "The sheet" }, this.task, this.fields.element);
    const stage = h("div", { class: "stage" }, this.canvas.element, this.canvas.controls);
    const drawing = h("div", { class: "drawing card" }, h("h2", {}, "Your diagram, as you have written it"), stage);
    const foot = h("div", { class: "sheet-foot" }, this.verdict, this.actions);
    this.element = h(
      "div",
      { class: "worksheet" },
      h("div", { class: "row sheets" }, this.picker, remove),
      page,
      foot,
      drawing,
    );
  }

  /** With no sheet yet, it makes one for the program in Run, or else for the first example. */
  async appear() {
    if (this.sheet) return;
    const id = [this.storedId.get() ?? "", ...this.shelf.all().map(([each]) => each)].find((each) =>
      this.shelf.take(each),
    );
    if (id) return this.attempt(() => this.open(id));
    await this.start(this.listener.draft(), false).catch(async (error) => {
      await this.start(this.catalogue.first, false);
      const why = h("p", {}, "This sheet is about an example, since none can be made for what is in Run's editor.");
      fill(this.verdict, h("div", {}, why, briefReport(Failure.of(error).report)));
    });
  }

  /** A blank sheet, unless there is one for this program already. */
  async start(draft: Draft, isSet: boolean) {
    const [id] = this.shelf.all().find(([, sheet]) => sheet.isSet === isSet && isSame(sheet.draft, draft)) ?? [];
    if (id) return this.open(id);
    await this.add({ draft, form: await this.core.ask("blankSheet", { draft }), isSet });
  }

  add(sheet: Worksheet) {
    return this.open(this.shelf.put(undefined, sheet));
  }

  private async attempt(work: () => Promise<void>) {
    this.listener.changed();
    await work().catch((error) => this.fail(error));
    this.listSheets();
  }

  private fail(error: unknown) {
    fill(this.verdict, briefReport(Failure.of(error).report));
  }

  private async open(id: string) {
    const sheet = this.shelf.take(id);
    if (!sheet) return;
    const shown = await this.core.ask("sheet", sheet);
    [this.id, this.sheet] = [id, sheet];
    this.storedId.set(id);
    this.listSheets();
    this.showTask(sheet, shown);
    this.fields.show(sheet.form, shown);
    this.canvas.show(shown.picture);
    this.canvas.fit();
    fill(this.verdict);
  }

  private listSheets() {
    const own = this.shelf
      .all()
      .map(([id, { draft, isSet }]) => option(id, `${isSet ? "From a link: " : ""}${titleOf(draft.text)}`));
    fill(this.picker, ...own, option("", "A new sheet, for what is in Run's editor"));
    this.picker.value = this.id ?? "";
  }

  private showTask({ draft, form, isSet }: Worksheet, shown: Sheet) {
    const setName = (name: string) => {
      form.name = name;
      this.save();
    };
    const forms = [
      shown.hasProcedures && ["A closure is written ", h("code", {}, "<proc (PARAMETER) in FRAME>"), ". "],
      shown.hasStore && ["A location is written ", h("code", {}, "@NUMBER"), ". "],
    ];
    fill(
      this.task,
      h("h2", {}, `Work out this run, in ${shown.title}`),
      listing(shown.listing),
      h("p", { class: "t-dim" }, ...forms.flat()),
    );
    fill(
      this.actions,
      button("Check", () => this.check(), { class: "primary" }),
      button([icon("download"), "Download"], () => this.download()),
      !isSet && button("Step through", () => this.listener.openRun(draft)),
      field(form.name, setName, { "aria-label": "Your name", placeholder: "Your name", class: "grows" }),
    );
  }

  private save() {
    if (!this.sheet) return;
    this.id = this.shelf.put(this.id, this.sheet);
    this.storedId.set(this.id);
  }

  /** The marks were about the form as it was. They stay, so that they can be mended one by one, but fade. */
  private changed() {
    this.save();
    this.element.classList.add("changed");
    if (this.verdict.hasChildNodes())
      fill(this.verdict, h("p", { class: "t-dim" }, "The sheet has changed since it was checked."));
    void this.redraw();
  }

  private redraw = coalesced(async () => {
    const sheet = this.sheet;
    const shown = sheet && (await this.core.ask("sheet", sheet).catch((error) => this.fail(error)));
    if (shown && sheet === this.sheet) this.canvas.show(shown.picture);
  });

  private async check() {
    const sheet = this.sheet;
    if (!sheet) return;
    const checked = await this.core
      .ask("sheet", { ...sheet, check: sheet.isSet ? "discreetly" : "openly" })
      .catch((error) => this.fail(error));
    if (checked?.verdict && sheet === this.sheet) this.showVerdict(checked.verdict);
  }

  private showVerdict({ isRight, summary, marks, misreadings }: Verdict) {
    this.element.classList.remove("changed");
    this.fields.mark(marks);
    const items = misreadings.map((name) => misreadingItem(this.catalogue, name, this.listener.playLesson));
    fill(
      this.verdict,
      h(
        "div",
        { class: isRight ? "verdict right" : "verdict missed" },
        h("p", { class: "said" }, isRight ? "The sheet is right." : `${summary}.`),
        items.length > 0 && h("p", {}, "This is the very sheet that a misreading gives:"),
        items.length > 0 && h("ul", { class: "misreadings" }, ...items),
      ),
    );
    const first = this.fields.element.querySelector(".remark");
    first?.closest("details")?.setAttribute("open", "");
    first?.scrollIntoView({ block: "nearest" });
  }

  private async download() {
    const shown = this.sheet && (await this.core.ask("sheet", this.sheet).catch((error) => this.fail(error)));
    const name = ["worksheet", ...(this.sheet?.form.name.slice(0, 60).match(/[\p{L}\p{N}]+/gu) ?? [])].join("-");
    if (shown) download({ name: `${name}.txt`, text: shown.text });
  }

  private remove() {
    if (!this.id || !confirm("Delete this sheet, with all that you have written on it?")) return;
    this.shelf.remove(this.id);
    this.id = this.sheet = undefined;
    void this.attempt(() => this.appear());
  }
}
