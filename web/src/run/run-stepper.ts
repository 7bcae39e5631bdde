// The run of the program in the editor, and the stop of it that is on the screen.

import { CoreClient, CoreError } from "../core/client.ts";
import type { RunSummary } from "../core/protocol.ts";
import { type Draft, StoredIndex } from "../storage/schemas.ts";
import { tabValue } from "../storage/stores.ts";
import { coalesced } from "../ui/coalesced.ts";
import { h } from "../ui/dom.ts";
import { notify } from "../ui/notice.ts";
import { PicturePane } from "../ui/picture-pane.ts";
import { StopButton } from "../ui/stop-button.ts";
import { count } from "../ui/text.ts";
import type { Editor } from "./editor.ts";
import type { OutcomePanel } from "./outcome-panel.ts";
import { StepControls, type StepMove, type StopList } from "./step-controls.ts";
import { TimelinePanel } from "./timeline.ts";

/** A step's beginning, or so many stops `later`. */
export type StepPosition = { step: number; later?: number };
/** Where to stand in a new run. */
export type StartPosition = "first" | "last" | "as before" | StepPosition;

type RunStepperCallbacks = { requestRun(start: StartPosition): void; moved(): void; runButton(): HTMLElement };

function counterText({ steps, stops, isCut }: StopList, at: number) {
  const step = steps.findLastIndex(({ stop }) => stop <= at) + 1;
  const when = steps[step - 1]?.stop === at ? "step" : at + 1 === stops ? "end, step" : "after step";
  return step > 0 ? `${when} ${step} of ${steps.length}${isCut ? " recorded" : ""}` : "";
}

export class RunStepper {
  private core = new CoreClient();
  private stored = tabValue("stop", StoredIndex);
  private picturePane = new PicturePane("Environment diagram", () => this.draw());
  /** That of the run which is being made or shown. An edit clears it. */
  private draft?: Draft;
  private run?: RunSummary;
  private at = 0;
  readonly controls = new StepControls((move) => this.go(move), {
    slider: "Stop of the run",
    hasJumps: true,
    counterText,
  });
  readonly timeline = new TimelinePanel((stop) => this.go(() => stop));
  readonly stopButton = new StopButton(this.core, () => this.callbacks.runButton());
  readonly element = h("div", { class: "stage" }, this.picturePane.element, this.picturePane.zoomButtons);

  constructor(
    private editor: Editor,
    private outcomePanel: OutcomePanel,
    private callbacks: RunStepperCallbacks,
  ) {}

  get hasRun() {
    return this.draft !== undefined;
  }

  /** Where the stepper stands, unless the run is at its end. */
  get position(): StepPosition | undefined {
    if (!this.run || this.at + 1 >= this.run.stops) return undefined;
    const index = this.run.steps.findLastIndex(({ stop }) => stop <= this.at);
    return { step: index + 1, later: this.at - (this.run.steps[index]?.stop ?? 0) };
  }

  /** The picture is of no use any more, not even to compare with. */
  clear() {
    this.discard();
    this.picturePane.show(undefined);
  }

  discard() {
    if (!this.run) this.core.stop();
    this.draft = this.run = undefined;
    this.element.classList.add("stale", "changed");
    this.editor.markCurrentExpression();
    this.controls.show(undefined, 0);
  }

  async start(given: Draft, start: StartPosition) {
    this.discard();
    // Two runs of one draft must be told apart.
    const draft = { ...given };
    this.draft = draft;
    this.outcomePanel.showMessage("Running…");
    this.editor.underline(null);
    this.editor.fitFontSize();
    this.element.classList.remove("changed");
    const run = await this.stopButton.showDuring(this.core.ask("run", { draft })).catch((error): RunSummary => {
      return { value: null, report: CoreError.of(error).report, output: [], steps: [], stops: 0 };
    });
    if (draft !== this.draft) return;
    this.run = run;
    this.picturePane.fit();
    if (run.stops > 0) return this.moveTo(this.indexOf(run, start));
    this.picturePane.show(undefined);
    this.showTimeline();
    this.controls.show(run, 0);
    this.outcomePanel.showOutcome(run, draft);
    this.editor.underline(run.report);
  }

  private indexOf(run: RunSummary, start: StartPosition) {
    const last = run.stops - 1;
    if (typeof start === "string")
      return { first: 0, last, "as before": Math.min(this.stored.get() ?? last, last) }[start];
    const step = run.steps[start.step - 1];
    if (!step)
      notify(`There is no step ${start.step}: the record has ${count(run.steps.length, "step")}. This is the first.`);
    return step ? Math.min(step.stop + (start.later ?? 0), last) : 0;
  }

  private go(move: StepMove) {
    if (!this.draft) return this.callbacks.requestRun("first");
    const to = this.run && move(this.run, this.at);
    if (this.run && to !== undefined && to >= 0 && to < this.run.stops) void this.moveTo(to);
  }

  private moveTo(index: number) {
    this.at = index;
    this.stored.set(index + 1 === this.run?.stops ? null : index);
    this.controls.show(this.run, index);
    this.callbacks.moved();
    this.showTimeline();
    return this.draw();
  }

  showTimeline() {
    if (this.run) this.timeline.show(this.run.timeline, this.at);
  }

  private draw = coalesced(async () => {
    const { run, draft, at } = this;
    if (!run?.stops || !draft) return;
    try {
      const stop = await this.core.ask("renderStop", { index: at, ...this.picturePane.availableSize() });
      if (run !== this.run) return;
      const isLast = at + 1 === run.stops;
      this.picturePane.show(stop.picture);
      this.element.classList.remove("stale");
      this.element.classList.toggle("over", isLast && run.value !== null);
      this.outcomePanel.showStop(stop, run, isLast, draft);
      this.editor.markCurrentExpression(isLast && run.value !== null ? undefined : stop.place);
      this.editor.underline(isLast ? run.report : null);
    } catch (error) {
      if (run === this.run) this.outcomePanel.showOutcome({ ...run, report: CoreError.of(error).report }, draft);
    }
  });
}
