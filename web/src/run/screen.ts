// Run: an editor, and beside it the run of its program.

import { type CoreClient, CoreError } from "../core/client.ts";
import type { Catalogue, DraftAnalysis, PanelInfo } from "../core/protocol.ts";
import type { Draft, Origin } from "../storage/schemas.ts";
import { showChooser } from "../ui/chooser.ts";
import { coalesced } from "../ui/coalesced.ts";
import { button, h } from "../ui/dom.ts";
import { icon } from "../ui/icons.ts";
import { showLinks } from "../ui/links.ts";
import { StopButton } from "../ui/stop-button.ts";
import { Drafts } from "./drafts.ts";
import { Editor } from "./editor.ts";
import { EquationStepper } from "./equation-stepper.ts";
import { LESSON, LessonPanel } from "./lesson.ts";
import { OutcomePanel } from "./outcome-panel.ts";
import { followsTheStepper, PanelChoice, PICTURE } from "./panel-choice.ts";
import { RunStepper, type StartPosition } from "./run-stepper.ts";
import { Runner } from "./runner.ts";
import { directionOf, isForItsTarget } from "./step-controls.ts";
import { Tabs } from "./tabs.ts";
import { readsTheRecord, ToolPanel } from "./tool-panel.ts";
import { Toolbar } from "./toolbar.ts";

type RunCallbacks = {
  /** The program is no longer the one that was opened. */
  changed(): void;
  /** The user wants to go on from the end of a transcript, at the prompt. */
  resume(name: string, transcript: string): void;
};

export class RunScreen {
  private drafts: Drafts;
  private toolbar: Toolbar;
  private choice: PanelChoice;
  private lesson: LessonPanel;
  private runner = new Runner(() => this.showRun());
  private editor = new Editor({
    edited: (text) => this.change({ ...this.draft, text }),
    run: () => this.runToTheEnd(),
    step: () => this.stepThrough(),
    fix: (fixed) => this.fix(fixed),
    complete: (text) => this.core.ask("complete", { draft: { ...this.draft, text } }),
    typeAt: async (at) =>
      this.choice.isAboutTypes ? this.core.ask("typeAt", { draft: this.draft, at }).catch(() => null) : null,
  });
  private outcomePanel = new OutcomePanel({
    fix: (fixed) => this.fix(fixed),
    light: (range) => this.editor.light(range),
  });
  private stepper = new RunStepper(this.runner, this.editor, this.outcomePanel, {
    requestRun: () => this.stepThrough(),
    moved: () => {
      this.isStepping = true;
      this.showPanel();
    },
    downloadPicture: () => this.choice.panel && this.tool.download(this.subject(this.choice.panel), "svg"),
  });
  private isSolving = false;
  private equationStepper = new EquationStepper({
    moved: (isUnderWay, range) => {
      this.isSolving = isUnderWay;
      if (isUnderWay) this.isStepping = true;
      this.editor.markEquationSource(range);
      this.hideEarlyAnswers();
    },
  });
  private tool = new ToolPanel(
    this.runner,
    { solving: this.equationStepper.element, timeline: this.stepper.timeline.element },
    { revealed: () => this.showPanel(), openTimeSlice: (slice) => this.openTimeSlice(slice) },
  );
  private tabs = new Tabs({ choose: (name) => this.pick(name), showAll: () => this.showAllPanels() });
  private runButton = button([icon("play"), "Run"], () => this.runToTheEnd(), {
    class: "primary",
    title: "Ctrl-Enter",
  });
  private stopButton = new StopButton(this.runner, () => this.controls.nextButton);
  private hasOpened = false;
  readonly element: HTMLElement;

  constructor(
    private core: CoreClient,
    private catalogue: Catalogue,
    private callbacks: RunCallbacks,
  ) {
    this.drafts = new Drafts(catalogue.first);
    this.choice = new PanelChoice(catalogue);
    this.lesson = new LessonPanel(catalogue.lessons, {
      open: (draft) =>
        this.openUnsaved(draft ?? { ...this.draft, text: "" }, draft ? this.lesson.origin : "first", "last", LESSON),
      stepThrough: (draft) => {
        this.openUnsaved(draft, this.lesson.origin, "first");
        this.stepThrough();
      },
      resume: callbacks.resume,
      playLesson: (name) => this.playLesson(name),
      closed: () => this.select(this.choice.first),
    });
    this.toolbar = new Toolbar(core, catalogue, this.drafts, {
      change: (draft) => {
        // Someone who is stepping is not to be told the new outcome.
        const start = this.currentStepper.position ? { step: 1 } : "last";
        this.change(draft);
        if (draft.text.trim()) this.run(start);
        else this.showRun();
        this.isStepping = false;
      },
      opened: () => {
        callbacks.changed();
        this.open("last");
      },
      playLesson: (name) => this.playLesson(name),
      share: () => showLinks(this.draft, this.currentStepper.position, this.choice.panel?.name),
    });
    const stepThrough = button("Step through", () => this.stepThrough(), { title: "Ctrl-Shift-Enter" });
    const actions = h("div", { class: "row actions" }, this.runButton, stepThrough, this.stopButton.element);
    const leave = button("Edit", () => (this.isStepping = false), { class: "leave-stepping" });
    const editorPane = h("div", { class: "editor-pane" }, this.toolbar.element, this.editor.element, leave, actions);
    const parts = [editorPane, this.outcomePanel.element, this.tabs.element, this.stepper.controls.element];
    this.element = h("div", { class: "run" }, ...parts);
    this.editor.element.addEventListener("focusin", () => (this.isStepping = false));
    new ResizeObserver(() => this.stepper.timeline.reveal()).observe(this.tool.element);
    // `compare` and `schedules` make runs of their own, which the same Stop is to end.
    this.stopButton.element.onclick = () => this.tool.stop();
    addEventListener("keydown", (event) => this.element.isConnected && this.handleKey(event));
  }

  get draft() {
    return this.drafts.current;
  }

  /** The screen has been chosen. The first time, it goes on from where this tab was. */
  activate() {
    if (!this.hasOpened) this.open("as before", this.choice.storedName);
  }

  /** Shows a program that is not one of the user's drafts. */
  openUnsaved(draft: Draft, origin: Origin, start: StartPosition = "last", tab = PICTURE) {
    this.drafts.openUnsaved(draft, origin);
    this.open(start, tab);
  }

  playLesson(name: string) {
    const lesson = this.catalogue.lessons.find((each) => each.name === name);
    if (lesson) void this.play(lesson.summary, lesson.transcript);
  }

  async play(title: string, transcript: string) {
    this.callbacks.changed();
    this.activate();
    this.lesson.choose(title, transcript);
    this.select(LESSON);
    await this.lesson.show();
    this.lesson.moveBy(0);
    this.lesson.focus();
  }

  /** The buttons and the keys move through the solving while its tab is open, and otherwise through the run. */
  private get currentStepper() {
    return this.choice.panel?.kind === "solving" ? this.equationStepper : this.stepper;
  }

  private get controls() {
    return this.currentStepper.controls;
  }

  /** A small screen then gives the room of the toolbar to the picture. */
  private set isStepping(isStepping: boolean) {
    this.element.classList.toggle("stepping", isStepping);
  }

  private handleKey(event: KeyboardEvent) {
    if (event.defaultPrevented || (event.target as Element).closest("dialog")) return;
    const partsOn = this.choice.panel || isForItsTarget(event) ? 0 : directionOf(event);
    const isRun = event.key === "Enter" && (event.ctrlKey || event.metaKey);
    if (partsOn === 0 && !isRun) return this.controls.handleKey(event);
    event.preventDefault();
    if (partsOn !== 0) this.lesson.moveBy(partsOn);
    else if (event.shiftKey) this.stepThrough();
    else this.runToTheEnd();
  }

  /** Shows the current draft. Without a `tab`, the selected one stays if it suits the dialect. */
  private open(start: StartPosition, tab?: string) {
    this.hasOpened = true;
    this.editor.open(this.draft.text);
    // The editor has one kind of line end, and ranges are counted in its text.
    this.drafts.current = { ...this.draft, text: this.editor.text };
    if (start !== "as before") this.discardRun();
    this.stepper.clearPicture();
    this.choice.setDialect(this.draft.lang);
    this.choice.select(tab ?? (this.choice.panel ? this.choice.selected : this.choice.first));
    this.showDraft();
    if (this.draft.text.trim()) return this.run(start);
    this.showRun();
    this.editor.focus();
  }

  private change(draft: Draft) {
    this.callbacks.changed();
    const isOtherDialect = draft.lang !== this.draft.lang;
    this.drafts.change(draft);
    this.discardRun();
    if (isOtherDialect) this.choice.setDialect(draft.lang);
    this.showDraft();
    // A guess comes before the run.
    if (this.choice.panel?.takesGuess) this.showPanel();
  }

  private showDraft() {
    this.toolbar.show();
    this.showTabs();
    void this.analyse();
  }

  private discardRun() {
    this.runner.discard();
    this.stepper.show();
    this.equationStepper.clear();
    this.tool.forget();
  }

  private fix(fixed: Draft) {
    this.editor.replace(fixed.text);
    this.change({ ...fixed, text: this.editor.text });
    this.runButton.focus();
    this.run("last");
  }

  private runToTheEnd() {
    this.discardRun();
    if (this.choice.panel) this.tool.allow(this.choice.panel);
    this.run("last");
  }

  /** A run that there is already is not made again. */
  private stepThrough() {
    this.choice.select(this.choice.forStepping, true);
    this.showTabs();
    this.tool.reset();
    this.run("first");
  }

  private run(start: StartPosition) {
    const isSolving = this.currentStepper === this.equationStepper;
    this.editor.fitFontSize();
    this.stepper.standAt(isSolving ? "last" : start);
    this.isStepping = start === "first" || typeof start === "object";
    if (isSolving) void this.equationStepper.start(this.draft, start);
    else this.equationStepper.discard();
    if (this.runner.run) this.showRun();
    else void this.stopButton.showDuring(this.runner.start(this.draft));
    // Space and the arrow keys now go on to the next stop.
    if (start === "first") this.controls.nextButton.focus({ preventScroll: true });
  }

  private showRun() {
    this.stepper.show();
    this.showPanel();
  }

  /** The program under another time slice. The user's own draft keeps its setting. */
  private openTimeSlice(slice: string) {
    this.callbacks.changed();
    const usual = this.catalogue.settings.find(({ name }) => name === "time-slice")?.usual;
    const { "time-slice": _old, ...others } = this.draft.settings;
    // A prelude may have a time slice of its own.
    const settings = slice === usual && !this.draft.prelude ? others : { ...others, "time-slice": slice };
    this.openUnsaved({ ...this.draft, settings }, "slice", "last", this.choice.first);
    this.tabs.focusPanel();
  }

  /** Colours the text. Until it is run, this also says what is wrong with it. */
  private analyse = coalesced(async () => {
    const draft = this.draft;
    const analysis = await this.core.ask("analyse", { draft }).catch((error): DraftAnalysis => {
      return { colours: [], bindings: [], report: CoreError.of(error).report, lostAddition: null };
    });
    if (draft !== this.draft) return;
    this.editor.decorate(analysis);
    this.toolbar.warn(analysis.lostAddition);
    if (this.runner.run) return;
    this.editor.underline(analysis.report);
    if (analysis.report) this.outcomePanel.showReport(analysis.report, draft);
    else this.outcomePanel.showMessage("Press Run for the outcome, or Step through to go one stop at a time.");
  });

  private showAllPanels() {
    const choose = (name: string) => {
      this.pick(name);
      this.tabs.focusPanel();
    };
    showChooser("More views and tools", this.choice.groups(choose));
  }

  private pick(name: string) {
    this.select(name, true);
    const { panel } = this.choice;
    const needsARun = panel && panel.kind !== "picture" && readsTheRecord(panel);
    if (needsARun && !this.runner.run && this.draft.text.trim()) this.run("last");
  }

  private select(name: string, isPicked = false) {
    this.choice.select(name, isPicked);
    this.tool.reset();
    this.equationStepper.discard();
    this.showTabs();
    this.showPanel();
    this.stepper.showTimeline();
    if (this.currentStepper === this.equationStepper) void this.equationStepper.start(this.draft, "as before");
  }

  private showTabs() {
    const row = this.choice.row(this.lesson.tab);
    const { panel, selected } = this.choice;
    const contents = !panel ? this.lesson : panel.kind === "picture" ? this.stepper : this.tool;
    this.tabs.show(row, selected, contents.element);
    const shownControls = this.element.querySelector(":scope > .step-controls");
    if (shownControls !== this.controls.element) shownControls?.replaceWith(this.controls.element);
    this.element.classList.toggle("reading", !panel || !followsTheStepper(panel));
    if (panel?.isAboutContinuations) this.outcomePanel.showContinuationNames();
    if (!panel) void this.lesson.show();
  }

  private subject(panel: PanelInfo) {
    return { panel, draft: this.draft, stop: this.stepper.at };
  }

  private showPanel() {
    const { panel } = this.choice;
    if (panel && panel.kind !== "picture") void this.tool.show(this.subject(panel));
    this.hideEarlyAnswers();
  }

  private hideEarlyAnswers() {
    const { panel } = this.choice;
    if (this.isSolving) this.outcomePanel.holdBack("The outcome comes at the last move.");
    else if (panel && this.tool.waitsForAGuess(panel))
      this.outcomePanel.holdBack("The outcome comes after your guess.");
    else this.outcomePanel.holdBack(undefined);
  }
}
