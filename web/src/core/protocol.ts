// What the page may ask the core, and what it replies. `src/browser/core.rs` has the other side.

import type { Draft, Form, Round, Upload } from "../storage/schemas.ts";

/** Marked-up text: each stretch has a class, which may be empty. */
export type Text = [className: string, characters: string][];
export type Place = { from: number; to: number };
export type Colour = Place & { class: string };
export type Picture = { markup: string; width: number; height: number };
export type Completions = { typed: string; words: string[] };
export type Download = { name: string; text: string };

export type Report = {
  lead: string;
  title: Text;
  labels: { place: Place; line: number; message: Text }[];
  facts: [heading: string, fact: Text][];
  hints: Text[];
  fix: Draft | null;
};

export type Panel = {
  name: string;
  summary: string;
  formats: string[];
  takesGuess: boolean;
  takesStep: boolean;
  isAboutTypes: boolean;
  isSolving: boolean;
  isAboutThreads: boolean;
  refusesThreads: boolean;
  isAboutContinuations: boolean;
  isTimeline: boolean;
};

export type Catalogue = {
  version: string;
  first: Draft;
  dialects: { name: string; summary: string; example: string; hasTypes: boolean; hasThreads: boolean }[];
  settings: { name: string; summary: string; usual: string; choices: string[] }[];
  panels: Panel[];
  lessons: { name: string; summary: string; transcript: string }[];
  topics: string[];
  misreadings: { name: string; belief: string; lesson: string }[];
  pictureStyle: { light: string; dark: string };
};

export type Link = { remarks: Text[] } & (
  | { place: "run"; draft: Draft; step: number | null; later: number; panel: string | null }
  | { place: "practice"; round: Omit<Round, "seed"> & { seed: string | null } }
  | { place: "worksheet"; draft: Draft }
);

export type Opened = { remark: string | null } & (
  | { kind: "program"; text: string; lang: string | null }
  | { kind: "entries" }
  | { kind: "transcript"; text: string }
  | { kind: "sheet"; draft: Draft; form: Form; slips: Text[] }
);

export type Binding = { binder: Place | null; uses: Place[] };
export type Reading = { colours: Colour[]; bindings: Binding[]; report: Report | null };

/** The stop at which a step begins, and whether that is the first in a new frame, or in a call. */
export type Step = { stop: number; frame: boolean; call: boolean };
export type Run = {
  type?: string | null;
  value: string | null;
  report: Report | null;
  output: Text;
  steps: Step[];
  stops: number;
  isCut?: boolean;
  warnings?: Text;
  /** The size of the continuation over the stops, as a polygon in a box of 1000 by 100. */
  profile?: { points: string; caption: string } | null;
  timeline?: Timeline | null;
};

/** Its first threads, and how many `more` there are. */
export type Queue = { threads: number[]; more: number };
export type TimelineRow = {
  thread: number;
  stop: number;
  sort: "read" | "write" | "trouble" | "switch" | "quiet" | "other";
  text: Text;
  ready: Queue;
  /** An open mutex has null, and so has the closer of one that was closed before the run. */
  mutexes: ({ closer: number | null; queue: Queue } | null)[];
};
/** With too many threads for a column each, `threads` is empty. */
export type Timeline = { threads: string[]; mutexes: string[]; rows: TimelineRow[]; remarks: string[] };

export type Stop = {
  step: number;
  place: Place;
  headline: Text;
  rule: Text;
  waiting: { text: Text; frame: string; cont: string; isThrown: boolean }[];
  depth: number;
  end: string;
  namesContinuations: boolean;
  queues: string[];
  output: Text;
  picture: Picture;
};

/** A type is not final if the search failed later on. */
export type TypeAt = { place: Place; type: string; isFinal: boolean };

export type Equation = { label: Text; sides: Text; from: Text; isCurrent: boolean; isDone: boolean };
export type Solving = {
  moves: number;
  move: { label: Text; sides: Text; reasons: Text[] } | null;
  place: Place | null;
  equations: Equation[];
  variables: [name: Text, meaning: Text][];
  isCut: boolean;
  substitution: Text[];
  conclusion: Text | null;
};

export type LessonPart = { pieces: ({ remark: string } | { entry: Text })[]; draft?: Draft | null };

export type NextEntry = { entry: string; echo: Text; readsFiles: boolean; isReply: boolean };
export type Leftover = { unfinished: string; echo: Text; prompt: string };
export type Exchange = { echo: Text; output: Text; prompt: string; made: string | null; downloads: Download[] };

export type Question = {
  heading: string;
  topic: string;
  draft: Draft;
  listing: Text;
  marked: Place | null;
  text: Text;
  forms: Text;
  hint: Text[];
};

export type Review = {
  question: Question;
  verdict: "right" | "missed" | "given";
  answer: Text;
  diagnosis: Text[];
  misreadings: string[];
  working: [label: string, row: Text][];
  step: number | null;
  /** The tab that explains it, where no step of a run does. */
  panel: string | null;
};

export type Standing = { review: Review | null; open: Question | null; tally: string; met: string[] };

export type Field =
  | { field: "frames" | "store" | "value" }
  | { field: "frame" | "parent"; frame: number }
  | { field: "binding"; frame: number; binding: number }
  | { field: "cell"; cell: number };

export type Verdict = {
  isRight: boolean;
  summary: string;
  marks: { at: Field; message: Text; isUnfinished: boolean }[];
  misreadings: string[];
};

export type Sheet = {
  title: string;
  listing: Text;
  hasStore: boolean;
  hasProcedures: boolean;
  namesLocations: boolean;
  text: string;
  picture: Picture;
  verdict: Verdict | null;
};

/** With no `columns`, the output is for a file. */
export type ToolOrder = {
  draft: Draft;
  panel: string;
  format: string;
  guess?: string;
  step?: number;
  columns?: number;
};

type Nothing = Record<string, never>;

/** For each question: what goes with it, and its reply. */
export type Protocol = {
  catalogue: [Nothing, Catalogue];
  link: [{ fields: [string, string][] }, Link];
  open: [{ file: Upload }, Opened];
  read: [{ draft: Draft }, Reading];
  complete: [{ draft: Draft }, Completions];
  run: [{ draft: Draft }, Run];
  stop: [{ index: number; width: number; height: number }, Stop];
  tool: [ToolOrder, { output: Text; report: Report | null; ending: string }];
  typeAt: [{ draft: Draft; at: number }, TypeAt | null];
  solving: [{ draft: Draft; moves?: number }, Solving];
  lesson: [{ transcript: string; columns: number }, LessonPart[]];
  type: [{ text: string }, NextEntry | Leftover];
  next: [Nothing, NextEntry | Leftover];
  enter: [
    { entry: string; seed: number; columns: number; files: Upload[] },
    Exchange & { isInterrupted: boolean; changesNothing: boolean },
  ];
  passOver: [Nothing, null];
  choose: [{ entry: string; names: string[] }, string];
  leave: [{ columns: number }, Exchange];
  colour: [{ text: string }, Colour[]];
  offer: [{ text: string }, Completions];
  practice: [Round, Standing];
  blankSheet: [{ draft: Draft }, Form];
  sheet: [{ draft: Draft; form: Form; check?: "openly" | "discreetly" }, Sheet];
};

export type ToWorker = { module: WebAssembly.Module } | { question: string } | { stop: true };
export type FromWorker = { answer: string } | { calls: number } | { trap: string };
