// The run of the program in the editor, and the stop of it that is on the screen.

import { Core, Failure } from "../core/client.ts";
import type { Run } from "../core/protocol.ts";
import { type Draft, Index } from "../storage/schemas.ts";
import { ofThisTab } from "../storage/stores.ts";
import { h } from "../ui/dom.ts";
import { notify } from "../ui/notice.ts";
import { Canvas } from "../ui/picture-pane.ts";
import { coalesced, Stopper } from "../ui/stop-button.ts";
import { count } from "../ui/text.ts";
import type { Commentary } from "./commentary.ts";
import type { Editor } from "./editor.ts";
import { type Move, type Track, Transport } from "./step-controls.ts";
import { TimelinePanel } from "./timeline.ts";

/** A step's beginning, or so many stops `later`. */
export type Position = { step: number; later?: number };
/** Where to stand in a new run. */
export type Start = "first" | "last" | "as before" | Position;

type Listener = { wantsARun(start: Start): void; moved(): void; runButton(): HTMLElement };

function counted({ steps, stops, isCut }: Track, at: number) {
  const step = steps.findLastIndex(({ stop }) => stop <= at) + 1;
  const when = steps[step - 1]?.stop === at ? "step" : at + 1 === stops ? "end, step" : "after step";
  return step > 0 ? `${when} ${step} of ${steps.length}${isCut ? " recorded" : ""}` : "";
}

export class Stepper {
  private core = new Core();
  private stored = ofThisTab("stop", Index);
  private canvas = new Canvas("Environment diagram", () => this.draw());
  /** That of the run which is being made or shown. An edit clears it. */
  private draft?: Draft;
  private run?: Run;
  private at = 0;
  readonly transport = new Transport((move) => this.go(move), {
    slider: "Stop of the run",
    hasJumps: true,
    count: counted,
  });
  readonly timeline = new TimelinePanel((stop) => this.go(() => stop));
  readonly stopper = new Stopper(this.core, () => this.listener.runButton());
  readonly element = h("div", { class: "stage" }, this.canvas.element, this.canvas.controls);

  constructor(
    private editor: Editor,
    private commentary: Commentary,
    private listener: Listener,
  ) {}

  get hasARun() {
    return this.draft !== undefined;
  }

  /** Where the stepper stands, unless the run is at its end. */
  get position(): Position | undefined {
    if (!this.run || this.at + 1 >= this.run.stops) return undefined;
    const index = this.run.steps.findLastIndex(({ stop }) => stop <= this.at);
    return { step: index + 1, later: this.at - (this.run.steps[index]?.stop ?? 0) };
  }

  /** The picture is of no use any more, not even to compare with. */
  clear() {
    this.forget();
    this.canvas.show(undefined);
  }

  forget() {
    if (!this.run) this.core.stop();
    this.draft = this.run = undefined;
    this.element.classList.add("stale", "changed");
    this.editor.markCurrent();
    this.transport.show(undefined, 0);
  }

  async start(given: Draft, start: Start) {
    this.forget();
    // Two runs of one draft must be told apart.
    const draft = { ...given };
    this.draft = draft;
    this.commentary.say("Running…");
    this.editor.underline(null);
    this.editor.fit();
    this.element.classList.remove("changed");
    const run = await this.stopper.during(this.core.ask("run", { draft })).catch((error): Run => {
      return { value: null, report: Failure.of(error).report, output: [], steps: [], stops: 0 };
    });
    if (draft !== this.draft) return;
    this.run = run;
    this.canvas.fit();
    if (run.stops > 0) return this.moveTo(this.indexOf(run, start));
    this.canvas.show(undefined);
    this.showTimeline();
    this.transport.show(run, 0);
    this.commentary.showOutcome(run, draft);
    this.editor.underline(run.report);
  }

  private indexOf(run: Run, start: Start) {
    const last = run.stops - 1;
    if (typeof start === "string")
      return { first: 0, last, "as before": Math.min(this.stored.get() ?? last, last) }[start];
    const step = run.steps[start.step - 1];
    if (!step)
      notify(`There is no step ${start.step}: the record has ${count(run.steps.length, "step")}. This is the first.`);
    return step ? Math.min(step.stop + (start.later ?? 0), last) : 0;
  }

  private go(move: Move) {
    if (!this.draft) return this.listener.wantsARun("first");
    const to = this.run && move(this.run, this.at);
    if (this.run && to !== undefined && to >= 0 && to < this.run.stops) void this.moveTo(to);
  }

  private moveTo(index: number) {
    this.at = index;
    this.stored.set(index + 1 === this.run?.stops ? null : index);
    this.transport.show(this.run, index);
    this.listener.moved();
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
      const stop = await this.core.ask("stop", { index: at, ...this.canvas.room() });
      if (run !== this.run) return;
      const isLast = at + 1 === run.stops;
      this.canvas.show(stop.picture);
      this.element.classList.remove("stale");
      this.element.classList.toggle("over", isLast && run.value !== null);
      this.commentary.showStop(stop, run, isLast, draft);
      this.editor.markCurrent(isLast && run.value !== null ? undefined : stop.place);
      this.editor.underline(isLast ? run.report : null);
    } catch (error) {
      if (run === this.run) this.commentary.showOutcome({ ...run, report: Failure.of(error).report }, draft);
    }
  });
}
