// All that the page keeps in the browser, version 1. Every later release must be able to read it.

import * as v from "valibot";

const count = v.pipe(v.number(), v.integer(), v.minValue(0));

export const Draft = v.object({ text: v.string(), lang: v.string(), settings: v.record(v.string(), v.string()) });
export type Draft = v.InferOutput<typeof Draft>;

/** Each character of `bytes` stands for the byte of its number. */
export const Upload = v.object({ name: v.string(), bytes: v.string() });
export type Upload = v.InferOutput<typeof Upload>;

/** What was done at a prompt. One that is `skipped` was stopped, or took long and kept nothing. */
export const Deed = v.variant("kind", [
  v.object({ kind: v.literal("entry"), prompt: v.string(), entry: v.string(), seed: count, files: v.array(Upload) }),
  v.object({ kind: v.literal("skipped"), prompt: v.string(), entry: v.string() }),
  v.object({ kind: v.literal("leave"), prompt: v.string() }),
]);
export type Deed = v.InferOutput<typeof Deed>;
export const Journal = v.array(Deed);
export const History = v.array(v.string());

export const Round = v.object({
  topic: v.nullable(v.string()),
  lang: v.nullable(v.string()),
  seed: v.string(),
  moves: v.array(v.union([v.object({ answer: v.string() }), v.literal("why"), v.literal("skip")])),
});
export type Round = v.InferOutput<typeof Round>;
export const Practice = v.object({ round: Round, isReviewing: v.boolean(), typed: v.string() });
export type Practice = v.InferOutput<typeof Practice>;

/** The answers on each topic, and how often each misreading gave one. */
export const Scores = v.object({
  topics: v.record(v.string(), v.object({ right: count, answered: count })),
  misreadings: v.record(v.string(), count),
});
export type Scores = v.InferOutput<typeof Scores>;

const Frame = v.object({
  name: v.string(),
  bindings: v.array(v.object({ name: v.string(), value: v.string() })),
  parent: v.string(),
  /** A line of a file that could not be read as a frame. */
  line: v.nullable(v.string()),
});
export type Frame = v.InferOutput<typeof Frame>;

export const Form = v.object({
  name: v.string(),
  frames: v.array(Frame),
  cells: v.array(v.object({ location: v.string(), value: v.string() })),
  value: v.string(),
});
export type Form = v.InferOutput<typeof Form>;

/** A sheet that `isSet` came from a teacher's link, so checking it gives no answer away. */
export const Worksheet = v.object({ draft: Draft, form: Form, isSet: v.boolean() });
export type Worksheet = v.InferOutput<typeof Worksheet>;

/** Where a program came from that is not yet a draft of the reader's own. */
export const Origin = v.picklist(["first", "link", "example", "lesson", "file", "question", "sheet"]);
export type Origin = v.InferOutput<typeof Origin>;

export const Shown = v.union([v.object({ id: v.string() }), v.object({ draft: Draft, origin: Origin })]);
export type Shown = v.InferOutput<typeof Shown>;

export const Lesson = v.object({ title: v.string(), transcript: v.string(), part: count });
export type Lesson = v.InferOutput<typeof Lesson>;

export const PlaceName = v.picklist(["run", "prompt", "practice", "worksheet"]);
export type PlaceName = v.InferOutput<typeof PlaceName>;

export const Theme = v.picklist(["light", "dark"]);
export const Word = v.string();
export const Index = count;
