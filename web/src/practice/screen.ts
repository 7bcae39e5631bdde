// Practice: one question at a time, and after each answer what there is to say about it.

import { type CoreClient, CoreError } from "../core/client.ts";
import type { AnswerReview, Catalogue, PracticeQuestion, RoundState } from "../core/protocol.ts";
import { type Draft, PracticeState, type Round } from "../storage/schemas.ts";
import { inheritedValue } from "../storage/stores.ts";
import { dialog } from "../ui/dialog.ts";
import { button, type Child, field, form, h, setChildren } from "../ui/dom.ts";
import { icon, iconButtonAttributes } from "../ui/icons.ts";
import { linkField } from "../ui/links.ts";
import { newSeed } from "../ui/seed.ts";
import { briefReport, listing, renderText } from "../ui/text.ts";
import { misreadingItem, ScoreBoard } from "./scores.ts";

type PracticeCallbacks = {
  openRun(draft: Draft, step: number): void;
  openPanel(draft: Draft, panel: string): void;
  playLesson(name: string): void;
  changed(): void;
};

export class PracticeScreen {
  private stored = inheritedValue("practice", PracticeState);
  private state = this.stored.get() ?? this.newRound({ topic: null, lang: null, seed: null });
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
    this.element = h("div", { class: "practice" }, this.card, this.board.element);
  }

  activate() {
    return this.load(this.state);
  }

  /** A round that is already open goes on from where it is, unless it is over. */
  async start(round: Omit<Round, "seed" | "moves"> & { seed: string | null }) {
    const old = this.state.round;
    const isOpen = old.topic === round.topic && old.lang === round.lang && old.seed === round.seed;
    const resumes = isOpen && (await this.core.ask("practice", old)).open !== null;
    await this.load(resumes ? this.state : this.newRound(round));
  }

  private newRound({ topic, lang, seed }: Parameters<PracticeScreen["start"]>[0]): PracticeState {
    return { round: { topic, lang, seed: seed ?? String(newSeed()), moves: [] }, isReviewing: false, typed: "" };
  }

  private startRandomRound(topic: string | null) {
    this.callbacks.changed();
    return this.start({ topic, lang: null, seed: null });
  }

  private async load(state: PracticeState) {
    this.save(state);
    try {
      const roundState = await this.core.ask("practice", state.round);
      if (state === this.state) this.show(roundState);
    } catch (error) {
      setChildren(this.card, briefReport(CoreError.of(error).report));
      this.board.show(state.round.topic);
    }
  }

  private save(state: PracticeState) {
    this.state = state;
    this.stored.set(state);
  }

  /** An answer that cannot be read is no move, and `errorElement` gets the reason. */
  private async move(move: Round["moves"][number], errorElement: HTMLElement) {
    const before = this.state.round;
    const round = { ...before, moves: [...before.moves, move] };
    try {
      const roundState = await this.core.ask("practice", round);
      if (before !== this.state.round) return;
      this.save({ round, isReviewing: roundState.review !== null, typed: "" });
      if (roundState.review) this.board.add(roundState.review);
      this.show(roundState);
    } catch (error) {
      setChildren(errorElement, renderText(CoreError.of(error).report.title));
    }
  }

  private show(roundState: RoundState) {
    const { review, open } = roundState;
    if (review && this.state.isReviewing) setChildren(this.card, ...this.renderReview(review, roundState));
    else if (open) setChildren(this.card, ...this.renderOpenQuestion(open));
    else setChildren(this.card, ...this.renderSummary(roundState));
    this.board.show(this.state.round.topic);
    this.card.querySelector<HTMLElement>("input, .primary")?.focus({ preventScroll: true });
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
    const answer = field(this.state.typed, (typed) => this.save({ ...this.state, typed }), attributes);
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
      form(submit, { class: "row answer" }, answer, h("button", { class: "primary" }, "Check"), ...helpButtons),
      errorElement,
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
      this.save({ ...this.state, isReviewing: false });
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
      h("div", { class: "row" }, next, run, panelButton),
      verdict !== "right" && h("ol", { class: "working" }, ...rows),
    ];
  }

  private renderSummary({ tally, met }: RoundState): Child[] {
    const items = met.map((name) => misreadingItem(this.catalogue, name, this.callbacks.playLesson));
    const hasUnscored = this.state.round.moves.some((move) => typeof move === "string");
    const again = button("Another round", () => this.startRandomRound(this.state.round.topic), { class: "primary" });
    return [
      this.renderHeading("The round is over", `seed ${this.state.round.seed}`),
      h("p", { class: "tally" }, tally),
      hasUnscored &&
        h("p", { class: "t-dim" }, "Questions that you skipped, or whose answers you were shown, are not counted."),
      items.length > 0 && h("p", {}, "These misreadings gave your answers:"),
      items.length > 0 && h("ul", { class: "misreadings" }, ...items),
      h("div", { class: "row" }, again, this.board.suggestionButton()),
    ];
  }
}
