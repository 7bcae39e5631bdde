// The panel of a view or a tool: its text, and its downloads. A view comes from the record of the one run.

import { CoreClient, CoreError } from "../core/client.ts";
import type { PanelInfo, PanelOutput, PanelRequest, Report, StyledText } from "../core/protocol.ts";
import type { Draft } from "../storage/schemas.ts";
import { button, type Child, columnsOf, field, form, h, setChildren } from "../ui/dom.ts";
import { download } from "../ui/files.ts";
import { icon } from "../ui/icons.ts";
import { StopButton } from "../ui/stop-button.ts";
import { briefReport, plainText, renderText } from "../ui/text.ts";
import type { Runner } from "./runner.ts";

/** The picture of a longer program could not be read in a panel. */
const MAX_PICTURED_CHARS = 1500;

/** What is to be shown. `stop` is the index of the stepper's. */
export type Subject = { panel: PanelInfo; draft: Draft; stop: number };

type ToolPanelCallbacks = {
  /** The user has given a guess, or has asked to see the answer. */
  revealed(): void;
  openTimeSlice(slice: string): void;
};

export const readsTheRecord = ({ kind }: PanelInfo) => ["picture", "timeline", "stop", "run"].includes(kind);

export class ToolPanel {
  private core = new CoreClient();
  private head = h("div", { class: "panel-head" });
  private text = h("pre");
  private extras = h("div");
  private report = h("div");
  private body = h("div", { class: "panel-body", tabindex: "0", role: "group", "aria-label": "Output" });
  private stopButton = new StopButton(this.core, () => this.body);
  private subject?: Subject;
  /** The panels that the user has asked for since the program last changed, each with any guess. */
  private allowed = new Map<PanelInfo, string | undefined>();
  /** It tells what is on the screen or on its way there, so that this is not asked for twice. */
  private shown?: { key: string };
  private wasStopped = false;
  readonly element = h("div", { class: "tool" }, this.head, this.stopButton.element, this.body);

  /** `customBodies` are drawn by others, and stand in the place of the text. */
  constructor(
    private runner: Runner,
    private customBodies: Partial<Record<PanelInfo["kind"], HTMLElement>>,
    private callbacks: ToolPanelCallbacks,
  ) {
    setChildren(this.body, this.extras, this.text, this.report);
    new ResizeObserver(() => {
      const { subject, shown, wasStopped } = this;
      if (subject && shown && !wasStopped && this.body.clientWidth > 0) void this.show(subject);
    }).observe(this.body);
  }

  waitsForAGuess(panel: PanelInfo) {
    return panel.takesGuess && !this.allowed.has(panel);
  }

  /** The panel may show its answer, and run the program to find it. */
  allow(panel: PanelInfo) {
    this.allowed.set(panel, this.allowed.get(panel));
  }

  /** The program has changed, so what is shown is out of date. */
  forget() {
    this.allowed.clear();
    this.reset();
    this.isStale = true;
  }

  /** Stops any work, and makes the next `show` begin anew. */
  reset() {
    this.shown = undefined;
    this.core.cancel();
  }

  stop() {
    this.core.stop();
  }

  async show(subject: Subject) {
    const { panel } = subject;
    const obstacle = this.obstacle(subject);
    const wanted = { panel: panel.name, format: "text", columns: columnsOf(this.text), guess: this.allowed.get(panel) };
    const shown = { key: JSON.stringify([obstacle ?? wanted, panel.name, panel.kind === "stop" && subject.stop]) };
    const isNew = this.shown === undefined;
    if (panel !== this.subject?.panel) this.showHead(panel);
    this.subject = subject;
    this.isStale = false;
    for (const each of this.head.querySelectorAll("button")) each.disabled = obstacle !== undefined;
    if (shown.key === this.shown?.key) return;
    [this.shown, this.wasStopped] = [shown, false];
    this.core.cancel();
    const customBody = this.customBodies[panel.kind];
    if (customBody) return this.fill(customBody);
    if (obstacle) return this.fill(this.explain(obstacle, subject));
    // A long wait must not leave the output of another tool, or of another program, in sight.
    if (isNew) this.fill(undefined);
    this.body.ariaBusy = "true";
    const { output, report } = await this.ask(subject, wanted);
    const picture = !report && shown === this.shown && (await this.scopesPicture(subject));
    if (shown !== this.shown) return;
    this.wasStopped = report?.kind === "stopped";
    this.fill(picture || this.offerTimeSlices(output), output, report);
    if (wanted.guess && isNew) this.body.scrollTop = this.body.scrollHeight;
  }

  async download(subject: Subject, format: string) {
    const wanted = { panel: subject.panel.name, format, guess: this.allowed.get(subject.panel) };
    const { output, report, ending } = await this.ask(subject, wanted);
    if (plainText(output)) download({ name: `${wanted.panel}.${ending}`, text: plainText(output) });
    else setChildren(this.report, report && briefReport(report));
  }

  private set isStale(isStale: boolean) {
    this.element.classList.toggle("stale", isStale);
    if (isStale) for (const each of this.head.querySelectorAll("button")) each.disabled = true;
  }

  /** Why the panel has no text yet. */
  private obstacle({ panel }: Subject) {
    const { run, wasStopped } = this.runner;
    if (readsTheRecord(panel)) return run?.isGoing ? "going" : run ? undefined : "no run";
    if (this.allowed.has(panel)) return undefined;
    if (panel.takesGuess) return "guess";
    // With no stops, it was an entry before the program that did not end.
    return wasStopped && (panel.kind === "otherRuns" || !run?.summary?.stops) ? "stopped" : undefined;
  }

  private explain(obstacle: NonNullable<ReturnType<ToolPanel["obstacle"]>>, subject: Subject) {
    const card = (sentence: string, ...rest: Child[]) => h("div", { class: "asking" }, h("p", {}, sentence), ...rest);
    switch (obstacle) {
      case "no run":
        return card("Type a program, and press Run.");
      case "going":
        return card("The run is still going. This shows it once it has ended, or once you press Stop.");
      case "stopped":
        return card(
          "You stopped the run. To fill this tab, the program must run again.",
          button("Run it again", () => this.reveal(subject)),
        );
      case "guess":
        return card(
          subject.panel.isAboutTypes ? "What is the type of this program?" : "What is the value of this program?",
          ...this.guessForm(subject),
        );
    }
  }

  private guessForm(subject: Subject) {
    const guess = field("", () => {}, { "aria-label": "Your answer", placeholder: "Your answer, or: error" });
    const complaint = h("div", { "aria-live": "polite" });
    const judge = async () => {
      const [typed, shown] = [guess.value.trim(), this.shown];
      if (!typed) return;
      // A guess that cannot be read gives nothing away. It is tried on a program that is quick to judge.
      const trial = { ...subject, draft: { ...subject.draft, text: "0" } };
      const { report } = await this.ask(trial, { panel: subject.panel.name, format: "text", guess: typed });
      if (shown !== this.shown) return;
      if (report) setChildren(complaint, briefReport(report));
      else this.reveal(subject, typed);
    };
    const buttons = [
      h("button", { class: "primary" }, "Judge it"),
      button("Show the answer", () => this.reveal(subject)),
    ];
    return [form(judge, { class: "row" }, guess, ...buttons), complaint];
  }

  private reveal({ panel }: Subject, guess?: string) {
    this.allowed.set(panel, guess);
    this.reset();
    this.body.focus({ preventScroll: true });
    this.callbacks.revealed();
  }

  private async ask({ panel, draft, stop }: Subject, wanted: PanelRequest): Promise<PanelOutput> {
    const failure = (report: Report | null) => ({ output: [], report, ending: "" });
    const outcome = this.runner.run?.summary?.report ?? null;
    try {
      if (!readsTheRecord(panel)) return await this.stopButton.showDuring(this.core.ask("tool", { wanted, draft }));
      if (!this.runner.hasRecord) return failure(outcome);
      const reply = await this.runner.ask("view", { wanted, index: stop });
      // The record of a start does not know what ended the whole run.
      return reply.report?.kind === "stopped" ? { ...reply, report: outcome } : reply;
    } catch (error) {
      return failure(CoreError.of(error).report);
    }
  }

  private async scopesPicture(subject: Subject) {
    const { panel, draft } = subject;
    if (readsTheRecord(panel) || !panel.formats.includes("svg") || draft.text.length >= MAX_PICTURED_CHARS) return;
    const svg = plainText((await this.ask(subject, { panel: panel.name, format: "svg" })).output);
    return svg && h("img", { src: `data:image/svg+xml,${encodeURIComponent(svg)}`, alt: panel.summary });
  }

  private offerTimeSlices(output: StyledText) {
    const hasSlices = output.some(([name]) => name === "timeSlice");
    return hasSlices && h("p", { class: "offer" }, "Press a time slice to open its run in the timeline.");
  }

  private fill(extra: Child, output: StyledText = [], report: Report | null = null) {
    if (extra !== this.extras.firstChild) setChildren(this.extras, extra);
    setChildren(this.text, renderText(output));
    for (const slice of this.text.querySelectorAll(".t-timeSlice")) {
      const number = slice.textContent;
      slice.replaceWith(
        button(number, () => this.callbacks.openTimeSlice(number), { "aria-label": `Time slice ${number}` }),
      );
    }
    setChildren(this.report, report && briefReport(report));
    this.body.ariaBusy = "false";
  }

  private showHead(panel: PanelInfo) {
    this.body.classList.toggle("holds-solving", panel.kind === "solving");
    const downloadButton = (format: string) =>
      button([icon("download"), format], () => this.subject && this.download(this.subject, format), {
        class: "quiet",
        "aria-label": `Download as ${format}`,
      });
    setChildren(
      this.head,
      h("p", { class: "t-dim summary" }, panel.summary),
      h("div", { class: "row" }, ...panel.formats.map(downloadButton)),
    );
  }
}
