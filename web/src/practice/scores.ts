// What a student has met in all rounds so far, and what to practise next.

import type { AnswerReview, Catalogue } from "../core/protocol.ts";
import { digest } from "../storage/digest.ts";
import { type PracticeState, Scores } from "../storage/schemas.ts";
import { sharedValue } from "../storage/stores.ts";
import { button, h, setChildren } from "../ui/dom.ts";
import { topicName } from "./rounds.ts";

/** How many scored questions are remembered, so that none is scored again. */
const MAX_COUNTED = 2000;

type ScoreBoardCallbacks = { start(topic: string | null): void; playLesson(name: string): void };

/** A misreading, with the way to a lesson on it. */
export function misreadingItem(catalogue: Catalogue, name: string, playLesson: (name: string) => void, times = 1) {
  const known = catalogue.misreadings.find((each) => each.name === name);
  const lesson = known && button(`Lesson: ${known.lesson}`, () => playLesson(known.lesson), { class: "quiet" });
  const belief = known && `: the mistaken belief that ${known.belief}. `;
  return h("li", {}, h("strong", {}, name), times > 1 && ` (${times} times)`, belief, lesson);
}

export class ScoreBoard {
  private stored = sharedValue("scores", Scores);
  readonly element = h("aside", { class: "scores card", "aria-label": "Topics" });

  constructor(
    private catalogue: Catalogue,
    private callbacks: ScoreBoardCallbacks,
  ) {}

  private get scores(): Scores {
    return this.stored.get() ?? { topics: {}, misreadings: {}, counted: [] };
  }

  /** Only the first answer to a question of a round counts, in whichever tab it is given. */
  add({ question, verdict, misreadings }: AnswerReview, { round, attempt }: PracticeState) {
    const scores = this.scores;
    const asked = digest([
      round.topic,
      round.lang,
      round.seed,
      attempt,
      question.heading,
      question.draft,
      question.text,
    ]);
    if (verdict === "given" || scores.counted.includes(asked)) return;
    scores.counted = [...scores.counted, asked].slice(-MAX_COUNTED);
    const { right, answered } = scores.topics[question.topic] ?? { right: 0, answered: 0 };
    scores.topics[question.topic] = { right: right + Number(verdict === "right"), answered: answered + 1 };
    for (const name of misreadings) scores.misreadings[name] = (scores.misreadings[name] ?? 0) + 1;
    this.stored.set(scores);
  }

  /** The topic with the least share of right answers. With no miss in any, it is the first that is new. */
  suggestionButton(attributes: Record<string, string> = {}) {
    const { topics } = this.scores;
    const share = (topic: string) => (topics[topic]?.right ?? 1) / (topics[topic]?.answered ?? 1);
    const [weakest] = this.catalogue.topics.filter((topic) => share(topic) < 1).sort((a, b) => share(a) - share(b));
    const topic = weakest ?? this.catalogue.topics.find((each) => !topics[each]);
    const label = weakest ? `Practise your weakest: ${topic}` : `Try a new topic: ${topic}`;
    return (
      topic !== undefined &&
      Object.keys(topics).length > 0 &&
      button(label, () => this.callbacks.start(topic), attributes)
    );
  }

  show(current: string | null) {
    const { topics, misreadings } = this.scores;
    const row = (topic: string | null) => {
      const score = topic === null ? undefined : topics[topic];
      const tally = score && h("small", {}, `${score.right} of ${score.answered} right`);
      const attributes = { "aria-current": topic === current && "true" };
      return h(
        "li",
        {},
        button([h("span", {}, topicName(topic)), tally], () => this.callbacks.start(topic), attributes),
      );
    };
    const byFrequency = Object.entries(misreadings).sort(([, a], [, b]) => b - a);
    const items = byFrequency.map(([name, times]) =>
      misreadingItem(this.catalogue, name, this.callbacks.playLesson, times),
    );
    setChildren(
      this.element,
      h("h2", {}, "Start a round"),
      h("ul", { class: "topics" }, ...[null, ...this.catalogue.topics].map(row)),
      this.suggestionButton(),
      items.length > 0 && h("h2", {}, "Misreadings that gave your answers"),
      items.length > 0 && h("ul", { class: "misreadings" }, ...items),
    );
  }
}
