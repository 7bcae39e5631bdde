// All that the page keeps in the browser, version 1. Every later release must be able to read it.

import * as v from "valibot";

const wholeNumber = v.pipe(v.number(), v.integer(), v.minValue(0));

export const Draft = v.object({
  text: v.string(),
  lang: v.string(),
  settings: v.record(v.string(), v.string()),
  prelude: v.optional(v.string()),
});
export type Draft = v.InferOutput<typeof Draft>;

/** Each character of `bytes` stands for the byte of its number. */
export const Upload = v.object({ name: v.string(), bytes: v.string() });
export type Upload = v.InferOutput<typeof Upload>;

/** What was done at a prompt. One that is `skipped` was stopped, showed a stopped run, or took long and kept nothing. */
export const JournalEntry = v.variant("kind", [
  v.object({
    kind: v.literal("entry"),
    prompt: v.string(),
    entry: v.string(),
    seed: wholeNumber,
    files: v.array(Upload),
    keepsSomething: v.optional(v.boolean(), false),
  }),
  v.object({ kind: v.literal("skipped"), prompt: v.string(), entry: v.string() }),
  v.object({ kind: v.literal("leave"), prompt: v.string() }),
]);
export type JournalEntry = v.InferOutput<typeof JournalEntry>;
export const Journal = v.array(JournalEntry);

/** `name` is that of the file which it was made from. `preludeEntry` gives another session the same prelude. */
export const Session = v.object({
  name: v.nullable(v.string()),
  journal: Journal,
  preludeEntry: v.optional(v.string()),
});
export type Session = v.InferOutput<typeof Session>;

export const History = v.array(v.string());

export const Round = v.object({
  topic: v.nullable(v.string()),
  lang: v.nullable(v.string()),
  seed: v.string(),
  moves: v.array(v.union([v.object({ answer: v.string() }), v.literal("why"), v.literal("skip")])),
});
export type Round = v.InferOutput<typeof Round>;
export const PracticeState = v.object({
  round: Round,
  isReviewing: v.boolean(),
  typed: v.string(),
  /** It is above 1 where the same questions are done again. */
  attempt: v.optional(wholeNumber, 1),
  /** The score, once the round is over. */
  result: v.optional(v.nullable(v.string()), null),
});
export type PracticeState = v.InferOutput<typeof PracticeState>;

export const isEmptyRound = ({ round, typed }: PracticeState) => round.moves.length === 0 && typed === "";

/** The answers on each topic, and how often each misreading gave one. */
export const Scores = v.object({
  topics: v.record(v.string(), v.object({ right: wholeNumber, answered: wholeNumber })),
  misreadings: v.record(v.string(), wholeNumber),
  /** A digest of each of the last questions that were scored, with its round. */
  counted: v.optional(v.array(v.string()), () => []),
});
export type Scores = v.InferOutput<typeof Scores>;

const FormFrame = v.object({
  name: v.string(),
  bindings: v.array(v.object({ name: v.string(), value: v.string() })),
  parent: v.string(),
  /** A line of a file that could not be read as a frame. */
  line: v.nullable(v.string()),
});
export type FormFrame = v.InferOutput<typeof FormFrame>;

export const Form = v.object({
  name: v.string(),
  frames: v.array(FormFrame),
  cells: v.array(v.object({ location: v.string(), value: v.string() })),
  value: v.string(),
});
export type Form = v.InferOutput<typeof Form>;

/** A sheet that `isSet` came from a teacher's link, so checking it gives no answer away. */
export const Worksheet = v.object({
  draft: Draft,
  form: Form,
  isSet: v.boolean(),
  /** How many of the form's frames are given, if not one. */
  givenFrames: v.optional(wholeNumber),
});
export type Worksheet = v.InferOutput<typeof Worksheet>;

/** Where a program came from that is not yet a draft of the user's own. */
export const Origin = v.picklist(["first", "link", "example", "lesson", "file", "question", "sheet", "slice"]);
export type Origin = v.InferOutput<typeof Origin>;

export const OpenProgram = v.union([v.object({ id: v.string() }), v.object({ draft: Draft, origin: Origin })]);
export type OpenProgram = v.InferOutput<typeof OpenProgram>;

export const LessonProgress = v.object({ title: v.string(), transcript: v.string(), part: wholeNumber });
export type LessonProgress = v.InferOutput<typeof LessonProgress>;

export const ScreenName = v.picklist(["run", "prompt", "practice", "worksheet"]);
export type ScreenName = v.InferOutput<typeof ScreenName>;

export const Theme = v.picklist(["light", "dark"]);
export const StoredString = v.string();
export const StoredIndex = wholeNumber;
