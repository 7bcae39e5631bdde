// A worker with a core in it. One that is stopped by force, or traps, is replaced at the next question.

import type { FromWorker, Protocol, Report, ToWorker } from "./protocol.ts";

/** How long a run has to stop by itself, in milliseconds. */
const GRACE = 250;

/** Why a question has no reply. If the core has forgotten all that it knew, its `losses` have grown. */
export class Failure extends Error {
  constructor(
    readonly kind: "refused" | "stopped" | "trapped",
    readonly report: Report,
  ) {
    super(report.title.map(([, characters]) => characters).join(""));
  }

  static stopped(): Failure {
    return failure("stopped", "interrupted", "the run was stopped");
  }

  static of(error: unknown): Failure {
    return error instanceof Failure ? error : failure("trapped", "error", String(error));
  }
}

function failure(kind: Failure["kind"], lead: string, title: string, ...hints: string[]) {
  const plain = (sentence: string): Report["title"] => [["", sentence]];
  return new Failure(kind, { lead, title: plain(title), labels: [], facts: [], hints: hints.map(plain), fix: null });
}

function trapped(trap: string) {
  const advice = "The rho that you install on a computer has more room.";
  if (/call stack|recursion/i.test(trap)) {
    return failure("trapped", "limit error", "this is nested or chained too deeply for a browser", advice);
  }
  // Rust traps with no panic only where it gets no more memory.
  if (/^(RuntimeError: unreachable|RangeError)|capacity overflow|out of memory/i.test(trap)) {
    return failure("trapped", "limit error", "this needs more memory than the browser gives", advice);
  }
  return failure("trapped", "error", "rho has failed here, by no fault of yours", trap);
}

const script = URL.createObjectURL(new Blob([WORKER_SCRIPT], { type: "text/javascript" }));

/** Half of a surrogate pair is no character, and Rust has no string that holds one. */
const wellFormed = (_: string, value: unknown) => (typeof value === "string" ? value.toWellFormed() : value);

export class Core {
  /** How many workers it has lost. */
  losses = 0;
  onProgress = (_calls: number) => {};
  private stops = 0;
  private worker?: Worker;
  private queue: Promise<unknown> = Promise.resolve();
  /** Fails the question that is being answered, if one is. */
  private abandon?: (failure: Failure) => void;

  /** Questions are answered in turn. It throws a `Failure` where there is no reply. */
  ask<Ask extends keyof Protocol>(ask: Ask, details: Protocol[Ask][0]): Promise<Protocol[Ask][1]> {
    const question = JSON.stringify({ ...details, ask }, wellFormed);
    const stops = this.stops;
    const reply = this.queue.then(async () => {
      const module = await compiledCore;
      if (stops !== this.stops) throw Failure.stopped();
      const answer: { reply: Protocol[Ask][1] } | { refusal: Report } = JSON.parse(await this.send(module, question));
      if ("refusal" in answer) throw new Failure("refused", answer.refusal);
      return answer.reply;
    });
    this.queue = reply.catch(() => {});
    return reply;
  }

  /** Drops the questions that wait. It asks a run to stop, and ends its worker if it cannot or does not. */
  stop() {
    this.stops += 1;
    const abandon = this.abandon;
    if (!abandon) return;
    this.post({ stop: true });
    const force = () => this.abandon === abandon && this.discard();
    if ("Suspending" in WebAssembly) setTimeout(force, GRACE);
    else force();
  }

  /** Ends the worker at once. */
  discard(why = Failure.stopped()) {
    this.worker?.terminate();
    this.worker = undefined;
    this.losses += 1;
    this.abandon?.(why);
    this.abandon = undefined;
  }

  private post(message: ToWorker) {
    this.worker?.postMessage(message);
  }

  private send(module: WebAssembly.Module, question: string): Promise<string> {
    if (!this.worker) {
      this.worker = new Worker(script);
      this.post({ module });
    }
    const worker = this.worker;
    return new Promise((resolve, reject) => {
      this.abandon = reject;
      worker.onerror = (event) => this.discard(trapped(event.message ?? "the worker could not start"));
      worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
        if (worker !== this.worker) return;
        if ("calls" in data) return this.onProgress(data.calls);
        if ("trap" in data) return this.discard(trapped(data.trap));
        this.abandon = undefined;
        resolve(data.answer);
      };
      this.post({ question });
    });
  }
}
