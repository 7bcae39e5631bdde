// The one run of the program in the editor. Its record lives in a worker.
//
// That worker runs the program only for a moment, which is enough for most, and for the first steps of any.
// If there is more, a second worker makes the whole run, and then its record takes the place of the first.
// So there are steps to show at once, and however the second worker ends, they are not lost.

import * as v from "valibot";
import { CoreClient, CoreError, type RequestFields } from "../core/client.ts";
import type { CoreReplies, RunExtent, RunSummary } from "../core/protocol.ts";
import type { Draft } from "../storage/schemas.ts";
import { tabValue } from "../storage/stores.ts";

/** How long a Stop waits for the start of a run, in milliseconds. */
const START_GRACE_MS = 5000;

/** A run that `isGoing` has the summary of its start, if any, which says nothing yet of its outcome. */
export type Run = { draft: Draft; summary?: RunSummary; isGoing: boolean };

const NO_RECORD: RunSummary = {
  type: null,
  value: null,
  report: null,
  output: [],
  warnings: [],
  isUnfinished: false,
  stops: 0,
  steps: [],
  isCut: false,
  profile: null,
  timeline: null,
};

export class Runner {
  private holder = new CoreClient();
  private finisher = new CoreClient();
  /** How the holder made its record, and its generation then. */
  private held?: { extent: RunExtent; generation: number };
  private pendingViews = 0;
  private storedStop = tabValue("stopped", v.boolean());
  onProgress = (_calls: number) => {};
  run?: Run;

  constructor(private onChange: () => void) {
    for (const core of [this.holder, this.finisher]) core.onProgress = (calls) => this.onProgress(calls);
  }

  /** It stays so through a reload. */
  get wasStopped() {
    return this.storedStop.get() ?? false;
  }

  /** Ends any work, and forgets the run. */
  discard() {
    if ((this.run && !this.run.summary) || this.pendingViews > 0) this.holder.cancel();
    this.finisher.cancel();
    this.run = this.held = undefined;
    this.storedStop.set(null);
  }

  /** There must be no run. If this tab's last one was stopped, only its start is made again. */
  async start(draft: Draft) {
    const run: Run = { draft, isGoing: true };
    this.run = run;
    this.onChange();
    try {
      await this.record(run, this.holder, "start");
      if (run === this.run && run.summary?.isUnfinished && !this.wasStopped) {
        this.onChange();
        await this.record(run, this.finisher, "whole");
      }
    } catch (error) {
      const { kind, report } = CoreError.of(error);
      if (kind !== "stopped" || !run.summary) run.summary = { ...(run.summary ?? NO_RECORD), report };
    }
    if (run !== this.run) return;
    run.isGoing = false;
    // It may have ended before it heard of the Stop.
    this.storedStop.set(run.summary?.report?.kind === "stopped");
    this.onChange();
  }

  stop() {
    const run = this.run;
    if (!run?.isGoing) return;
    this.storedStop.set(true);
    this.finisher.stop();
    setTimeout(() => run === this.run && !run.summary && this.holder.cancel(), START_GRACE_MS);
  }

  /** Asks something of the record. One that was lost with its worker is first made again. */
  async ask<Ask extends "renderStop" | "view">(ask: Ask, fields: RequestFields<Ask>): Promise<CoreReplies[Ask]> {
    const { run, held, holder } = this;
    const views = Number(ask === "view");
    this.pendingViews += views;
    try {
      if (run && held && held.generation !== holder.generation) {
        held.generation = holder.generation;
        void holder.ask("run", { draft: run.draft, extent: held.extent }).catch(() => {});
      }
      return await holder.ask(ask, fields);
    } finally {
      this.pendingViews -= views;
    }
  }

  /** Whether there is a record to ask about. */
  get hasRecord() {
    return this.held !== undefined;
  }

  private async record(run: Run, core: CoreClient, extent: RunExtent) {
    const summary = await core.ask("run", { draft: run.draft, extent });
    if (run !== this.run) return;
    if (core === this.finisher) {
      [this.holder, this.finisher] = [this.finisher, this.holder];
      this.finisher.terminate();
    }
    run.summary = summary;
    // A run that was stopped is never made again in full.
    this.held = { extent: summary.report?.kind === "stopped" ? "start" : extent, generation: core.generation };
  }
}
