// Prompt: the terminal's prompt, entry for entry.

import { CoreError } from "../core/client.ts";
import type {
  Catalogue,
  CompleteEntry,
  EntryOutput,
  RecordedEntry,
  StyledText,
  UnfinishedEntry,
} from "../core/protocol.ts";
import { StoredString, type Upload } from "../storage/schemas.ts";
import { tabValue } from "../storage/stores.ts";
import { showChooser } from "../ui/chooser.ts";
import { askToConfirm } from "../ui/dialog.ts";
import { deleteButton, downloadButton, listButton } from "../ui/document-buttons.ts";
import { button, columnsOf, h, setChildren } from "../ui/dom.ts";
import { chooseFiles, download, upload } from "../ui/files.ts";
import { StopButton } from "../ui/stop-button.ts";
import { renderText } from "../ui/text.ts";
import { EntryHistory } from "./history.ts";
import { EntryInput } from "./input.ts";
import { sessionChoices } from "./list.ts";
import { type MissedEntry, resumeReport } from "./resume.ts";
import { PromptSession } from "./session.ts";

/** The entries that the log keeps, and the width of a transcript. */
const MAX_SHOWN_ENTRIES = 200;
const COLUMNS = 80;

/** A text that has been submitted, and how many of its lines have been run. */
type Submission = { text: string; linesDone: number };

const restOf = ({ text, linesDone }: Submission) => text.split("\n").slice(linesDone).join("\n");
const asLines = (...texts: string[]) => texts.filter((text) => text.trim()).join("\n");

export class PromptScreen {
  private log = h("pre", { class: "session-log", role: "log", "aria-label": "Session" });
  /** The lines of an entry that is not finished. */
  private unfinished = "";
  private unfinishedLines = h("pre");
  private prompt = h("span", { class: "t-heading prompt-sign", "aria-hidden": "true" });
  private session = new PromptSession(() => Math.min(COLUMNS, columnsOf(this.unfinishedLines)));
  private history = new EntryHistory();
  private typed = tabValue("typed", StoredString);
  private input = new EntryInput(this.session.core, this.history, {
    typed: () => this.saveTyped(),
    submit: (text) => this.submit(text),
    interrupt: () => this.interrupt(),
    leave: () =>
      this.enqueue(async () =>
        this.unfinished ? this.run({ text: "", linesDone: 0 }) : this.show(await this.session.leaveMode()),
      ),
  });
  private stopButton = new StopButton(this.session.core, () => this.input.element.querySelector(".cm-content"));
  private filePrompt = h("div", { class: "row" });
  private scroller = h("div", { class: "terminal card" });
  private queue: Promise<void> = Promise.resolve();
  private submissions = new Set<Submission>();
  private isBusy = false;
  private hasShown = false;
  readonly element: HTMLElement;

  constructor(catalogue: Catalogue) {
    const entryLine = h("div", { class: "entry-line" }, this.prompt, this.input.element);
    setChildren(this.scroller, this.log, this.unfinishedLines, this.filePrompt, this.stopButton.element, entryLine);
    this.scroller.onclick = ({ target }) =>
      getSelection()?.isCollapsed && !(target as Element).closest("button") && this.input.focus();
    const suggestion = (entry: string) =>
      button(h("code", {}, entry), () => this.submitSuggestion(entry), { class: "quiet" });
    const first = catalogue.dialects[0]?.example ?? "";
    const tips = h("p", { class: "row t-dim" }, "Try", ...[first, ":env", ":example", ":help"].map(suggestion));
    const buttons = h(
      "div",
      { class: "row" },
      listButton("Your sessions", () => this.showList()),
      button("New session", () => this.startNew(null, this.session.preludeEntry), { class: "new-session" }),
      downloadButton(() => this.download()),
      deleteButton("Delete this session", () => this.remove()),
    );
    this.element = h("div", { class: "prompt" }, h("div", { class: "prompt-head" }, buttons, tips), this.scroller);
    // A phone's keyboard, or a notice, takes room from the log.
    new ResizeObserver(() => this.scrollToEnd()).observe(this.scroller);
    addEventListener("focus", () => this.element.isConnected && this.catchUp());
    // What has not yet been run is on the entry line again after a reload.
    addEventListener("pagehide", () => {
      if (this.submissions.size > 0) this.typed.set(asLines(...[...this.submissions].map(restOf), this.input.text));
    });
  }

  activate() {
    if (!this.hasShown && !this.isBusy) {
      const typed = this.typed.get() ?? "";
      void this.enqueue(async () => {
        if (!this.input.text) this.input.text = typed;
      });
    } else this.catchUp();
    this.scrollToEnd();
    this.input.focus();
  }

  /** A link has a prelude. It is not run until the screen is shown. */
  usePrelude(entry: string) {
    if (entry !== this.session.preludeEntry) this.switchSession(() => this.session.usePrelude(entry));
  }

  /** Runs a file of entries in a new session, since it may replace or forget any binding. */
  load(file: Upload) {
    return this.startNew(file.name, this.session.preludeEntry, async () => {
      const next = await this.session.core.ask("splitEntries", { text: `:load ${file.name}` });
      if ("entry" in next) await this.enter(next, [file]);
      this.session.removeCopies();
    });
  }

  /** Makes a new session from the entries of a transcript. */
  resume(name: string, entries: RecordedEntry[]) {
    return this.startNew(name, undefined, async () => {
      const missed: MissedEntry[] = [];
      for (const recorded of entries) {
        const isStopped = missed.some(({ reason }) => reason === "stopped");
        const reason = await this.stopButton.showDuring(this.enterAgain(recorded, isStopped));
        if (reason) missed.push({ entry: recorded.entry, reason });
      }
      this.write(resumeReport(name, entries.length, missed));
      this.session.removeCopies();
    });
  }

  /** Gives the reason if the entry could not be run as it was before. */
  private async enterAgain(
    { entry, readsFiles, hadFailed }: RecordedEntry,
    isAfterStop: boolean,
  ): Promise<MissedEntry["reason"] | undefined> {
    if (isAfterStop) return "afterStop";
    try {
      await this.restore();
      if (readsFiles) {
        this.writeSkipped(this.session.prompt, entry);
        await this.session.skip(entry);
        return "needsFile";
      }
      const result = await this.session.enter(entry, []);
      this.show(result);
      if (result.isInterrupted) return "stopped";
      return result.hasFailed && !hadFailed ? "failed" : undefined;
    } catch (error) {
      this.writeSkipped(this.session.prompt, entry);
      return CoreError.of(error).kind === "stopped" ? "stopped" : "failed";
    }
  }

  private catchUp() {
    if (!this.isBusy && this.session.isBehind) void this.enqueue(async () => {});
  }

  private submitSuggestion(entry: string) {
    this.input.focus();
    return this.submit(entry);
  }

  /** What is not run, as after a Stop, goes back to the entry line. */
  private async submit(text: string) {
    const submission = { text, linesDone: 0 };
    this.submissions.add(submission);
    await this.enqueue(() => this.run(submission));
    this.submissions.delete(submission);
    if (restOf(submission).trim()) this.input.text = asLines(restOf(submission), this.input.text);
  }

  /** Entries wait for each other, and for the session to be there. */
  private enqueue(work: () => Promise<unknown>) {
    this.queue = this.queue.then(async () => {
      this.isBusy = true;
      try {
        await this.stopButton.showDuring(this.restore());
        await work();
      } catch (error) {
        const { lead, title, hints } = CoreError.of(error).report;
        this.write([
          ["bad", `${lead}: `],
          ...title,
          ["", "\n"],
          ...hints.flatMap((hint): StyledText => [["good", "help: "], ...hint, ["", "\n"]]),
        ]);
        if (!this.session.isLoaded)
          this.write([["dim", "Your bindings are kept: rho makes your earlier entries again before the next.\n"]]);
      }
      this.isBusy = false;
      if (!this.unfinished) this.prompt.textContent = this.session.prompt;
      this.scrollToEnd();
    });
    return this.queue;
  }

  private async restore() {
    if (this.session.isBehind) {
      this.session.catchUp();
      this.clearLog();
    }
    if (this.session.isLoaded) return;
    const replayed = await this.session.restore();
    if (this.hasShown) return;
    this.hasShown = true;
    for (const { journalEntry, result } of replayed.slice(-MAX_SHOWN_ENTRIES)) {
      if (result) this.write([...result.echo, ...result.output]);
      else if (journalEntry.kind !== "leave") this.writeSkipped(journalEntry.prompt, journalEntry.entry);
    }
  }

  private writeSkipped(prompt: string, entry: string) {
    this.write([["dim", `${prompt}${entry}\n(not run again)\n`]]);
  }

  private clearLog() {
    setChildren(this.log);
    this.hasShown = false;
  }

  private async run(submission: Submission) {
    const { core } = this.session;
    if (this.unfinished) submission.text = `${this.unfinished}\n${submission.text}`;
    this.setUnfinished();
    let next = await core.ask("splitEntries", { text: submission.text });
    for (; "entry" in next; next = await core.ask("nextEntry", {})) {
      try {
        if (!(await this.enter(next))) return;
      } finally {
        submission.linesDone = next.linesTaken;
      }
    }
    submission.text = "";
    this.setUnfinished(next);
  }

  /** Tells whether the rest of what was pasted is to follow. */
  private async enter({ entry, echo, readsFiles, isReply }: CompleteEntry, given?: Upload[]): Promise<boolean> {
    const echoed = this.write(echo);
    this.prompt.textContent = "";
    const files = given ?? (readsFiles ? await this.askForFiles() : []);
    const names = files.map(({ name }) => name);
    const resolved = readsFiles ? await this.session.core.ask("addFileNames", { entry, names }) : entry;
    if (!isReply) this.history.add(resolved.trimEnd());
    if (readsFiles && files.length === 0) {
      this.write([["dim", "No file was chosen.\n"]]);
      return false;
    }
    const result = await this.stopButton.showDuring(this.session.enter(resolved, files));
    echoed.remove();
    this.show(result);
    if (result.made) this.history.add(result.made);
    return !result.isInterrupted;
  }

  /** A browser opens its chooser only just after a key or a click, so there is a button too. */
  private askForFiles(): Promise<Upload[]> {
    return new Promise<File[]>((resolve) => {
      const choose = () => chooseFiles(true).then(resolve);
      setChildren(
        this.filePrompt,
        button("Choose the file", choose, { class: "primary" }),
        button("Cancel", () => resolve([])),
      );
      this.scrollToEnd();
      if (navigator.userActivation.isActive) void choose();
    }).then((files) => {
      setChildren(this.filePrompt);
      this.input.focus();
      return Promise.all(files.map(upload));
    });
  }

  private interrupt() {
    if (this.isBusy) return this.session.core.stop();
    this.input.take();
    this.setUnfinished();
    this.prompt.textContent = this.session.prompt;
  }

  private showList() {
    const open = (id: string) =>
      id === this.session.id ? this.input.focus() : this.leave(() => this.session.choose(id));
    const { preludeEntry } = this.session;
    const fresh = (title: string, detail: string, entry?: string) => ({
      title,
      detail,
      choose: () => this.startNew(null, entry),
    });
    const choices = preludeEntry
      ? [
          fresh("A new session", "with only the prelude's bindings", preludeEntry),
          fresh("A session without the prelude", "in the book's language"),
        ]
      : [fresh("A new session", "with no bindings")];
    showChooser("Your sessions", [
      { choices },
      { heading: "Kept in this browser", choices: sessionChoices(this.session.all(), this.session.id, open) },
    ]);
  }

  private startNew(name: string | null, preludeEntry?: string, work?: () => Promise<unknown>) {
    return this.leave(() => this.session.startNew(name, preludeEntry), work);
  }

  private async remove() {
    const detail = h("p", {}, "Its entries and its bindings go. Your other sessions stay.");
    if (await askToConfirm("Delete this session?", "Delete", detail)) await this.leave(() => this.session.remove());
  }

  /** Goes to another session, and shows it. */
  private leave(openOther: () => void, work = async (): Promise<unknown> => undefined) {
    this.switchSession(openOther);
    this.input.focus();
    return this.enqueue(work);
  }

  /** Ends what is running first. What is half typed stays on the entry line. */
  private switchSession(openOther: () => void) {
    this.filePrompt.querySelector<HTMLElement>("button:last-child")?.click();
    this.session.core.terminate();
    this.queue = this.queue.then(() => {
      openOther();
      const typed = this.typed.get() ?? "";
      if (typed !== this.input.text) this.input.text = typed;
      this.setUnfinished();
      this.clearLog();
    });
  }

  private download() {
    return this.enqueue(async () => {
      const text = await this.stopButton.showDuring(this.session.core.ask("transcript", {}));
      download({ name: "session.txt", text });
    });
  }

  private setUnfinished(rest?: UnfinishedEntry) {
    this.unfinished = rest?.unfinished ?? "";
    setChildren(this.unfinishedLines, rest?.unfinished && renderText(rest.echo));
    if (rest) this.prompt.textContent = rest.prompt;
    this.saveTyped();
  }

  private saveTyped() {
    this.typed.set(this.unfinished ? `${this.unfinished}\n${this.input.text}` : this.input.text);
  }

  private show({ echo, output, downloads }: EntryOutput) {
    this.write([...echo, ...output]);
    downloads.forEach(download);
  }

  private write(text: StyledText) {
    const piece = this.log.appendChild(h("span", { class: "exchange" }, renderText(text)));
    if (this.log.childElementCount > MAX_SHOWN_ENTRIES) this.log.firstElementChild?.remove();
    this.scrollToEnd();
    return piece;
  }

  private scrollToEnd() {
    requestAnimationFrame(() => this.scroller.scrollTo({ top: this.scroller.scrollHeight }));
  }
}
