// The panel of a view or a tool: its text, a guess for `compare` and `type`, and its downloads.

import { Core, Failure } from "../core/client.ts";
import type { Panel, ToolOrder } from "../core/protocol.ts";
import type { Draft } from "../storage/schemas.ts";
import { button, columnsOf, field, fill, form, h } from "../ui/dom.ts";
import { download } from "../ui/files.ts";
import { icon } from "../ui/icons.ts";
import { Stopper } from "../ui/stop-button.ts";
import { briefReport, marked, plain } from "../ui/text.ts";

/** The picture of a longer program could not be read in a panel. */
const LONGEST_PICTURED = 1500;

export class ToolPanel {
  private core = new Core();
  private head = h("div", { class: "panel-head" });
  private text = h("pre");
  private extras = h("div");
  private report = h("div");
  private body = h("div", { class: "panel-body", tabindex: "0", role: "group", "aria-label": "Output" });
  private stopper = new Stopper(this.core, () => this.body);
  private guess = field("", () => {}, { id: "guess", size: "12" });
  private panel?: Panel;
  private draft?: Draft;
  /** The last order that was sent, whose reply is the only one to be shown. */
  private order?: ToolOrder;
  readonly element = h("div", { class: "tool" }, this.head, this.stopper.element, this.body);

  /** These two are drawn by others, and stand in the place of the text of their views. */
  constructor(
    private solving: HTMLElement,
    private timeline: HTMLElement,
  ) {
    fill(this.body, this.extras, this.text, this.report);
    new ResizeObserver(() => {
      if (this.panel && this.order && this.body.clientWidth > 0)
        void this.show(this.panel, this.order.draft, this.order.step);
    }).observe(this.body);
  }

  async show(panel: Panel, draft: Draft, step?: number) {
    // A long run must not leave the output of another tool, or of another program, in sight.
    const isOther = panel !== this.panel || draft !== this.draft;
    if (isOther) {
      for (const element of [this.extras, this.text, this.report]) fill(element);
    }
    if (panel !== this.panel) this.turnTo(panel);
    this.draft = draft;
    const order = {
      draft,
      panel: panel.name,
      format: "text",
      columns: columnsOf(this.text),
      guess: (panel.takesGuess && this.guess.value.trim()) || undefined,
      step: panel.takesStep ? step : undefined,
    };
    if (!isOther && JSON.stringify(order) === JSON.stringify(this.order)) return;
    this.order = order;
    const drawn = (panel.isSolving && this.solving) || (panel.isTimeline && this.timeline);
    if (drawn) {
      if (!drawn.isConnected) fill(this.extras, drawn);
      this.body.ariaBusy = "false";
      return;
    }
    this.body.ariaBusy = "true";
    this.core.stop();
    try {
      const { output, report } = await this.ask(order);
      const isPictured = panel.formats.includes("svg") && !panel.takesStep && draft.text.length < LONGEST_PICTURED;
      const svg =
        isPictured && !report && plain((await this.ask({ ...order, format: "svg", columns: undefined })).output);
      if (order !== this.order) return;
      const src = svg && `data:image/svg+xml,${encodeURIComponent(svg)}`;
      fill(this.extras, src && h("img", { src, alt: panel.summary }));
      fill(this.text, marked(output));
      fill(this.report, report && briefReport(report));
      if (order.guess) this.body.scrollTop = this.body.scrollHeight;
    } catch (error) {
      if (order !== this.order) return;
      fill(this.text);
      fill(this.report, briefReport(Failure.of(error).report));
    }
    this.body.ariaBusy = "false";
  }

  /** What it shows is about a program that has since been changed, or no longer is. */
  set isStale(isStale: boolean) {
    this.element.classList.toggle("stale", isStale);
    for (const control of this.head.querySelectorAll("button")) control.disabled = isStale;
  }

  stop() {
    this.core.stop();
  }

  /** Stops any work, and makes the next `show` begin anew. */
  leave() {
    this.order = undefined;
    this.core.stop();
  }

  private ask(order: ToolOrder) {
    return this.stopper.during(this.core.ask("tool", order));
  }

  private turnTo(panel: Panel) {
    this.panel = panel;
    this.guess.value = "";
    this.body.classList.toggle("holds-solving", panel.isSolving);
    const judge = () => this.order && this.show(panel, this.order.draft);
    const guess = [h("label", { for: "guess" }, "Your answer"), this.guess, h("button", {}, "Judge it")];
    const downloader = (format: string) =>
      button([icon("download"), format], () => this.download(format), {
        class: "quiet",
        "aria-label": `Download as ${format}`,
      });
    fill(
      this.head,
      panel.takesGuess ? form(judge, { class: "row" }, ...guess) : h("p", { class: "t-dim summary" }, panel.summary),
      h("div", { class: "row" }, ...panel.formats.map(downloader)),
    );
  }

  private async download(format: string) {
    if (!this.order) return;
    const order = { ...this.order, format, columns: undefined };
    try {
      const { output, report, ending } = await this.ask(order);
      if (plain(output)) download({ name: `${order.panel}.${ending}`, text: plain(output) });
      else fill(this.report, report && briefReport(report));
    } catch (error) {
      fill(this.report, briefReport(Failure.of(error).report));
    }
  }
}
