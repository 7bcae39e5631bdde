// The prompt's session. It lives in a worker, and a journal of its entries makes it again after a reload,
// a trap, or a Stop that had to end the worker.

import { CoreClient, CoreError } from "../core/client.ts";
import type { EntryOutput } from "../core/protocol.ts";
import { Documents } from "../storage/documents.ts";
import { type JournalEntry, Session, type Upload } from "../storage/schemas.ts";
import { newSeed } from "../ui/seed.ts";

/** An entry that takes more milliseconds than these is replayed only if it changed something. */
const SLOW_ENTRY_MS = 500;
const MAX_SKIPPED_CHARS = 1000;

/** An entry of the journal, with its output if it was replayed. */
export type ReplayedEntry = { journalEntry: JournalEntry; result?: EntryOutput };

export class PromptSession {
  readonly core = new CoreClient();
  private sessions = new Documents("session", Session);
  /** A new session that the user did not ask for gives way to one that another tab has begun. */
  private isAskedFor: boolean;
  /** The client's generation when its worker last held the session. */
  private loadedGeneration?: number;
  prompt = "";

  constructor(private columns: () => number) {
    this.isAskedFor = this.sessions.reopen() !== undefined;
  }

  get id() {
    return this.sessions.id;
  }

  private get current(): Session {
    return this.sessions.current ?? { name: null, journal: [] };
  }

  /** The entry that gives another session this one's prelude, if it has one. */
  get preludeEntry() {
    return this.current.preludeEntry;
  }

  all() {
    return this.sessions.all();
  }

  get isLoaded() {
    return this.loadedGeneration === this.core.generation;
  }

  /** Whether another tab has gone on with this session, while this one has not. */
  get isBehind() {
    return this.sessions.newerId(() => !this.isAskedFor) !== undefined;
  }

  catchUp() {
    this.sessions.catchUp(() => !this.isAskedFor);
    this.core.terminate();
  }

  /** `name` is that of the file which it is made from. */
  startNew(name: string | null, preludeEntry?: string) {
    const journal: JournalEntry[] = preludeEntry
      ? [{ kind: "entry", prompt: "", entry: preludeEntry, seed: 0, files: [], keepsSomething: true }]
      : [];
    this.sessions.openUnsaved({ name, journal, preludeEntry });
    this.isAskedFor = true;
    this.core.terminate();
  }

  /** Goes on with a stored session that has this prelude, or else starts one. */
  usePrelude(preludeEntry: string) {
    const [id] = this.sessions.find((other) => other.preludeEntry === preludeEntry) ?? [];
    if (id === undefined) this.startNew(null, preludeEntry);
    else this.choose(id);
  }

  choose(id: string) {
    this.sessions.choose(id);
    this.core.terminate();
  }

  /** The next session has the same prelude. */
  remove() {
    const { preludeEntry } = this;
    this.sessions.removeCurrent();
    this.isAskedFor = false;
    this.core.terminate();
    if (preludeEntry) this.usePrelude(preludeEntry);
  }

  /** A file that is opened twice leaves one session. */
  removeCopies() {
    const withoutSeeds = ({ name, journal }: Session) =>
      JSON.stringify([name, journal.map((each) => ({ ...each, seed: undefined }))]);
    const own = withoutSeeds(this.current);
    this.sessions.removeCopies((other) => withoutSeeds(other) === own);
  }

  /** Replays the journal in a new worker. If that is stopped, the journal stays as it is. */
  async restore(): Promise<ReplayedEntry[]> {
    this.core.terminate();
    const [generation, replayed] = [this.core.generation, [] as ReplayedEntry[]];
    const start = await this.core.ask("nextEntry", {});
    this.prompt = "prompt" in start ? start.prompt : "";
    const { journal } = this.current;
    for (const [index, journalEntry] of journal.entries()) {
      try {
        // Another prompt means that the entry belonged to a stepper or a round which was not opened again.
        // A definition that was made in there still holds.
        const keepsSomething = journalEntry.kind === "entry" && journalEntry.keepsSomething;
        const isReplayable = journalEntry.kind !== "skipped" && (journalEntry.prompt === this.prompt || keepsSomething);
        if (!isReplayable && journalEntry.kind !== "leave")
          await this.core.ask("skipEntry", { entry: journalEntry.entry });
        replayed.push({ journalEntry, result: isReplayable ? await this.replay(journalEntry) : undefined });
      } catch (error) {
        if (journalEntry.kind !== "entry" || CoreError.of(error).kind !== "trapped") throw error;
        journal[index] = { kind: "skipped", prompt: journalEntry.prompt, entry: journalEntry.entry };
        return this.restore();
      }
    }
    this.loadedGeneration = generation;
    return replayed;
  }

  async enter(entry: string, files: Upload[]) {
    const [prompt, seed, started] = [this.prompt, newSeed(), performance.now()];
    let journalEntry: JournalEntry = { kind: "skipped", prompt, entry };
    let changesNothing = true;
    let { preludeEntry } = this;
    try {
      const result = await this.core.ask("enter", { entry, seed, files, columns: this.columns() });
      changesNothing = result.changesNothing;
      preludeEntry = result.preludeEntry ?? undefined;
      const isSlowAndPure = result.changesNothing && performance.now() - started > SLOW_ENTRY_MS;
      if (!result.isInterrupted && !result.showsAStoppedRun && !isSlowAndPure)
        journalEntry = { kind: "entry", prompt, entry, seed, files, keepsSomething: result.keepsSomething };
      this.prompt = result.prompt;
      return result;
    } finally {
      this.record(journalEntry, changesNothing, { ...this.current, preludeEntry });
    }
  }

  /** Keeps an entry in the session without running it. */
  async skip(entry: string) {
    this.record({ kind: "skipped", prompt: this.prompt, entry }, true);
    await this.core.ask("skipEntry", { entry });
  }

  leaveMode() {
    const journalEntry = { kind: "leave", prompt: this.prompt } as const;
    this.record(journalEntry, true);
    return this.replay(journalEntry);
  }

  private record(journalEntry: JournalEntry, changesNothing: boolean, session = this.current) {
    // What is only shown again need not fill the browser's storage.
    const isCut = journalEntry.kind === "skipped" && journalEntry.entry.length > MAX_SKIPPED_CHARS;
    const kept = isCut
      ? { ...journalEntry, entry: `${journalEntry.entry.slice(0, MAX_SKIPPED_CHARS)}…` }
      : journalEntry;
    this.sessions.change({ ...session, journal: [...session.journal, kept] }, changesNothing);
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
