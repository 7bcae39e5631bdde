// Prompt: the terminal's prompt, entry for entry.

import { CoreError } from "../core/client.ts";
import type { Catalogue, CompleteEntry, EntryOutput, StyledText, UnfinishedEntry } from "../core/protocol.ts";
import { StoredString, type Upload } from "../storage/schemas.ts";
import { tabValue } from "../storage/stores.ts";
import { button, columnsOf, h, setChildren } from "../ui/dom.ts";
import { chooseFiles, download, upload } from "../ui/files.ts";
import { StopButton } from "../ui/stop-button.ts";
import { renderText } from "../ui/text.ts";
import { EntryHistory } from "./history.ts";
import { EntryInput } from "./input.ts";
import { PromptSession } from "./session.ts";

/** The entries that the log keeps, and the width of a transcript. */
const MAX_SHOWN_ENTRIES = 200;
const COLUMNS = 80;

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
    submit: (text) => this.enqueue(() => this.submit(text)),
    interrupt: () => this.interrupt(),
    leave: () =>
      this.enqueue(async () => (this.unfinished ? this.submit("") : this.show(await this.session.leaveMode()))),
  });
  private stopButton = new StopButton(this.session.core, () => this.input.element.querySelector(".cm-content"));
  private filePrompt = h("div", { class: "row" });
  private scroller = h("div", { class: "terminal card" });
  private queue: Promise<void> = Promise.resolve();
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
    const head = h(
      "div",
      { class: "panel-head" },
      tips,
      button("New session", () => this.startNewSession()),
    );
    this.element = h("div", { class: "prompt" }, head, this.scroller);
  }

  activate() {
    if (!this.hasShown && !this.isBusy) {
      const typed = this.typed.get() ?? "";
      void this.enqueue(async () => {
        if (!this.input.text) this.input.text = typed;
      });
    }
    this.scrollToEnd();
    this.input.focus();
  }

  load(file: Upload) {
    return this.enqueue(async () => {
      const next = await this.session.core.ask("splitEntries", { text: `:load ${file.name}` });
      if ("entry" in next) await this.enter(next, [file]);
    });
  }

  private submitSuggestion(entry: string) {
    this.input.focus();
    return this.enqueue(() => this.submit(entry));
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
    if (this.session.isLoaded) return;
    const replayed = await this.session.restore();
    if (this.hasShown) return;
    this.hasShown = true;
    for (const { journalEntry, result } of replayed.slice(-MAX_SHOWN_ENTRIES)) {
      if (result) this.write([...result.echo, ...result.output]);
      else if (journalEntry.kind !== "leave")
        this.write([["dim", `${journalEntry.prompt}${journalEntry.entry}\n(not run again)\n`]]);
    }
  }

  private async submit(text: string) {
    const { core } = this.session;
    const whole = this.unfinished ? `${this.unfinished}\n${text}` : text;
    this.setUnfinished();
    let next = await core.ask("splitEntries", { text: whole });
    for (; "entry" in next; next = await core.ask("nextEntry", {})) {
      if (!(await this.enter(next))) return;
    }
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

  private startNewSession() {
    if (!confirm("Start a new session? The kept bindings are forgotten, and the history stays.")) return;
    this.filePrompt.querySelector<HTMLElement>("button:last-child")?.click();
    this.session.core.terminate();
    this.queue = this.queue.then(() => {
      this.session.clear();
      this.setUnfinished();
      setChildren(this.log);
    });
    void this.enqueue(async () => this.input.focus());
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
