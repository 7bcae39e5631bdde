// Practice: one question at a time, and after each answer what there is to say about it.

import { type Core, Failure } from "../core/client.ts";
import type { Catalogue, Question, Review, Standing } from "../core/protocol.ts";
import { type Draft, Practice, type Round } from "../storage/schemas.ts";
import { inherited } from "../storage/stores.ts";
import { button, type Child, dialog, field, fill, form, h } from "../ui/dom.ts";
import { icon, named } from "../ui/icons.ts";
import { linkField } from "../ui/links.ts";
import { newSeed } from "../ui/seed.ts";
import { briefReport, listing, marked } from "../ui/text.ts";
import { misreadingItem, ScoreBoard } from "./scores.ts";

type Listener = {
  openRun(draft: Draft, step: number): void;
  openPanel(draft: Draft, panel: string): void;
  playLesson(name: string): void;
  changed(): void;
};

export class PracticePlace {
  private stored = inherited("practice", Practice);
  private state = this.stored.get() ?? this.fresh({ topic: null, lang: null, seed: null });
  private card = h("section", { class: "question card", "aria-label": "Question" });
  private board: ScoreBoard;
  readonly element: HTMLElement;

  constructor(
    private core: Core,
    private catalogue: Catalogue,
    private listener: Listener,
  ) {
    this.board = new ScoreBoard(catalogue, { start: (topic) => this.startOwn(topic), playLesson: listener.playLesson });
    this.element = h("div", { class: "practice" }, this.card, this.board.element);
  }

  appear() {
    return this.play(this.state);
  }

  /** A round that is already open goes on from where it is, unless it is over. */
  async start(round: Omit<Round, "seed" | "moves"> & { seed: string | null }) {
    const old = this.state.round;
    const isOpen = old.topic === round.topic && old.lang === round.lang && old.seed === round.seed;
    const goesOn = isOpen && (await this.core.ask("practice", old)).open !== null;
    await this.play(goesOn ? this.state : this.fresh(round));
  }

  private fresh({ topic, lang, seed }: Parameters<PracticePlace["start"]>[0]): Practice {
    return { round: { topic, lang, seed: seed ?? String(newSeed()), moves: [] }, isReviewing: false, typed: "" };
  }

  private startOwn(topic: string | null) {
    this.listener.changed();
    return this.start({ topic, lang: null, seed: null });
  }

  private async play(state: Practice) {
    this.keep(state);
    try {
      const standing = await this.core.ask("practice", state.round);
      if (state === this.state) this.show(standing);
    } catch (error) {
      fill(this.card, briefReport(Failure.of(error).report));
      this.board.show(state.round.topic);
    }
  }

  private keep(state: Practice) {
    this.state = state;
    this.stored.set(state);
  }

  /** An answer that cannot be read is no move, and `complaint` gets the reason. */
  private async move(move: Round["moves"][number], complaint: HTMLElement) {
    const before = this.state.round;
    const round = { ...before, moves: [...before.moves, move] };
    try {
      const standing = await this.core.ask("practice", round);
      if (before !== this.state.round) return;
      this.keep({ round, isReviewing: standing.review !== null, typed: "" });
      if (standing.review) this.board.add(standing.review);
      this.show(standing);
    } catch (error) {
      fill(complaint, marked(Failure.of(error).report.title));
    }
  }

  private show(standing: Standing) {
    const { review, open } = standing;
    if (review && this.state.isReviewing) fill(this.card, ...this.reviewed(review, standing));
    else if (open) fill(this.card, ...this.asked(open));
    else fill(this.card, ...this.ended(standing));
    this.board.show(this.state.round.topic);
    this.card.querySelector<HTMLElement>("input, .primary")?.focus({ preventScroll: true });
  }

  private head(title: string, remark: string) {
    const { topic, lang, seed } = this.state.round;
    const fields = { practice: topic ?? "", lang: lang ?? undefined, seed };
    const share = button(
      icon("link"),
      () => dialog("Link", linkField("These questions", fields)),
      named("Make a link"),
    );
    return h("div", { class: "row" }, h("h2", {}, title), h("span", { class: "t-dim grows" }, remark), share);
  }

  private posed(question: Question): Child[] {
    return [
      this.head(question.heading, `in the dialect ${question.draft.lang}`),
      listing(question.listing, question.marked),
      h("p", { class: "asked", id: "asked" }, marked(question.text)),
    ];
  }

  private asked(question: Question): Child[] {
    const complaint = h("p", { class: "t-dim", id: "forms", "aria-live": "polite" }, marked(question.forms));
    const hint = h("div", { "aria-live": "polite" });
    const attributes = { "aria-label": "Your answer", "aria-describedby": "asked forms" };
    const answer = field(this.state.typed, (typed) => this.keep({ ...this.state, typed }), attributes);
    const submit = () => answer.value.trim() && this.move({ answer: answer.value }, complaint);
    const showHint = () => fill(hint, ...question.hint.map((text) => h("p", { class: "hint" }, marked(text))));
    const helps = [
      button("Hint", showHint, { title: "The rule and the first step. Your answer still counts." }),
      button("Show the answer", () => this.move("why", complaint), { title: "The question is then not scored." }),
      button("Skip", () => this.move("skip", complaint)),
    ];
    return [
      ...this.posed(question),
      form(submit, { class: "row answer" }, answer, h("button", { class: "primary" }, "Check"), ...helps),
      complaint,
      hint,
    ];
  }

  private reviewed(
    { question, verdict, answer, diagnosis, working, step, panel }: Review,
    standing: Standing,
  ): Child[] {
    const last = this.state.round.moves.at(-1);
    const value = h("code", {}, marked(answer));
    const said = {
      right: ["Right. It is ", value, "."],
      missed: ["No, it is ", value, ". You wrote ", h("code", {}, typeof last === "object" ? last.answer : ""), "."],
      given: ["It is ", value, ". This question is not scored."],
    }[verdict];
    const goOn = () => {
      this.keep({ ...this.state, isReviewing: false });
      this.show(standing);
    };
    const rows = working.map(([label, row]) => h("li", {}, label && h("small", {}, `${label}  `), marked(row)));
    const next = button(standing.open ? "Next question" : "See your score", goOn, {
      class: "primary",
      "aria-describedby": "verdict",
    });
    const run =
      step !== null && button(`Open the run at step ${step}`, () => this.listener.openRun(question.draft, step));
    const explained =
      panel !== null && button(`Open its ${panel}`, () => this.listener.openPanel(question.draft, panel));
    const sentences = diagnosis.map((sentence) => h("p", {}, marked(sentence)));
    if (verdict === "missed" && step !== null && diagnosis.length === 1)
      sentences.push(h("p", {}, "Look again at the marked place."));
    return [
      ...this.posed(question),
      h("div", { class: `verdict ${verdict}`, id: "verdict" }, h("p", { class: "said" }, ...said), ...sentences),
      h("div", { class: "row" }, next, run, explained),
      verdict !== "right" && h("ol", { class: "working" }, ...rows),
    ];
  }

  private ended({ tally, met }: Standing): Child[] {
    const items = met.map((name) => misreadingItem(this.catalogue, name, this.listener.playLesson));
    const isPartly = this.state.round.moves.some((move) => typeof move === "string");
    const again = button("Another round", () => this.startOwn(this.state.round.topic), { class: "primary" });
    return [
      this.head("The round is over", `seed ${this.state.round.seed}`),
      h("p", { class: "tally" }, tally),
      isPartly &&
        h("p", { class: "t-dim" }, "Questions that you skipped, or whose answers you were shown, are not counted."),
      items.length > 0 && h("p", {}, "These misreadings gave your answers:"),
      items.length > 0 && h("ul", { class: "misreadings" }, ...items),
      h("div", { class: "row" }, again, this.board.offer()),
    ];
  }
}
