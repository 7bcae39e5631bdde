// The prompt's session. It lives in a worker, and a journal of its entries makes it again after a reload,
// a trap, or a Stop that had to end the worker.

import { CoreClient, CoreError } from "../core/client.ts";
import type { EntryOutput } from "../core/protocol.ts";
import { Journal, type JournalEntry, type Upload } from "../storage/schemas.ts";
import { inheritedValue } from "../storage/stores.ts";
import { newSeed } from "../ui/seed.ts";

/** An entry that takes more milliseconds than these is replayed only if it changed something. */
const SLOW_ENTRY_MS = 500;

/** An entry of the journal, with its output if it was replayed. */
export type ReplayedEntry = { journalEntry: JournalEntry; result?: EntryOutput };

export class PromptSession {
  readonly core = new CoreClient();
  private stored = inheritedValue("session", Journal);
  private journal = this.stored.get() ?? [];
  /** The client's generation when its worker last held the session. */
  private loadedGeneration?: number;
  prompt = "";

  constructor(private columns: () => number) {}

  get isLoaded() {
    return this.loadedGeneration === this.core.generation;
  }

  clear() {
    this.journal = [];
    this.stored.set([]);
    this.core.terminate();
  }

  /** Replays the journal in a new worker. If that is stopped, the journal stays as it is. */
  async restore(): Promise<ReplayedEntry[]> {
    this.core.terminate();
    const [generation, replayed] = [this.core.generation, [] as ReplayedEntry[]];
    const start = await this.core.ask("nextEntry", {});
    this.prompt = "prompt" in start ? start.prompt : "";
    for (const [index, journalEntry] of this.journal.entries()) {
      try {
        // Another prompt means that the entry belonged to a stepper or a round which was not opened again.
        const isReplayable = journalEntry.kind !== "skipped" && journalEntry.prompt === this.prompt;
        if (journalEntry.kind === "skipped") await this.core.ask("skipEntry", {});
        replayed.push({ journalEntry, result: isReplayable ? await this.replay(journalEntry) : undefined });
      } catch (error) {
        if (journalEntry.kind !== "entry" || CoreError.of(error).kind !== "trapped") throw error;
        this.journal[index] = { kind: "skipped", prompt: journalEntry.prompt, entry: journalEntry.entry };
        return this.restore();
      }
    }
    this.loadedGeneration = generation;
    return replayed;
  }

  async enter(entry: string, files: Upload[]) {
    const [prompt, seed, started] = [this.prompt, newSeed(), performance.now()];
    let journalEntry: JournalEntry = { kind: "skipped", prompt, entry };
    try {
      const result = await this.core.ask("enter", { entry, seed, files, columns: this.columns() });
      const isSlowAndPure = result.changesNothing && performance.now() - started > SLOW_ENTRY_MS;
      if (!result.isInterrupted && !isSlowAndPure) journalEntry = { kind: "entry", prompt, entry, seed, files };
      this.prompt = result.prompt;
      return result;
    } finally {
      this.record(journalEntry);
    }
  }

  leaveMode() {
    const journalEntry = { kind: "leave", prompt: this.prompt } as const;
    this.record(journalEntry);
    return this.replay(journalEntry);
  }

  private record(journalEntry: JournalEntry) {
    // What is only shown again need not fill the browser's storage.
    this.journal.push(
      journalEntry.kind === "skipped" ? { ...journalEntry, entry: journalEntry.entry.slice(0, 1000) } : journalEntry,
    );
    this.stored.set(this.journal);
  }

  private async replay(journalEntry: Exclude<JournalEntry, { kind: "skipped" }>) {
    const columns = this.columns();
    const result = await (journalEntry.kind === "leave"
      ? this.core.ask("leaveMode", { columns })
      : this.core.ask("enter", { ...journalEntry, columns }));
    if ("isInterrupted" in result && result.isInterrupted) throw CoreError.stopped();
    this.prompt = result.prompt;
    return result;
  }
}
