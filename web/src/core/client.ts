// The page's side of a worker that runs the core. One that is stopped by force, or traps, is replaced at the next request.

import type { FromWorker, ToWorker } from "./messages.ts";
import type { CoreReplies, CoreRequest, CoreResponse, Report } from "./protocol.ts";

/** The fields that go with one kind of request. */
export type RequestFields<Ask> = Omit<Extract<CoreRequest, { ask: Ask }>, "ask">;

/** How long a worker has to say that it is stopping, and then to write its reply, in milliseconds. */
const STOP_GRACE_MS = 3000;
const REPLY_GRACE_MS = 60_000;

/** Why a request has no reply. If the worker's state was lost too, the client's `generation` has grown. */
export class CoreError extends Error {
  constructor(
    readonly kind: "refused" | "stopped" | "trapped",
    readonly report: Report,
  ) {
    super(report.title.map(([, characters]) => characters).join(""));
  }

  static stopped(): CoreError {
    return coreError("stopped", "interrupted", "the run was stopped");
  }

  static of(error: unknown): CoreError {
    return error instanceof CoreError ? error : coreError("trapped", "error", String(error));
  }
}

function coreError(kind: CoreError["kind"], lead: string, title: string, ...hints: string[]) {
  const unstyled = (sentence: string): Report["title"] => [["", sentence]];
  return new CoreError(kind, {
    kind: kind === "stopped" ? "stopped" : "unread",
    lead,
    title: unstyled(title),
    labels: [],
    facts: [],
    hints: hints.map(unstyled),
    fix: null,
  });
}

function errorForTrap(trap: string) {
  const advice = "The rho that you install on a computer has more room.";
  if (/call stack|recursion/i.test(trap)) {
    return coreError("trapped", "limit error", "this is nested or chained too deeply for a browser", advice);
  }
  // Rust traps with no panic only where it gets no more memory.
  if (/^(RuntimeError: unreachable|RangeError)|capacity overflow|out of memory/i.test(trap)) {
    return coreError("trapped", "limit error", "this needs more memory than the browser gives", advice);
  }
  return coreError("trapped", "error", "rho has failed here, by no fault of yours", trap);
}

const workerUrl = URL.createObjectURL(new Blob([WORKER_SCRIPT], { type: "text/javascript" }));

/** Half of a surrogate pair is no character, and Rust has no string that holds one. */
const wellFormed = (_: string, value: unknown) => (typeof value === "string" ? value.toWellFormed() : value);

export class CoreClient {
  /** It grows each time that a worker is terminated, and its state is lost. */
  generation = 0;
  onProgress = (_calls: number) => {};
  private stopCount = 0;
  private worker?: Worker;
  private queue: Promise<unknown> = Promise.resolve();
  /** Fails the request that is being answered, if one is. */
  private rejectPending?: (coreError: CoreError) => void;
  /** The timer that ends a worker which does not stop. */
  private deadline?: ReturnType<typeof setTimeout>;

  /** Requests are answered in turn. It throws a `CoreError` where there is no reply. */
  ask<Ask extends keyof CoreReplies>(ask: Ask, fields: RequestFields<Ask>): Promise<CoreReplies[Ask]> {
    const request = JSON.stringify({ ...fields, ask }, wellFormed);
    const stopCount = this.stopCount;
    const reply = this.queue.then(async () => {
      const module = await compiledCore;
      if (stopCount !== this.stopCount) throw CoreError.stopped();
      const response: CoreResponse<CoreReplies[Ask]> = JSON.parse(await this.send(module, request));
      if ("reply" in response) return response.reply;
      throw response.refusal ? new CoreError("refused", response.refusal) : CoreError.of("the core gave no reason");
    });
    this.queue = reply.catch(() => {});
    return reply;
  }

  /** Drops the requests that wait. It asks a run to stop, and ends its worker if it cannot or does not. */
  stop() {
    if (!("Suspending" in WebAssembly)) return this.cancel();
    this.stopCount += 1;
    if (!this.rejectPending || this.deadline !== undefined) return;
    this.post({ stop: true });
    this.setDeadline(STOP_GRACE_MS);
  }

  /** The same where no reply is wanted any more, so there is nothing to wait for. */
  cancel() {
    this.stopCount += 1;
    if (this.rejectPending) this.terminate();
  }

  /** Ends the worker at once. */
  terminate(reason = CoreError.stopped()) {
    this.worker?.terminate();
    this.worker = undefined;
    this.generation += 1;
    this.rejectPending?.(reason);
    this.rejectPending = undefined;
    this.setDeadline();
  }

  private setDeadline(milliseconds?: number) {
    clearTimeout(this.deadline);
    this.deadline = milliseconds === undefined ? undefined : setTimeout(() => this.terminate(), milliseconds);
  }

  private post(message: ToWorker) {
    this.worker?.postMessage(message);
  }

  private send(module: WebAssembly.Module, request: string): Promise<string> {
    if (!this.worker) {
      this.worker = new Worker(workerUrl);
      this.post({ module });
    }
    const worker = this.worker;
    return new Promise((resolve, reject) => {
      this.rejectPending = reject;
      worker.onerror = (event) => this.terminate(errorForTrap(event.message ?? "the worker could not start"));
      worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
        if (worker !== this.worker) return;
        if ("calls" in data) return this.onProgress(data.calls);
        if ("stopping" in data) return this.setDeadline(REPLY_GRACE_MS);
        if ("trap" in data) return this.terminate(errorForTrap(data.trap));
        this.rejectPending = undefined;
        this.setDeadline();
        resolve(data.response);
      };
      this.post({ request });
    });
  }
}
