// What the page may ask the core, and what it replies. `src/browser/core.rs` has the other side.

import type { Draft, Form, Round, Upload } from "../storage/schemas.ts";

/** Marked-up text: each stretch has a class, which may be empty. */
export type StyledText = [className: string, characters: string][];
export type TextRange = { from: number; to: number };
export type Highlight = TextRange & { class: string };
export type SvgPicture = { markup: string; width: number; height: number };
export type Completions = { typed: string; words: string[] };
export type Download = { name: string; text: string };

export type Report = {
  lead: string;
  title: StyledText;
  labels: { place: TextRange; line: number; message: StyledText }[];
  facts: [heading: string, fact: StyledText][];
  hints: StyledText[];
  fix: Draft | null;
};

export type PanelInfo = {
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
  panels: PanelInfo[];
  lessons: { name: string; summary: string; transcript: string }[];
  topics: string[];
  misreadings: { name: string; belief: string; lesson: string }[];
  pictureStyle: { light: string; dark: string };
};

export type Link = { remarks: StyledText[] } & (
  | { place: "run"; draft: Draft; step: number | null; later: number; panel: string | null }
  | { place: "practice"; round: Omit<Round, "seed"> & { seed: string | null } }
  | { place: "worksheet"; draft: Draft }
);

export type OpenedFile = { remark: string | null } & (
  | { kind: "program"; text: string; lang: string | null }
  | { kind: "entries" }
  | { kind: "transcript"; text: string }
  | { kind: "sheet"; draft: Draft; form: Form; slips: StyledText[] }
);

export type NameUses = { binder: TextRange | null; uses: TextRange[] };
export type DraftAnalysis = { colours: Highlight[]; bindings: NameUses[]; report: Report | null };

/** The stop at which a step begins, and whether that is the first in a new frame, or in a call. */
export type StepStart = { stop: number; frame: boolean; call: boolean };
export type RunSummary = {
  type?: string | null;
  value: string | null;
  report: Report | null;
  output: StyledText;
  steps: StepStart[];
  stops: number;
  isCut?: boolean;
  warnings?: StyledText;
  /** The size of the continuation over the stops, as a polygon in a box of 1000 by 100. */
  profile?: { points: string; caption: string } | null;
  timeline?: TimelineTable | null;
};

/** Its first threads, and how many `more` there are. */
export type ThreadQueue = { threads: number[]; more: number };
export type TimelineRow = {
  thread: number;
  stop: number;
  sort: "read" | "write" | "trouble" | "switch" | "quiet" | "other";
  text: StyledText;
  ready: ThreadQueue;
  /** An open mutex has null, and so has the closer of one that was closed before the run. */
  mutexes: ({ closer: number | null; queue: ThreadQueue } | null)[];
};
/** With too many threads for a column each, `threads` is empty. */
export type TimelineTable = { threads: string[]; mutexes: string[]; rows: TimelineRow[]; remarks: string[] };

export type RenderedStop = {
  step: number;
  place: TextRange;
  headline: StyledText;
  rule: StyledText;
  waiting: { text: StyledText; frame: string; cont: string; isThrown: boolean }[];
  depth: number;
  end: string;
  namesContinuations: boolean;
  queues: string[];
  output: StyledText;
  picture: SvgPicture;
};

/** A type is not final if the search failed later on. */
export type TypeAtPosition = { place: TextRange; type: string; isFinal: boolean };

export type EquationRow = {
  label: StyledText;
  sides: StyledText;
  from: StyledText;
  isCurrent: boolean;
  isDone: boolean;
};
export type SolverState = {
  moves: number;
  move: { label: StyledText; sides: StyledText; reasons: StyledText[] } | null;
  place: TextRange | null;
  equations: EquationRow[];
  variables: [name: StyledText, meaning: StyledText][];
  isCut: boolean;
  substitution: StyledText[];
  conclusion: StyledText | null;
};

export type LessonPart = { pieces: ({ remark: string } | { entry: StyledText })[]; draft?: Draft | null };

export type NextEntry = { entry: string; echo: StyledText; readsFiles: boolean; isReply: boolean };
export type UnfinishedEntry = { unfinished: string; echo: StyledText; prompt: string };
export type EntryOutput = {
  echo: StyledText;
  output: StyledText;
  prompt: string;
  made: string | null;
  downloads: Download[];
};

export type PracticeQuestion = {
  heading: string;
  topic: string;
  draft: Draft;
  listing: StyledText;
  marked: TextRange | null;
  text: StyledText;
  forms: StyledText;
  hint: StyledText[];
};

export type AnswerReview = {
  question: PracticeQuestion;
  verdict: "right" | "missed" | "given";
  answer: StyledText;
  diagnosis: StyledText[];
  misreadings: string[];
  working: [label: string, row: StyledText][];
  step: number | null;
  /** The tab that explains it, where no step of a run does. */
  panel: string | null;
};

export type RoundState = { review: AnswerReview | null; open: PracticeQuestion | null; tally: string; met: string[] };

export type FormField =
  | { field: "frames" | "store" | "value" }
  | { field: "frame" | "parent"; frame: number }
  | { field: "binding"; frame: number; binding: number }
  | { field: "cell"; cell: number };

export type SheetVerdict = {
  isRight: boolean;
  summary: string;
  marks: { at: FormField; message: StyledText; isUnfinished: boolean }[];
  misreadings: string[];
};

export type RenderedSheet = {
  title: string;
  listing: StyledText;
  hasStore: boolean;
  hasProcedures: boolean;
  namesLocations: boolean;
  text: string;
  picture: SvgPicture;
  verdict: SheetVerdict | null;
};

/** With no `columns`, the output is for a file. */
export type ToolRequest = {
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
  open: [{ file: Upload }, OpenedFile];
  read: [{ draft: Draft }, DraftAnalysis];
  complete: [{ draft: Draft }, Completions];
  run: [{ draft: Draft }, RunSummary];
  stop: [{ index: number; width: number; height: number }, RenderedStop];
  tool: [ToolRequest, { output: StyledText; report: Report | null; ending: string }];
  typeAt: [{ draft: Draft; at: number }, TypeAtPosition | null];
  solving: [{ draft: Draft; moves?: number }, SolverState];
  lesson: [{ transcript: string; columns: number }, LessonPart[]];
  type: [{ text: string }, NextEntry | UnfinishedEntry];
  next: [Nothing, NextEntry | UnfinishedEntry];
  enter: [
    { entry: string; seed: number; columns: number; files: Upload[] },
    EntryOutput & { isInterrupted: boolean; changesNothing: boolean },
  ];
  passOver: [Nothing, null];
  choose: [{ entry: string; names: string[] }, string];
  leave: [{ columns: number }, EntryOutput];
  colour: [{ text: string }, Highlight[]];
  offer: [{ text: string }, Completions];
  practice: [Round, RoundState];
  blankSheet: [{ draft: Draft }, Form];
  sheet: [{ draft: Draft; form: Form; check?: "openly" | "discreetly" }, RenderedSheet];
};

export type ToWorker = { module: WebAssembly.Module } | { question: string } | { stop: true };
export type FromWorker = { answer: string } | { calls: number } | { trap: string };
