// Generated from the types in src/browser. Do not edit it, but run:
// RHO_WRITE_PROTOCOL=1 cargo test --lib --features protocol browser::protocol

export type AnswerReview = { question: PracticeQuestion, verdict: AnswerVerdict, answer: StyledText, diagnosis: Array<StyledText>, misreadings: Array<string>,
/**
 * Each row has a label.
 */
working: Array<[string, StyledText]>,
/**
 * The step of the run that explains the answer.
 */
step: number | null,
/**
 * The tab that explains it, where no step does.
 */
panel: string | null, };

export type AnswerVerdict = "right" | "missed" | "given";

export type Catalogue = { version: string,
/**
 * What a newcomer finds in the editor.
 */
first: ProgramDraft,
/**
 * In the order of the book.
 */
dialects: Array<DialectInfo>, settings: Array<SettingInfo>, panels: Array<PanelInfo>, lessons: Array<LessonInfo>, topics: Array<string>, misreadings: Array<MisreadingInfo>, glossary: Array<TermInfo>, pictureStyle: PictureStyle, };

export type CheckMode = "showAnswers" | "hideAnswers";

export type CompleteEntry = { entry: string, echo: StyledText,
/**
 * The page must then ask the user for files.
 */
readsFiles: boolean,
/**
 * Whether it goes to a mode, such as the stepper or a round of practice.
 */
isReply: boolean,
/**
 * The lines of the text that was split, up to the end of this entry.
 */
linesTaken: number, };

export type Completions = {
/**
 * The start of a word, which any of `words` is to replace.
 */
typed: string, words: Array<string>, };

/**
 * The size of the continuation over the stops, as a polygon in a box of 1000 by 100.
 */
export type ContinuationProfile = { points: string, caption: string, };

/**
 * The reply to each request.
 */
export type CoreReplies = {
/**
 * The dialects, settings, tabs and lessons that there are.
 */
catalogue: Catalogue,
/**
 * Reads the fields after the `#` of an address.
 */
link: ParsedLink,
/**
 * Whether a program and its prelude have no syntax error.
 */
parses: boolean,
/**
 * Says what a file holds.
 */
open: OpenedFile,
/**
 * The file that a draft is downloaded as.
 */
draftFile: Download,
/**
 * Colours the editor's text, and finds its bindings and its first mistake.
 */
analyse: DraftAnalysis,
/**
 * Completes a word in the editor. The draft's text is what stands before the cursor.
 */
complete: Completions,
/**
 * Refuses a setting whose value cannot be read, and says what the prelude comes to.
 */
checkSettings: SettingsCheck,
/**
 * Runs a program, and keeps its record for `renderStop` and `view`.
 */
run: RunSummary,
/**
 * One stop of the last run, with a picture for a pane of this size in pixels.
 */
renderStop: RenderedStop,
/**
 * A view of the last run, or its diagram at the stop of this index.
 */
view: PanelOutput,
/**
 * Runs any other tool on a program.
 */
tool: PanelOutput,
/**
 * The type at a position in the editor.
 */
typeAt: TypeAtPosition | null,
/**
 * The type equations after some moves of the solver, or after all.
 */
solving: SolverState,
/**
 * Plays a transcript.
 */
lesson: Array<LessonPart>,
/**
 * Splits what was typed at the prompt into entries, and gives the first. It runs none.
 */
splitEntries: NextEntry,
/**
 * The next of those entries.
 */
nextEntry: NextEntry,
/**
 * Adds the names of the chosen files to an entry that reads files.
 */
addFileNames: string,
/**
 * Runs an entry at the prompt.
 */
enter: EntryResult,
/**
 * Stands for an entry that is not run again when a session is restored.
 */
skipEntry: null,
/**
 * What `:save` would write.
 */
transcript: string,
/**
 * The transcript of some entries in a new session.
 */
transcriptOf: string,
/**
 * The entries of a transcript. It runs none.
 */
recordedEntries: Array<RecordedEntry>,
/**
 * What Ctrl-D does in the prompt's stepper or in its round of practice.
 */
leaveMode: EntryOutput,
/**
 * Colours what is being typed at the prompt.
 */
highlightEntry: Array<Highlight>,
/**
 * Completes a word at the prompt. The text is what stands before the cursor.
 */
completeEntry: Completions,
/**
 * Plays a round of practice from its start.
 */
practice: RoundState,
/**
 * The form of a worksheet with no answers.
 */
blankSheet: SheetForm,
/**
 * Draws a worksheet, and checks it if that is asked.
 */
sheet: RenderedSheet, };

export type CoreRequest = { "ask": "catalogue" } | { "ask": "link", fields: Array<[string, string]>, } | { "ask": "parses", draft: ProgramDraft, } | { "ask": "open", file: Upload, } | { "ask": "draftFile", draft: ProgramDraft, } | { "ask": "analyse", draft: ProgramDraft, } | { "ask": "complete", draft: ProgramDraft, } | { "ask": "checkSettings", draft: ProgramDraft, } | { "ask": "run", draft: ProgramDraft, extent: RunExtent, } | { "ask": "renderStop", index: number, width: number, height: number, } | { "ask": "view", wanted: PanelRequest, index: number, } | { "ask": "tool", wanted: PanelRequest, draft: ProgramDraft, } | { "ask": "typeAt", draft: ProgramDraft, at: number, } | { "ask": "solving", draft: ProgramDraft, moves?: number, } | { "ask": "lesson", transcript: string, columns: number, } | { "ask": "splitEntries", text: string, } | { "ask": "nextEntry" } | { "ask": "addFileNames", entry: string, names: Array<string>, } | { "ask": "enter", entry: string, seed: number, columns: number, files: Array<Upload>, } | { "ask": "skipEntry", entry: string, } | { "ask": "transcript" } | { "ask": "transcriptOf", entries: Array<string>, } | { "ask": "recordedEntries", transcript: string, } | { "ask": "leaveMode", columns: number, } | { "ask": "highlightEntry", text: string, } | { "ask": "completeEntry", text: string, } | { "ask": "practice" } & PracticeRound | { "ask": "blankSheet", draft: ProgramDraft, } | { "ask": "sheet" } & SheetRequest;

/**
 * What comes back for any request.
 */
export type CoreResponse<T> = { "reply": T } | { "refusal": Report | null };

export type DialectInfo = { name: string,
/**
 * The heading under which `:lang` lists it.
 */
chapter: string, summary: string, example: string, hasTypes: boolean,
/**
 * The names of the panels that work in it, and of those that its chapter is about.
 */
panels: Array<string>, mainPanels: Array<string>, };

export type Download = { name: string, text: string, };

export type DraftAnalysis = { colours: Array<Highlight>, bindings: Array<NameUses>, report: Report | null,
/**
 * It says so if the dialect cannot have all of the setting `with`.
 */
lostAddition: StyledText | null, };

export type EntryOutput = { echo: StyledText, output: StyledText,
/**
 * The prompt for the next entry.
 */
prompt: string,
/**
 * An entry that rho has made for the user, which belongs in the history.
 */
made: string | null, downloads: Array<Download>, };

export type EntryResult = { isInterrupted: boolean, hasFailed: boolean,
/**
 * Whether it has changed a binding, the store, a setting or the dialect.
 */
keepsSomething: boolean,
/**
 * Whether it only shows something of a run that was stopped, and so cannot be made again.
 */
showsAStoppedRun: boolean,
/**
 * The session can then be restored without running this entry again.
 */
changesNothing: boolean,
/**
 * The entry that gives a new session the prelude which this one now has.
 */
preludeEntry: string | null, echo: StyledText, output: StyledText,
/**
 * The prompt for the next entry.
 */
prompt: string,
/**
 * An entry that rho has made for the user, which belongs in the history.
 */
made: string | null, downloads: Array<Download>, };

export type EquationRow = { label: StyledText, sides: StyledText, from: StyledText,
/**
 * How many splits it is from an equation of the program.
 */
depth: number, isCurrent: boolean, isDone: boolean, };

export type FieldMistake = { at: FormField, message: StyledText,
/**
 * Whether something has only not been filled in.
 */
isUnfinished: boolean, };

export type FormBinding = { name: string, value: string, };

export type FormCell = { location: string, value: string, };

/**
 * A place in the form at which a mistake can be marked. Numbers are indices.
 */
export type FormField = { "field": "frames" } | { "field": "frame", frame: number, } | { "field": "frameName", frame: number, } | { "field": "bindingName", frame: number, binding: number, } | { "field": "binding", frame: number, binding: number, } | { "field": "parent", frame: number, } | { "field": "store" } | { "field": "location", cell: number, } | { "field": "cell", cell: number, } | { "field": "value" };

export type FormFrame = { name: string, bindings: Array<FormBinding>, parent: string,
/**
 * A line of a file that cannot be read as a frame. It stands in the place of the other fields.
 */
line: string | null, };

export type Highlight = { class: TextClass, from: number, to: number, };

export type LessonInfo = { name: string, summary: string, transcript: string, };

/**
 * Some remarks and entries, up to one that shows something of a program.
 */
export type LessonPart = { pieces: Array<LessonPiece>,
/**
 * That program, after the entries that it needs. Each part of rho's own lessons has one.
 */
draft: ProgramDraft | null, };

export type LessonPiece = { "remark": string } | { "entry": StyledText };

export type MemberInfo = { name: string, summary: string, };

export type MisreadingInfo = { name: string, belief: string, lesson: string, };

/**
 * A closed mutex, and the threads that wait for it.
 */
export type MutexCell = {
/**
 * The thread that closed it, unless that was before the run.
 */
closer: number | null, queue: ThreadQueue, };

/**
 * Where a name is bound, and where that binding is used.
 */
export type NameUses = { binder: TextRange | null, uses: Array<TextRange>, };

export type NextEntry = CompleteEntry | UnfinishedEntry;

export type OpenedFile = {
/**
 * It says so if the encoding had to be guessed.
 */
remark: string | null, } & ({ "kind": "program", text: string, lang: string | null, } | { "kind": "draft", draft: ProgramDraft, } | { "kind": "entries" } | { "kind": "transcript", text: string, } | { "kind": "sheet" } & OpenedSheet);

/**
 * The program and the answers of a sheet that was read from a file.
 */
export type OpenedSheet = { draft: ProgramDraft, form: SheetForm, isSet: boolean,
/**
 * The whole file.
 */
text: string,
/**
 * What is wrong with the lines that the form has no field for.
 */
slips: Array<StyledText>, };

/**
 * What the page needs to know of a tab.
 */
export type PanelInfo = { name: string, title: string, summary: string, group: string, kind: PanelKind, formats: Array<string>, takesGuess: boolean, isAboutTypes: boolean, isAboutContinuations: boolean, };

/**
 * How the page fills a panel.
 */
export type PanelKind = "picture" | "timeline" | "solving" | "stop" | "run" | "otherRuns" | "program";

export type PanelOutput = { output: StyledText, report: Report | null,
/**
 * The ending for the name of a file in this format.
 */
ending: string, };

/**
 * What is wanted of a panel.
 */
export type PanelRequest = { panel: string, format: string, guess?: string,
/**
 * Without them, the output is for a file.
 */
columns?: number, };

export type ParsedLink = {
/**
 * The entry that puts a new session at the prompt in the link's language, if it has a prelude that works.
 */
preludeEntry: string | null,
/**
 * They name what was ignored, such as a field that is not known, or a limit that would be lifted.
 */
remarks: Array<StyledText>, } & ({ "place": "run", draft: ProgramDraft, step: number | null,
/**
 * How many stops after the beginning of that step.
 */
later: number, panel: string | null, } | { "place": "practice", round: PracticeRound, } | { "place": "worksheet", draft: ProgramDraft, });

/**
 * The CSS of the pictures, for each theme.
 */
export type PictureStyle = { light: string, dark: string, };

export type PracticeMove = { "answer": string } | "why" | "skip";

export type PracticeQuestion = { heading: string, topic: string, draft: ProgramDraft, listing: StyledText, marked: TextRange | null, text: StyledText,
/**
 * How an answer is written.
 */
forms: StyledText, hint: Array<StyledText>, };

export type PracticeRound = { topic: string | null, lang: string | null,
/**
 * In digits, since a number of JavaScript has too few bits. A link may have none.
 */
seed: string | null, moves: Array<PracticeMove>, };

export type ProgramDraft = { text: string, lang: string,
/**
 * Those that have been changed, as `:set` names them. They and `lang` win over the prelude, as flags do.
 */
settings: { [key in string]: string },
/**
 * Its text.
 */
prelude?: string, };

export type RecordedEntry = { entry: string, readsFiles: boolean,
/**
 * Whether the transcript has the report of an error under it.
 */
hadFailed: boolean, };

export type RenderedSheet = { title: string, listing: StyledText,
/**
 * Its entries, with the dialect and the settings of the sheet.
 */
prelude: string | null,
/**
 * How many frames there are before the run.
 */
givenFrames: number, hasStore: boolean, hasProcedures: boolean, hasArrays: boolean,
/**
 * Whether a frame binds its names to locations, and not to values.
 */
namesLocations: boolean,
/**
 * The sheet as `rho check` reads it.
 */
text: string, picture: SvgPicture, verdict: SheetFeedback | null, };

export type RenderedStop = {
/**
 * The number of the last step that has begun.
 */
step: number, place: TextRange | null, headline: StyledText, rule: StyledText,
/**
 * The innermost of the evaluations that wait, of which there are `depth`.
 */
waiting: Array<WaitingRow>, depth: number,
/**
 * The name of the outermost continuation.
 */
end: string, namesContinuations: boolean, queues: Array<string>,
/**
 * The last lines that have been printed by now.
 */
output: StyledText, picture: SvgPicture, };

export type RenderedTimeline = {
/**
 * The heading of each thread's column. With too many threads for a column each, it is empty.
 */
threads: Array<string>, mutexes: Array<string>, rows: Array<TimelineRow>, remarks: Array<string>, };

export type Report = { kind: ReportKind,
/**
 * What stands before the title, such as `syntax error`.
 */
lead: string, title: StyledText, labels: Array<ReportLabel>,
/**
 * Each has a heading.
 */
facts: Array<[string, StyledText]>, hints: Array<StyledText>,
/**
 * The program with its mistake mended.
 */
fix: ProgramDraft | null, };

export type ReportKind = "unread" | "outcome" | "stopped";

export type ReportLabel = { place: TextRange, line: number,
/**
 * The start of what stands there.
 */
code: string, message: StyledText, };

export type RoundState = {
/**
 * That of the last move, unless it was a skip.
 */
review: AnswerReview | null,
/**
 * The question to answer next, unless the round is over.
 */
open: PracticeQuestion | null, tally: string,
/**
 * The misreadings that the answers so far have shown.
 */
met: Array<string>, };

/**
 * How far a run is to go.
 */
export type RunExtent = "start" | "whole";

export type RunSummary = { type: string | null, value: string | null, report: Report | null, output: StyledText, warnings: StyledText,
/**
 * Only its start was asked for, and there is more. The rest then reads as if the user had stopped it.
 */
isUnfinished: boolean,
/**
 * How many there are.
 */
stops: number, steps: Array<StepStart>,
/**
 * Whether the trace ends before the run does.
 */
isCut: boolean, profile: ContinuationProfile | null, timeline: RenderedTimeline | null, };

export type SettingInfo = { name: string, summary: string,
/**
 * Its default value.
 */
usual: string,
/**
 * Empty unless the value is one of some words.
 */
choices: Array<string>,
/**
 * Empty unless the value is any of some names, with commas between them. Without any, it is the default.
 */
members: Array<MemberInfo>, };

export type SettingsCheck = {
/**
 * The value that each setting has unless the draft changes it. That is the prelude's, or else the default.
 */
usual: { [key in string]: string },
/**
 * It says so if the dialect cannot have all of `with`.
 */
lostAddition: StyledText | null,
/**
 * The dialect that the prelude names, or else the draft's.
 */
preludeLang: string,
/**
 * What is wrong with the prelude in that dialect.
 */
preludeReport: Report | null, };

export type SheetFeedback = { isRight: boolean, summary: string, marks: Array<FieldMistake>, misreadings: Array<string>, };

export type SheetForm = { name: string,
/**
 * The first are given: the starting one, and those of any prelude.
 */
frames: Array<FormFrame>, cells: Array<FormCell>, value: string, };

export type SheetRequest = { draft: ProgramDraft, form: SheetForm,
/**
 * Whether it came from a link.
 */
isSet: boolean, check?: CheckMode, };

export type SolverMove = { label: StyledText, sides: StyledText, reasons: Array<StyledText>, };

export type SolverState = {
/**
 * How many moves there are in all.
 */
moves: number,
/**
 * The move that has just been made.
 */
move: SolverMove | null,
/**
 * The expression that the current equation comes from.
 */
place: TextRange | null, equations: Array<EquationRow>,
/**
 * Each type variable, and what it is the type of.
 */
variables: Array<[StyledText, StyledText]>,
/**
 * Whether some equations or variables are left out.
 */
isCut: boolean, substitution: Array<StyledText>,
/**
 * It comes with the last move.
 */
conclusion: StyledText | null, };

/**
 * The stop at which a step begins, and whether that is the first in a new frame, and in that of a call.
 */
export type StepStart = { stop: number, frame: boolean, call: boolean, };

/**
 * Each stretch of a text, as its class and its characters.
 */
export type StyledText = Array<[TextClass, string]>;

export type SvgPicture = { markup: string, width: number, height: number, };

export type TermInfo = { word: string,
/**
 * Other words that lead to it, with a hyphen for each space.
 */
also: Array<string>,
/**
 * Backticks mark code.
 */
meaning: string, lesson: string | null, };

/**
 * The CSS class of a stretch of text, less its prefix `t-`.
 */
export type TextClass = "" | "dim" | "heading" | "keyword" | "number" | "comment" | "value" | "env" | "focus" | "code" | "timeSlice" | "good" | "bad";

/**
 * In units of UTF-16.
 */
export type TextRange = { from: number, to: number, };

/**
 * Its first threads, and how many `more` there are.
 */
export type ThreadQueue = { threads: Array<number>, more: number, };

export type TimelineRow = { thread: number,
/**
 * The index of the stop at which it has happened.
 */
stop: number, sort: TimelineRowClass, text: StyledText, ready: ThreadQueue,
/**
 * An open mutex has none.
 */
mutexes: Array<MutexCell | null>, };

/**
 * The CSS class of a row.
 */
export type TimelineRowClass = "read" | "write" | "trouble" | "switch" | "quiet" | "other";

export type TypeAtPosition = { place: TextRange, type: string,
/**
 * It is not final if the type checker failed later on.
 */
isFinal: boolean, };

/**
 * The lines that are left over after the last complete entry. There may be none.
 */
export type UnfinishedEntry = { unfinished: string, echo: StyledText, prompt: string, };

export type Upload = { name: string,
/**
 * Each character stands for the byte of its number, so that rho decodes the file itself.
 */
bytes: string, };

export type WaitingRow = { text: StyledText, frame: string, cont: string, isThrown: boolean, };
