// Run: an editor, and beside it the run of its program.

import { type CoreClient, CoreError } from "../core/client.ts";
import type { Catalogue, DraftAnalysis } from "../core/protocol.ts";
import { type Draft, type Origin, StoredString } from "../storage/schemas.ts";
import { tabValue } from "../storage/stores.ts";
import { coalesced } from "../ui/coalesced.ts";
import { button, h } from "../ui/dom.ts";
import { icon } from "../ui/icons.ts";
import { showLinks } from "../ui/links.ts";
import { Drafts } from "./drafts.ts";
import { Editor } from "./editor.ts";
import { EquationStepper } from "./equation-stepper.ts";
import { LessonPanel } from "./lesson.ts";
import { OutcomePanel } from "./outcome-panel.ts";
import { RunStepper, type StartPosition } from "./run-stepper.ts";
import { Tabs } from "./tabs.ts";
import { ToolPanel } from "./tool-panel.ts";
import { Toolbar } from "./toolbar.ts";

const PICTURE = { name: "picture", summary: "the frames, closures and locations at each stop" };
const LESSON = { name: "lesson", summary: "the lesson that is playing" };

type RunCallbacks = {
  /** The program is no longer the one that was opened. */
  changed(): void;
  /** The user wants to go on from the end of a transcript, at the prompt. */
  resume(name: string, transcript: string): void;
};

export class RunScreen {
  private drafts: Drafts;
  private toolbar: Toolbar;
  private editor = new Editor({
    edited: (text) => this.change({ ...this.draft, text }),
    run: () => this.run("last"),
    step: () => this.run("first"),
    fix: (fixed) => this.fix(fixed),
    complete: (text) => this.core.ask("complete", { draft: { ...this.draft, text } }),
    typeAt: async (at) =>
      this.isAboutTypes ? this.core.ask("typeAt", { draft: this.draft, at }).catch(() => null) : null,
  });
  private outcomePanel = new OutcomePanel((fixed) => this.fix(fixed));
  private stepper = new RunStepper(this.editor, this.outcomePanel, {
    requestRun: (start) => this.run(start),
    moved: () => this.showPanel(),
    runButton: () => this.runButton,
  });
  private equationStepper = new EquationStepper({
    moved: (isUnderWay, range) => {
      this.editor.markEquationSource(range);
      this.outcomePanel.hidesOutcome = isUnderWay;
    },
  });
  private tool = new ToolPanel(this.equationStepper.element, this.stepper.timeline.element);
  private lesson = new LessonPanel({
    open: (draft) => this.openUnsaved(draft, "lesson", "last", LESSON.name),
    stepThrough: (draft) => this.openUnsaved(draft, "lesson", "first"),
    nextLessonAfter: (title) => {
      const { lessons } = this.catalogue;
      return lessons.find((_, index) => lessons[index - 1]?.summary === title)?.name;
    },
    playLesson: (name) => this.playLesson(name),
    closed: () => this.showTabs(PICTURE.name),
  });
  private tabs = new Tabs((name) => this.selectTab(name));
  private storedTab = tabValue("tab", StoredString);
  private runButton = button([icon("play"), "Run"], () => this.run("last"), { class: "primary", title: "Ctrl-Enter" });
  private hasOpened = false;
  readonly element: HTMLElement;

  constructor(
    private core: CoreClient,
    private catalogue: Catalogue,
    private callbacks: RunCallbacks,
  ) {
    this.drafts = new Drafts(catalogue.first);
    this.toolbar = new Toolbar(catalogue, this.drafts, {
      change: (draft) => {
        const hadThreads = this.hasThreads;
        this.change(draft);
        if (this.hasThreads && !hadThreads) void this.selectTab(this.preferredTab);
        this.run("last");
      },
      opened: () => {
        callbacks.changed();
        this.open("last", this.preferredTab);
      },
      playLesson: (name) => this.playLesson(name),
      share: () =>
        showLinks(this.draft, (this.panel?.isSolving ? this.equationStepper : this.stepper).position, this.panel?.name),
    });
    const stepThrough = button("Step through", () => this.run("first"), { title: "Ctrl-Shift-Enter" });
    const actions = h("div", { class: "row actions" }, this.runButton, stepThrough, this.stepper.stopButton.element);
    const editorPane = h("div", { class: "editor-pane" }, this.toolbar.element, this.editor.element, actions);
    const parts = [editorPane, this.outcomePanel.element, this.tabs.element, this.stepper.controls.element];
    this.element = h("div", { class: "run" }, ...parts);
    // A tab makes a run of its own, which the same Stop is to end.
    this.stepper.stopButton.element.onclick = () => this.tool.stop();
    addEventListener("keydown", (event) => this.element.isConnected && this.controls.handleKey(event));
  }

  get draft() {
    return this.drafts.current;
  }

  /** The screen has been chosen. The first time, it goes on from where this tab was. */
  activate() {
    if (this.hasOpened) return;
    this.open("as before", this.storedTab.get());
  }

  /** Shows a program that is not one of the user's drafts. */
  openUnsaved(draft: Draft, origin: Origin, start: StartPosition = "last", tab = PICTURE.name) {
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
    await this.showTabs(LESSON.name);
    this.lesson.moveBy(0);
    this.revealPanel();
  }

  /** On a phone the panel is below the editor, out of sight. */
  private revealPanel() {
    if (this.element.scrollHeight > innerHeight) this.editor.element.scrollIntoView();
  }

  private get panel() {
    return this.catalogue.panels.find(({ name }) => name === this.tabs.selected);
  }

  /** The buttons and the keys move through the solving while its tab is open, and otherwise through the run. */
  private get controls() {
    return (this.panel?.isSolving ? this.equationStepper : this.stepper).controls;
  }

  /** A student who has not come to types is not shown any. */
  private get isAboutTypes() {
    return (
      this.panel?.isAboutTypes ||
      this.catalogue.dialects.some(({ name, hasTypes }) => hasTypes && name === this.draft.lang)
    );
  }

  private open(start: StartPosition, tab = this.tabs.selected) {
    this.hasOpened = true;
    this.editor.open(this.draft.text);
    // The editor has one kind of line end, and ranges are counted in its text.
    this.drafts.current = { ...this.draft, text: this.editor.text };
    this.toolbar.show();
    this.stepper.clear();
    this.equationStepper.clear();
    void this.showTabs(tab);
    void this.analyse();
    if (this.draft.text.trim()) this.run(start);
    else this.editor.focus();
  }

  private change(draft: Draft) {
    this.callbacks.changed();
    this.drafts.change(draft);
    this.toolbar.show();
    this.hideUnusableTabs();
    this.stepper.discard();
    this.equationStepper.clear();
    this.tool.isStale = true;
    void this.analyse();
  }

  private fix(fixed: Draft) {
    this.editor.replace(fixed.text);
    this.change({ ...fixed, text: this.editor.text });
    this.runButton.focus();
    this.run("last");
  }

  private run(start: StartPosition) {
    const isSolving = this.panel?.isSolving;
    if (isSolving) void this.equationStepper.start(this.draft, start);
    else if (start === "first" && this.tabs.selected !== PICTURE.name && !this.panel?.isTimeline)
      void this.showTabs(PICTURE.name);
    void this.stepper.start(this.draft, isSolving ? "last" : start).then(() => start === "first" && this.revealPanel());
    // Space and the arrow keys now go on to the next stop.
    if (start === "first") this.controls.focus();
    this.tool.reset();
    this.showPanel();
  }

  /** Colours the text. Until it is run, this also says what is wrong with it. */
  private analyse = coalesced(async () => {
    const draft = this.draft;
    const analysis = await this.core.ask("analyse", { draft }).catch((error): DraftAnalysis => {
      return { colours: [], bindings: [], report: CoreError.of(error).report };
    });
    if (draft !== this.draft) return;
    this.editor.decorate(analysis);
    if (this.stepper.hasRun) return;
    this.editor.underline(analysis.report);
    if (analysis.report) this.outcomePanel.showReport(analysis.report, draft);
    else this.outcomePanel.showMessage("Press Run for the outcome, or Step through to go one stop at a time.");
  });

  private showTabs(selected: string) {
    this.tabs.setTabs([...(this.lesson.lesson ? [LESSON] : []), PICTURE, ...this.catalogue.panels]);
    return this.selectTab(selected);
  }

  private async selectTab(name: string) {
    this.storedTab.set(name);
    this.tool.reset();
    this.equationStepper.discard();
    const [before, isLesson] = [this.controls, name === LESSON.name && this.lesson.lesson];
    if (this.catalogue.panels.some((panel) => panel.name === name)) this.tabs.select(name, this.tool.element);
    else if (isLesson) this.tabs.select(name, this.lesson.element);
    else this.tabs.select(PICTURE.name, this.stepper.element);
    this.hideUnusableTabs();
    if (this.controls !== before) before.element.replaceWith(this.controls.element);
    if (this.panel) this.showPanel();
    this.stepper.showTimeline();
    if (this.panel?.isAboutContinuations) this.outcomePanel.showContinuationNames();
    if (this.panel?.isSolving) void this.equationStepper.start(this.draft, "as before");
    if (isLesson) await this.lesson.show();
  }

  private get hasThreads() {
    return this.catalogue.dialects.some(({ name, hasThreads }) => hasThreads && name === this.draft.lang);
  }

  /** Threads are seen better in their timeline than in the picture. */
  private get preferredTab() {
    const timeline = this.catalogue.panels.find(({ isTimeline }) => isTimeline && this.hasThreads);
    return this.tabs.selected === PICTURE.name && timeline ? timeline.name : this.tabs.selected;
  }

  /**
   * The first of the tabs about types leads to the others. Those about threads come with their dialect,
   * in the place of those that cannot show any.
   */
  private hideUnusableTabs() {
    const [, ...others] = this.catalogue.panels.filter(({ isAboutTypes }) => isAboutTypes);
    const unusable = this.catalogue.panels.filter((panel) =>
      this.hasThreads ? panel.refusesThreads : panel.isAboutThreads,
    );
    this.tabs.hide([...(this.isAboutTypes ? [] : others), ...unusable].map(({ name }) => name));
    if (unusable.some((panel) => panel === this.panel)) void this.selectTab(PICTURE.name);
  }

  private showPanel() {
    this.tool.isStale = false;
    if (this.panel) void this.tool.show(this.panel, this.draft, this.stepper.position?.step);
  }
}
