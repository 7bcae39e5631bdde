// Prompt: the terminal's prompt, entry for entry.

import { Failure } from "../core/client.ts";
import type { Catalogue, Exchange, Leftover, NextEntry, Text } from "../core/protocol.ts";
import { type Upload, Word } from "../storage/schemas.ts";
import { ofThisTab } from "../storage/stores.ts";
import { button, columnsOf, fill, h } from "../ui/dom.ts";
import { chooseFiles, download, upload } from "../ui/files.ts";
import { Stopper } from "../ui/stop-button.ts";
import { marked } from "../ui/text.ts";
import { Recall } from "./history.ts";
import { Line } from "./input.ts";
import { Session } from "./session.ts";

/** The entries that the screen keeps, and the width of a transcript. */
const MOST_SHOWN = 200;
const COLUMNS = 80;

export class PromptPlace {
  private screen = h("pre", { class: "screen", role: "log", "aria-label": "Session" });
  /** The lines of an entry that is not finished. */
  private begun = "";
  private begunLines = h("pre");
  private prompt = h("span", { class: "t-heading prompt-sign", "aria-hidden": "true" });
  private session = new Session(() => Math.min(COLUMNS, columnsOf(this.begunLines)));
  private recall = new Recall();
  private typed = ofThisTab("typed", Word);
  private line = new Line(this.session.core, this.recall, {
    typed: () => this.keepTyping(),
    submit: (text) => this.inTurn(() => this.submit(text)),
    interrupt: () => this.interrupt(),
    leave: () => this.inTurn(async () => (this.begun ? this.submit("") : this.show(await this.session.leaveMode()))),
  });
  private stopper = new Stopper(this.session.core, () => this.line.element.querySelector(".cm-content"));
  private asking = h("div", { class: "row" });
  private scroller = h("div", { class: "terminal card" });
  private turns: Promise<void> = Promise.resolve();
  private isBusy = false;
  private hasShown = false;
  readonly element: HTMLElement;

  constructor(catalogue: Catalogue) {
    const input = h("div", { class: "entry-line" }, this.prompt, this.line.element);
    fill(this.scroller, this.screen, this.begunLines, this.asking, this.stopper.element, input);
    this.scroller.onclick = ({ target }) =>
      getSelection()?.isCollapsed && !(target as Element).closest("button") && this.line.focus();
    const offer = (entry: string) => button(h("code", {}, entry), () => this.type(entry), { class: "quiet" });
    const first = catalogue.dialects[0]?.example ?? "";
    const tips = h("p", { class: "row t-dim" }, "Try", ...[first, ":env", ":example", ":help"].map(offer));
    const head = h(
      "div",
      { class: "panel-head" },
      tips,
      button("New session", () => this.startAnew()),
    );
    this.element = h("div", { class: "prompt" }, head, this.scroller);
  }

  appear() {
    if (!this.hasShown && !this.isBusy) {
      const typed = this.typed.get() ?? "";
      void this.inTurn(async () => {
        if (!this.line.text) this.line.text = typed;
      });
    }
    this.scrollToEnd();
    this.line.focus();
  }

  load(file: Upload) {
    return this.inTurn(async () => {
      const next = await this.session.core.ask("type", { text: `:load ${file.name}` });
      if ("entry" in next) await this.enter(next, [file]);
    });
  }

  private type(entry: string) {
    this.line.focus();
    return this.inTurn(() => this.submit(entry));
  }

  /** Entries wait for each other, and for the session to be there. */
  private inTurn(work: () => Promise<unknown>) {
    this.turns = this.turns.then(async () => {
      this.isBusy = true;
      try {
        await this.stopper.during(this.restore());
        await work();
      } catch (error) {
        const { lead, title, hints } = Failure.of(error).report;
        this.write([
          ["bad", `${lead}: `],
          ...title,
          ["", "\n"],
          ...hints.flatMap((hint): Text => [["good", "help: "], ...hint, ["", "\n"]]),
        ]);
        if (!this.session.isHeld)
          this.write([["dim", "Your bindings are kept: rho makes your earlier entries again before the next.\n"]]);
      }
      this.isBusy = false;
      if (!this.begun) this.prompt.textContent = this.session.prompt;
      this.scrollToEnd();
    });
    return this.turns;
  }

  private async restore() {
    if (this.session.isHeld) return;
    const redone = await this.session.restore();
    if (this.hasShown) return;
    this.hasShown = true;
    for (const { deed, exchange } of redone.slice(-MOST_SHOWN)) {
      if (exchange) this.write([...exchange.echo, ...exchange.output]);
      else if (deed.kind !== "leave") this.write([["dim", `${deed.prompt}${deed.entry}\n(not run again)\n`]]);
    }
  }

  private async submit(text: string) {
    const { core } = this.session;
    const whole = this.begun ? `${this.begun}\n${text}` : text;
    this.keepBegun();
    let next = await core.ask("type", { text: whole });
    for (; "entry" in next; next = await core.ask("next", {})) {
      if (!(await this.enter(next))) return;
    }
    this.keepBegun(next);
  }

  /** Tells whether the rest of what was pasted is to follow. */
  private async enter({ entry, echo, readsFiles, isReply }: NextEntry, given?: Upload[]): Promise<boolean> {
    const shown = this.write(echo);
    this.prompt.textContent = "";
    const files = given ?? (readsFiles ? await this.askForFiles() : []);
    const names = files.map(({ name }) => name);
    const meant = readsFiles ? await this.session.core.ask("choose", { entry, names }) : entry;
    if (!isReply) this.recall.add(meant.trimEnd());
    if (readsFiles && files.length === 0) {
      this.write([["dim", "No file was chosen.\n"]]);
      return false;
    }
    const exchange = await this.stopper.during(this.session.enter(meant, files));
    shown.remove();
    this.show(exchange);
    if (exchange.made) this.recall.add(exchange.made);
    return !exchange.isInterrupted;
  }

  /** A browser opens its chooser only just after a key or a click, so there is a button too. */
  private askForFiles(): Promise<Upload[]> {
    return new Promise<File[]>((resolve) => {
      const choose = () => chooseFiles(true).then(resolve);
      fill(
        this.asking,
        button("Choose the file", choose, { class: "primary" }),
        button("Cancel", () => resolve([])),
      );
      this.scrollToEnd();
      if (navigator.userActivation.isActive) void choose();
    }).then((files) => {
      fill(this.asking);
      this.line.focus();
      return Promise.all(files.map(upload));
    });
  }

  private interrupt() {
    if (this.isBusy) return this.session.core.stop();
    this.line.take();
    this.keepBegun();
    this.prompt.textContent = this.session.prompt;
  }

  private startAnew() {
    if (!confirm("Start a new session? The kept bindings are forgotten, and the history stays.")) return;
    this.asking.querySelector<HTMLElement>("button:last-child")?.click();
    this.session.core.discard();
    this.turns = this.turns.then(() => {
      this.session.clear();
      this.keepBegun();
      fill(this.screen);
    });
    void this.inTurn(async () => this.line.focus());
  }

  private keepBegun(leftover?: Leftover) {
    this.begun = leftover?.unfinished ?? "";
    fill(this.begunLines, leftover?.unfinished && marked(leftover.echo));
    if (leftover) this.prompt.textContent = leftover.prompt;
    this.keepTyping();
  }

  private keepTyping() {
    this.typed.set(this.begun ? `${this.begun}\n${this.line.text}` : this.line.text);
  }

  private show({ echo, output, downloads }: Exchange) {
    this.write([...echo, ...output]);
    downloads.forEach(download);
  }

  private write(text: Text) {
    const piece = this.screen.appendChild(h("span", { class: "exchange" }, marked(text)));
    if (this.screen.childElementCount > MOST_SHOWN) this.screen.firstElementChild?.remove();
    this.scrollToEnd();
    return piece;
  }

  private scrollToEnd() {
    requestAnimationFrame(() => this.scroller.scrollTo({ top: this.scroller.scrollHeight }));
  }
}
