// Practice: one question at a time, and after each answer what there is to say about it.

import { type CoreClient, CoreError } from "../core/client.ts";
import type { AnswerReview, Catalogue, PracticeQuestion, RoundState } from "../core/protocol.ts";
import { Documents } from "../storage/documents.ts";
import { type Draft, isEmptyRound, PracticeState, type Round } from "../storage/schemas.ts";
import { showChooser } from "../ui/chooser.ts";
import { askToConfirm, dialog } from "../ui/dialog.ts";
import { deleteButton, downloadButton, listButton } from "../ui/document-buttons.ts";
import { button, type Child, field, form, h, setChildren } from "../ui/dom.ts";
import { download } from "../ui/files.ts";
import { icon, iconButtonAttributes } from "../ui/icons.ts";
import { linkField } from "../ui/links.ts";
import { newSeed } from "../ui/seed.ts";
import { briefReport, listing, renderText } from "../ui/text.ts";
import { hasQuestions, type Questions, roundAsEntries, roundChoices, topicName } from "./rounds.ts";
import { misreadingItem, ScoreBoard } from "./scores.ts";

type PracticeCallbacks = {
  openRun(draft: Draft, step: number): void;
  openPanel(draft: Draft, panel: string): void;
  playLesson(name: string): void;
  changed(): void;
};

const randomQuestions = (topic: string | null): Questions => ({ topic, lang: null, seed: String(newSeed()) });

function newRound({ topic, lang, seed }: Questions, attempt = 1): PracticeState {
  return { round: { topic, lang, seed, moves: [] }, isReviewing: false, typed: "", attempt, result: null };
}

export class PracticeScreen {
  private rounds = new Documents("round", PracticeState, isEmptyRound);
  private card = h("section", { class: "question card", "aria-label": "Question" });
  private board: ScoreBoard;
  readonly element: HTMLElement;

  constructor(
    private core: CoreClient,
    private catalogue: Catalogue,
    private callbacks: PracticeCallbacks,
  ) {
    this.board = new ScoreBoard(catalogue, {
      start: (topic) => this.startRandomRound(topic),
      playLesson: callbacks.playLesson,
    });
    const buttons = h(
      "div",
      { class: "row rounds" },
      listButton("Your rounds", () => this.showList()),
      downloadButton(() => this.download()),
      deleteButton("Delete this round", () => this.remove()),
    );
    this.element = h("div", { class: "practice" }, buttons, this.card, this.board.element);
    addEventListener("storage", () => {
      if (!this.element.isConnected) return;
      if (this.catchUp()) void this.load();
      else this.board.show(this.state.round.topic);
    });
  }

  private get state(): PracticeState {
    return this.rounds.current ?? this.rounds.reopen() ?? this.rounds.openUnsaved(newRound(randomQuestions(null)));
  }

  activate() {
    this.catchUp();
    return this.load();
  }

  /** Opens a link's round. One that was begun goes on from where it is, and one that is over shows its result. */
  async start({ topic, lang, seed }: Omit<Questions, "seed"> & { seed: string | null }) {
    const questions = { topic, lang, seed: seed ?? String(newSeed()) };
    const [id] = this.rounds.find((other) => hasQuestions(other, questions)) ?? [];
    if (id === undefined) this.rounds.openUnsaved(newRound(questions));
    else if (id === this.rounds.id) this.catchUp();
    else this.rounds.choose(id);
    await this.load({ showsResult: true });
  }

  /** Takes up what another tab has done in this round, and tells whether there was any. */
  private catchUp(): boolean {
    const { round, attempt } = this.state;
    return this.rounds.catchUp((other) => hasQuestions(other, round) && other.attempt === attempt) !== undefined;
  }

  private startRandomRound(topic: string | null) {
    return this.leave(() => this.rounds.openUnsaved(newRound(randomQuestions(topic))));
  }

  private repeat() {
    const { round, attempt } = this.state;
    const attempts = this.rounds.all().map(([, other]) => (hasQuestions(other, round) ? other.attempt : 0));
    return this.leave(() => this.rounds.openUnsaved(newRound(round, Math.max(attempt, ...attempts) + 1)));
  }

  private showList() {
    const open = (id: string) => id === this.rounds.id || this.leave(() => this.rounds.choose(id));
    const { topic } = this.state.round;
    const fresh = {
      title: "A new round",
      detail: `on ${topicName(topic)}`,
      choose: () => this.startRandomRound(topic),
    };
    showChooser("Your rounds", [
      { choices: [fresh] },
      { heading: "Kept in this browser", choices: roundChoices(this.rounds.all(), this.rounds.id, open) },
    ]);
  }

  private async remove() {
    const detail = h("p", {}, "Its answers go. Your scores on each topic stay.");
    if (await askToConfirm("Delete this round?", "Delete", detail)) await this.leave(() => this.rounds.removeCurrent());
  }

  private leave(openOther: () => unknown) {
    this.callbacks.changed();
    openOther();
    return this.load();
  }

  /** The file is a transcript of the round, as the prompt would have asked it. */
  private async download() {
    const { round } = this.state;
    try {
      const text = await this.core.ask("transcriptOf", { entries: roundAsEntries(round) });
      download({ name: `${["practice", round.topic, round.seed].filter(Boolean).join("-")}.txt`, text });
    } catch (error) {
      this.card.append(briefReport(CoreError.of(error).report));
    }
  }

  /** With `showsResult`, a round that is over does not go back to its last answer. */
  private async load({ showsResult = false } = {}) {
    const { round } = this.state;
    try {
      const roundState = await this.core.ask("practice", round);
      if (round !== this.state.round) return;
      this.show(showsResult && !roundState.open ? { ...roundState, review: null } : roundState);
    } catch (error) {
      setChildren(this.card, briefReport(CoreError.of(error).report));
      this.board.show(round.topic);
    }
  }

  /** An answer that cannot be read is no move, and `errorElement` gets the reason. */
  private async move(move: Round["moves"][number], errorElement: HTMLElement) {
    const before = this.state.round;
    const round = { ...before, moves: [...before.moves, move] };
    try {
      const roundState = await this.core.ask("practice", round);
      if (before !== this.state.round) return;
      const result = roundState.open ? null : roundState.tally;
      this.rounds.change({ ...this.state, round, isReviewing: roundState.review !== null, typed: "", result });
      if (roundState.review) this.board.add(roundState.review, this.state);
      this.show(roundState);
    } catch (error) {
      setChildren(errorElement, renderText(CoreError.of(error).report.title));
      errorElement.scrollIntoView({ block: "nearest" });
    }
  }

  private show(roundState: RoundState) {
    const { review, open } = roundState;
    if (review && this.state.isReviewing) setChildren(this.card, ...this.renderReview(review, roundState));
    else if (open) setChildren(this.card, ...this.renderOpenQuestion(open));
    else setChildren(this.card, ...this.renderSummary(roundState));
    this.board.show(this.state.round.topic);
    this.card.querySelector<HTMLElement>("input, .primary")?.focus({ preventScroll: true });
    // In a frame, this scrolls the page around it too, which must not happen as that loads.
    if (navigator.userActivation.hasBeenActive)
      (this.card.querySelector(".verdict") ?? this.card.firstElementChild)?.scrollIntoView({ block: "nearest" });
  }

  private renderHeading(title: string, remark: string) {
    const { topic, lang, seed } = this.state.round;
    const fields = { practice: topic ?? "", lang: lang ?? undefined, seed };
    const share = button(
      icon("link"),
      () => dialog("Link", linkField("These questions", fields)),
      iconButtonAttributes("Make a link"),
    );
    return h("div", { class: "row" }, h("h2", {}, title), h("span", { class: "t-dim grows" }, remark), share);
  }

  private renderQuestion(question: PracticeQuestion): Child[] {
    return [
      this.renderHeading(question.heading, `in the dialect ${question.draft.lang}`),
      listing(question.listing, question.marked),
      h("p", { class: "question-text", id: "question-text" }, renderText(question.text)),
    ];
  }

  private renderOpenQuestion(question: PracticeQuestion): Child[] {
    const errorElement = h("p", { class: "t-dim", id: "forms", "aria-live": "polite" }, renderText(question.forms));
    const hint = h("div", { "aria-live": "polite" });
    const attributes = { "aria-label": "Your answer", "aria-describedby": "question-text forms" };
    const answer = field(this.state.typed, (typed) => this.rounds.change({ ...this.state, typed }), attributes);
    const submit = () => answer.value.trim() && this.move({ answer: answer.value }, errorElement);
    const showHint = () =>
      setChildren(hint, ...question.hint.map((text) => h("p", { class: "hint" }, renderText(text))));
    const helpButtons = [
      button("Hint", showHint, { title: "The rule and the first step. Your answer still counts." }),
      button("Show the answer", () => this.move("why", errorElement), { title: "The question is then not scored." }),
      button("Skip", () => this.move("skip", errorElement)),
    ];
    return [
      ...this.renderQuestion(question),
      form(submit, { class: "row answer next-move" }, answer, h("button", { class: "primary" }, "Check")),
      errorElement,
      h("div", { class: "row" }, ...helpButtons),
      hint,
    ];
  }

  private renderReview(
    { question, verdict, answer, diagnosis, working, step, panel }: AnswerReview,
    roundState: RoundState,
  ): Child[] {
    const last = this.state.round.moves.at(-1);
    const value = h("code", {}, renderText(answer));
    const verdictLine = {
      right: ["Right. It is ", value, "."],
      missed: ["No, it is ", value, ". You wrote ", h("code", {}, typeof last === "object" ? last.answer : ""), "."],
      given: ["It is ", value, ". This question is not scored."],
    }[verdict];
    const goOn = () => {
      this.rounds.change({ ...this.state, isReviewing: false });
      this.show(roundState);
    };
    const rows = working.map(([label, row]) => h("li", {}, label && h("small", {}, `${label}  `), renderText(row)));
    const next = button(roundState.open ? "Next question" : "See your score", goOn, {
      class: "primary",
      "aria-describedby": "verdict",
    });
    const run =
      step !== null && button(`Open the run at step ${step}`, () => this.callbacks.openRun(question.draft, step));
    const panelButton =
      panel !== null && button(`Open its ${panel}`, () => this.callbacks.openPanel(question.draft, panel));
    const sentences = diagnosis.map((sentence) => h("p", {}, renderText(sentence)));
    if (verdict === "missed" && step !== null && diagnosis.length === 1)
      sentences.push(h("p", {}, "Look again at the marked place."));
    return [
      ...this.renderQuestion(question),
      h(
        "div",
        { class: `verdict ${verdict}`, id: "verdict" },
        h("p", { class: "conclusion" }, ...verdictLine),
        ...sentences,
      ),
      h("div", { class: "row next-move" }, next, run, panelButton),
      verdict !== "right" && h("ol", { class: "working" }, ...rows),
    ];
  }

  private renderSummary({ tally, met }: RoundState): Child[] {
    const items = met.map((name) => misreadingItem(this.catalogue, name, this.callbacks.playLesson));
    const hasUnscored = this.state.round.moves.some((move) => typeof move === "string");
    const another = button("Another round", () => this.startRandomRound(this.state.round.topic), { class: "primary" });
    return [
      this.renderHeading("The round is over", `seed ${this.state.round.seed}`),
      h("p", { class: "tally" }, tally),
      hasUnscored &&
        h("p", { class: "t-dim" }, "Questions that you skipped, or whose answers you were shown, are not counted."),
      items.length > 0 && h("p", {}, "These misreadings gave your answers:"),
      items.length > 0 && h("ul", { class: "misreadings" }, ...items),
      h(
        "div",
        { class: "row next-move" },
        another,
        button("Do these questions again", () => this.repeat()),
      ),
      h("div", {}, this.board.suggestionButton()),
    ];
  }
}
