// The panel of a view or a tool: its text, a guess for `compare` and `type`, and its downloads.

import { CoreClient, CoreError } from "../core/client.ts";
import type { PanelInfo, ToolRequest } from "../core/protocol.ts";
import type { Draft } from "../storage/schemas.ts";
import { button, columnsOf, field, form, h, setChildren } from "../ui/dom.ts";
import { download } from "../ui/files.ts";
import { icon } from "../ui/icons.ts";
import { StopButton } from "../ui/stop-button.ts";
import { briefReport, plainText, renderText } from "../ui/text.ts";

/** The picture of a longer program could not be read in a panel. */
const MAX_PICTURED_CHARS = 1500;

export class ToolPanel {
  private core = new CoreClient();
  private head = h("div", { class: "panel-head" });
  private text = h("pre");
  private extras = h("div");
  private report = h("div");
  private body = h("div", { class: "panel-body", tabindex: "0", role: "group", "aria-label": "Output" });
  private stopButton = new StopButton(this.core, () => this.body);
  private guess = field("", () => {}, { id: "guess", size: "12" });
  private panel?: PanelInfo;
  private draft?: Draft;
  /** The last request that was sent, whose reply is the only one to be shown. */
  private request?: ToolRequest;
  readonly element = h("div", { class: "tool" }, this.head, this.stopButton.element, this.body);

  /** These two are drawn by others, and stand in the place of the text of their views. */
  constructor(
    private equations: HTMLElement,
    private timeline: HTMLElement,
  ) {
    setChildren(this.body, this.extras, this.text, this.report);
    new ResizeObserver(() => {
      if (this.panel && this.request && this.body.clientWidth > 0)
        void this.show(this.panel, this.request.draft, this.request.step);
    }).observe(this.body);
  }

  async show(panel: PanelInfo, draft: Draft, step?: number) {
    // A long run must not leave the output of another tool, or of another program, in sight.
    const isOther = panel !== this.panel || draft !== this.draft;
    if (isOther) {
      for (const element of [this.extras, this.text, this.report]) setChildren(element);
    }
    if (panel !== this.panel) this.switchTo(panel);
    this.draft = draft;
    const request = {
      draft,
      panel: panel.name,
      format: "text",
      columns: columnsOf(this.text),
      guess: (panel.takesGuess && this.guess.value.trim()) || undefined,
      step: panel.takesStep ? step : undefined,
    };
    if (!isOther && JSON.stringify(request) === JSON.stringify(this.request)) return;
    this.request = request;
    const customBody = (panel.isSolving && this.equations) || (panel.isTimeline && this.timeline);
    if (customBody) {
      if (!customBody.isConnected) setChildren(this.extras, customBody);
      this.body.ariaBusy = "false";
      return;
    }
    this.body.ariaBusy = "true";
    this.core.stop();
    try {
      const { output, report } = await this.ask(request);
      const isPictured = panel.formats.includes("svg") && !panel.takesStep && draft.text.length < MAX_PICTURED_CHARS;
      const svg =
        isPictured && !report && plainText((await this.ask({ ...request, format: "svg", columns: undefined })).output);
      if (request !== this.request) return;
      const src = svg && `data:image/svg+xml,${encodeURIComponent(svg)}`;
      setChildren(this.extras, src && h("img", { src, alt: panel.summary }));
      setChildren(this.text, renderText(output));
      setChildren(this.report, report && briefReport(report));
      if (request.guess) this.body.scrollTop = this.body.scrollHeight;
    } catch (error) {
      if (request !== this.request) return;
      setChildren(this.text);
      setChildren(this.report, briefReport(CoreError.of(error).report));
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
  reset() {
    this.request = undefined;
    this.core.stop();
  }

  private ask(request: ToolRequest) {
    return this.stopButton.showDuring(this.core.ask("tool", request));
  }

  private switchTo(panel: PanelInfo) {
    this.panel = panel;
    this.guess.value = "";
    this.body.classList.toggle("holds-solving", panel.isSolving);
    const judge = () => this.request && this.show(panel, this.request.draft);
    const guess = [h("label", { for: "guess" }, "Your answer"), this.guess, h("button", {}, "Judge it")];
    const downloadButton = (format: string) =>
      button([icon("download"), format], () => this.download(format), {
        class: "quiet",
        "aria-label": `Download as ${format}`,
      });
    setChildren(
      this.head,
      panel.takesGuess ? form(judge, { class: "row" }, ...guess) : h("p", { class: "t-dim summary" }, panel.summary),
      h("div", { class: "row" }, ...panel.formats.map(downloadButton)),
    );
  }

  private async download(format: string) {
    if (!this.request) return;
    const request = { ...this.request, format, columns: undefined };
    try {
      const { output, report, ending } = await this.ask(request);
      if (plainText(output)) download({ name: `${request.panel}.${ending}`, text: plainText(output) });
      else setChildren(this.report, report && briefReport(report));
    } catch (error) {
      setChildren(this.report, briefReport(CoreError.of(error).report));
    }
  }
}
