// The prompt's session. It lives in a worker, and a journal of its entries makes it again after a reload,
// a trap, or a Stop that had to end the worker.

import { Core, Failure } from "../core/client.ts";
import type { Exchange } from "../core/protocol.ts";
import { type Deed, Journal, type Upload } from "../storage/schemas.ts";
import { inherited } from "../storage/stores.ts";
import { newSeed } from "../ui/seed.ts";

/** An entry that takes more milliseconds than these is made again only if it changed something. */
const SLOW = 500;

/** What a deed showed when it was done again, unless it was not. */
export type Redone = { deed: Deed; exchange?: Exchange };

export class Session {
  readonly core = new Core();
  private stored = inherited("session", Journal);
  private journal = this.stored.get() ?? [];
  /** The core's losses when it last held the session. */
  private heldAt?: number;
  prompt = "";

  constructor(private columns: () => number) {}

  get isHeld() {
    return this.heldAt === this.core.losses;
  }

  clear() {
    this.journal = [];
    this.stored.set([]);
    this.core.discard();
  }

  /** Does each deed of the journal again, in a new core. If that is stopped, the journal stays as it is. */
  async restore(): Promise<Redone[]> {
    this.core.discard();
    const [losses, redone] = [this.core.losses, [] as Redone[]];
    const start = await this.core.ask("next", {});
    this.prompt = "prompt" in start ? start.prompt : "";
    for (const [index, deed] of this.journal.entries()) {
      try {
        // Another prompt means that the deed belonged to a stepper or a round which was not opened again.
        const isDone = deed.kind !== "skipped" && deed.prompt === this.prompt;
        if (deed.kind === "skipped") await this.core.ask("passOver", {});
        redone.push({ deed, exchange: isDone ? await this.redo(deed) : undefined });
      } catch (error) {
        if (deed.kind !== "entry" || Failure.of(error).kind !== "trapped") throw error;
        this.journal[index] = { kind: "skipped", prompt: deed.prompt, entry: deed.entry };
        return this.restore();
      }
    }
    this.heldAt = losses;
    return redone;
  }

  async enter(entry: string, files: Upload[]) {
    const [prompt, seed, started] = [this.prompt, newSeed(), performance.now()];
    let deed: Deed = { kind: "skipped", prompt, entry };
    try {
      const exchange = await this.core.ask("enter", { entry, seed, files, columns: this.columns() });
      const isIdle = exchange.changesNothing && performance.now() - started > SLOW;
      if (!exchange.isInterrupted && !isIdle) deed = { kind: "entry", prompt, entry, seed, files };
      this.prompt = exchange.prompt;
      return exchange;
    } finally {
      this.note(deed);
    }
  }

  leaveMode() {
    const deed = { kind: "leave", prompt: this.prompt } as const;
    this.note(deed);
    return this.redo(deed);
  }

  private note(deed: Deed) {
    // What is only shown again need not fill the browser's storage.
    this.journal.push(deed.kind === "skipped" ? { ...deed, entry: deed.entry.slice(0, 1000) } : deed);
    this.stored.set(this.journal);
  }

  private async redo(deed: Exclude<Deed, { kind: "skipped" }>) {
    const columns = this.columns();
    const exchange = await (deed.kind === "leave"
      ? this.core.ask("leave", { columns })
      : this.core.ask("enter", { ...deed, columns }));
    if ("isInterrupted" in exchange && exchange.isInterrupted) throw Failure.stopped();
    this.prompt = exchange.prompt;
    return exchange;
  }
}
