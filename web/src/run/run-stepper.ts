// The stop of the run that is on the screen: its picture, its sentence, and its place in the editor.

import { CoreError } from "../core/client.ts";
import type { RunSummary } from "../core/protocol.ts";
import { StoredIndex } from "../storage/schemas.ts";
import { tabValue } from "../storage/stores.ts";
import { coalesced } from "../ui/coalesced.ts";
import { button, h } from "../ui/dom.ts";
import { icon, iconButtonAttributes } from "../ui/icons.ts";
import { notify } from "../ui/notice.ts";
import { PicturePane } from "../ui/picture-pane.ts";
import { count } from "../ui/text.ts";
import type { Editor } from "./editor.ts";
import type { OutcomePanel } from "./outcome-panel.ts";
import type { Runner } from "./runner.ts";
import { StepControls, type StepMove, type StopList } from "./step-controls.ts";
import { TimelinePanel } from "./timeline.ts";

/** A step's beginning, or so many stops `later`. */
export type StepPosition = { step: number; later?: number };
/** Where to stand in a new run. */
export type StartPosition = "first" | "last" | "as before" | StepPosition;

type RunStepperCallbacks = { requestRun(): void; moved(): void; downloadPicture(): void };

function counted(when: string, step: number, { steps, isCut }: StopList) {
  const [number, all] = [step, steps.length].map((each) => each.toLocaleString("en"));
  return `${when} ${number} of ${all}${isCut ? " recorded" : ""}`;
}

function counterText(stopList: StopList, at: number) {
  const { steps, stops, isCut } = stopList;
  const step = steps.findLastIndex(({ stop }) => stop <= at) + 1;
  const when = steps[step - 1]?.stop === at ? "step" : at + 1 === stops && !isCut ? "end, step" : "after step";
  return step > 0 ? counted(when, step, stopList) : "";
}

export class RunStepper {
  private stored = tabValue("stop", StoredIndex);
  private picturePane = new PicturePane("Environment diagram", () => this.draw());
  private download = button(
    icon("download"),
    () => this.callbacks.downloadPicture(),
    iconButtonAttributes("Download this picture"),
  );
  /** It holds for a longer record too, until the user moves. */
  private start?: Exclude<StartPosition, "as before"> | number;
  /** The index of the stop. */
  at = 0;
  readonly controls = new StepControls((move) => this.go(move), {
    slider: "Stop of the run",
    hasJumps: true,
    counterText,
    longestText: (stopList) => counted("after step", stopList.steps.length, stopList),
  });
  readonly timeline = new TimelinePanel((stop) => this.go(() => stop));
  readonly element = h("div", { class: "stage" }, this.picturePane.element, this.picturePane.zoomButtons);

  constructor(
    private runner: Runner,
    private editor: Editor,
    private outcomePanel: OutcomePanel,
    private callbacks: RunStepperCallbacks,
  ) {
    this.picturePane.zoomButtons.prepend(this.download);
  }

  private get summary() {
    return this.runner.run?.summary;
  }

  /** Where the stepper stands, unless the run is at its end. */
  get position(): StepPosition | undefined {
    const { summary, at } = this;
    if (!summary || at + 1 >= summary.stops) return undefined;
    const index = summary.steps.findLastIndex(({ stop }) => stop <= at);
    return { step: index + 1, later: at - (summary.steps[index]?.stop ?? 0) };
  }

  /** The picture is of no use any more, not even to compare with. */
  clearPicture() {
    this.picturePane.show(undefined);
  }

  /** Says where the next `show` is to stand. */
  standAt(start: StartPosition) {
    this.start = start === "as before" ? (this.stored.get() ?? "last") : start;
    this.picturePane.fit();
  }

  /** Shows the runner's run as it now is. */
  show() {
    const { run } = this.runner;
    const summary = run?.summary;
    this.element.classList.toggle("changed", !run);
    this.element.classList.toggle("empty", summary?.stops === 0 && !run?.isGoing);
    this.download.disabled = !summary?.stops || run?.isGoing === true;
    if (summary?.stops) return this.moveTo(summary, Math.min(this.startIndex(summary), summary.stops - 1));
    this.element.classList.add("stale");
    this.editor.markCurrentExpression();
    this.controls.show(summary, 0);
    if (!run) return;
    this.timeline.show(null, 0);
    const hasOutcome = summary && !run.isGoing;
    this.editor.underline(hasOutcome ? summary.report : null);
    if (!hasOutcome) return this.outcomePanel.showRunning();
    this.clearPicture();
    this.outcomePanel.showOutcome(summary, run.draft);
  }

  showTimeline() {
    if (this.summary) this.timeline.show(this.summary.timeline, this.at);
  }

  private startIndex({ steps, stops }: RunSummary) {
    const start = this.start ?? this.at;
    if (typeof start === "number") return start;
    if (typeof start === "string") return start === "first" ? 0 : stops - 1;
    const step = steps[start.step - 1];
    if (!step && !this.runner.run?.isGoing)
      notify(`There is no step ${start.step}: the record has ${count(steps.length, "step")}. This is the first.`);
    return step ? step.stop + (start.later ?? 0) : 0;
  }

  private go(move: StepMove) {
    if (!this.runner.run) return this.callbacks.requestRun();
    const summary = this.summary;
    const to = summary && move(summary, this.at);
    if (!summary || to === undefined || to < 0 || to >= summary.stops) return;
    this.start = undefined;
    this.moveTo(summary, to);
    this.callbacks.moved();
  }

  private moveTo(summary: RunSummary, index: number) {
    this.at = index;
    this.stored.set(index + 1 === summary.stops ? null : index);
    this.controls.show(summary, index);
    this.showTimeline();
    void this.draw();
  }

  private draw = coalesced(async () => {
    const { runner, summary, at } = this;
    const run = runner.run;
    if (!run || !summary?.stops) return;
    try {
      const stop = await runner.ask("renderStop", { index: at, ...this.picturePane.availableSize() });
      if (summary !== this.summary) return;
      const isLast = at + 1 === summary.stops;
      const isOver = isLast && summary.value !== null;
      this.picturePane.show(stop.picture);
      this.element.classList.remove("stale");
      this.element.classList.toggle("over", isOver);
      this.outcomePanel.showStop(stop, { ...run, summary }, isLast);
      this.editor.markCurrentExpression((!isOver && stop.place) || undefined);
      // The program may stand below some definitions.
      if (isOver && stop.place && !this.editor.hasFocus) this.editor.reveal(stop.place);
      this.editor.underline(isLast && !run.isGoing ? summary.report : null);
    } catch (error) {
      if (summary === this.summary)
        this.outcomePanel.showOutcome({ ...summary, report: CoreError.of(error).report }, run.draft);
    }
  });
}
