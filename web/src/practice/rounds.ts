// Rounds of practice: when two are the same, how a list shows them, and the entries that would play one.

import type { PracticeState, Round } from "../storage/schemas.ts";
import type { Choice } from "../ui/chooser.ts";
import { documentDetail } from "../ui/document-buttons.ts";
import { count } from "../ui/text.ts";

/** What decides a round's questions. */
export type Questions = Omit<Round, "moves">;

export const topicName = (topic: string | null) => topic ?? "let to recursion";

export const hasQuestions = ({ round }: PracticeState, { topic, lang, seed }: Questions) =>
  round.topic === topic && round.lang === lang && round.seed === seed;

export function roundChoices(
  rounds: [string, PracticeState][],
  currentId: string | undefined,
  open: (id: string) => void,
) {
  return rounds.map(([id, { round, attempt, result, typed }]): Choice => {
    const answers = round.moves.flatMap((move) => (typeof move === "object" ? [move.answer] : []));
    const last = (typed.trim() || answers.at(-1))?.slice(0, 30);
    const progress = result
      ? [result]
      : [`${count(round.moves.length, "question")} done`, last && `last wrote ${last}`];
    return {
      title: `${topicName(round.topic)}, seed ${round.seed}${attempt > 1 ? `, attempt ${attempt}` : ""}`,
      detail: documentDetail(id, round.lang, ...progress),
      isCurrent: id === currentId,
      choose: () => open(id),
    };
  });
}

export function roundAsEntries({ topic, lang, seed, moves }: Round): string[] {
  const start = [":practice", topic, lang && `--lang ${lang}`, `--seed ${seed}`].filter(Boolean).join(" ");
  const entries = moves.flatMap((move, index) => {
    if (typeof move === "object") return [move.answer];
    // At the prompt, `why` straight after a miss is about the question before.
    return move === "why" && typeof moves[index - 1] === "object" ? ["again", move] : [move];
  });
  return [start, ...entries];
}
