// Run: an editor, and beside it the run of its program.

import { type Core, Failure } from "../core/client.ts";
import type { Catalogue, Reading } from "../core/protocol.ts";
import { type Draft, type Origin, Word } from "../storage/schemas.ts";
import { ofThisTab } from "../storage/stores.ts";
import { button, h } from "../ui/dom.ts";
import { icon } from "../ui/icons.ts";
import { share } from "../ui/links.ts";
import { coalesced } from "../ui/stop-button.ts";
import { Commentary } from "./commentary.ts";
import { Drafts } from "./drafts.ts";
import { Editor } from "./editor.ts";
import { Solver } from "./equation-stepper.ts";
import { LessonPanel } from "./lesson.ts";
import { type Start, Stepper } from "./run-stepper.ts";
import { Tabs } from "./tabs.ts";
import { ToolPanel } from "./tool.ts";
import { Toolbar } from "./toolbar.ts";

const PICTURE = { name: "picture", summary: "the frames, closures and locations at each stop" };
const LESSON = { name: "lesson", summary: "the lesson that is playing" };

export class RunPlace {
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
  private commentary = new Commentary((fixed) => this.fix(fixed));
  private stepper = new Stepper(this.editor, this.commentary, {
    wantsARun: (start) => this.run(start),
    moved: () => this.showPanel(),
    runButton: () => this.runButton,
  });
  private solver = new Solver({
    moved: (isUnderWay, place) => {
      this.editor.markGiving(place);
      this.commentary.isVeiled = isUnderWay;
    },
  });
  private tool = new ToolPanel(this.solver.element, this.stepper.timeline.element);
  private lesson = new LessonPanel({
    open: (draft) => this.visit(draft, "lesson", "last", LESSON.name),
    stepThrough: (draft) => this.visit(draft, "lesson", "first"),
    following: (title) => {
      const { lessons } = this.catalogue;
      return lessons.find((_, index) => lessons[index - 1]?.summary === title)?.name;
    },
    playLesson: (name) => this.playLesson(name),
    closed: () => this.offerTabs(PICTURE.name),
  });
  private tabs = new Tabs((name) => this.selectTab(name));
  private storedTab = ofThisTab("tab", Word);
  private runButton = button([icon("play"), "Run"], () => this.run("last"), { class: "primary", title: "Ctrl-Enter" });
  private hasOpened = false;
  readonly element: HTMLElement;

  /** `onChange` is told when the program is no longer the one that was opened. */
  constructor(
    private core: Core,
    private catalogue: Catalogue,
    private onChange: () => void,
  ) {
    this.drafts = new Drafts(catalogue.first);
    this.toolbar = new Toolbar(catalogue, this.drafts, {
      change: (draft) => {
        const hadThreads = this.hasThreads;
        this.change(draft);
        if (this.hasThreads && !hadThreads) void this.selectTab(this.fittingTab);
        this.run("last");
      },
      opened: () => {
        onChange();
        this.open("last", this.fittingTab);
      },
      playLesson: (name) => this.playLesson(name),
      share: () => share(this.draft, (this.panel?.isSolving ? this.solver : this.stepper).position, this.panel?.name),
    });
    const stepThrough = button("Step through", () => this.run("first"), { title: "Ctrl-Shift-Enter" });
    const actions = h("div", { class: "row actions" }, this.runButton, stepThrough, this.stepper.stopper.element);
    const writing = h("div", { class: "writing" }, this.toolbar.element, this.editor.element, actions);
    const parts = [writing, this.commentary.element, this.tabs.element, this.stepper.transport.element];
    this.element = h("div", { class: "run" }, ...parts);
    // A tab makes a run of its own, which the same Stop is to end.
    this.stepper.stopper.element.onclick = () => this.tool.stop();
    addEventListener("keydown", (event) => this.element.isConnected && this.transport.press(event));
  }

  get draft() {
    return this.drafts.current;
  }

  /** The place has come on the screen. The first time, it goes on from where this tab was. */
  appear() {
    if (this.hasOpened) return;
    this.open("as before", this.storedTab.get());
  }

  /** Shows a program that is not one of the reader's drafts. */
  visit(draft: Draft, origin: Origin, start: Start = "last", tab = PICTURE.name) {
    this.drafts.visit(draft, origin);
    this.open(start, tab);
  }

  playLesson(name: string) {
    const lesson = this.catalogue.lessons.find((each) => each.name === name);
    if (lesson) void this.play(lesson.summary, lesson.transcript);
  }

  async play(title: string, transcript: string) {
    this.onChange();
    this.appear();
    this.lesson.choose(title, transcript);
    await this.offerTabs(LESSON.name);
    this.lesson.turn(0);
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
  private get transport() {
    return (this.panel?.isSolving ? this.solver : this.stepper).transport;
  }

  /** A student who has not come to types is not shown any. */
  private get isAboutTypes() {
    return (
      this.panel?.isAboutTypes ||
      this.catalogue.dialects.some(({ name, hasTypes }) => hasTypes && name === this.draft.lang)
    );
  }

  private open(start: Start, tab = this.tabs.selected) {
    this.hasOpened = true;
    this.editor.open(this.draft.text);
    // The editor has one kind of line end, and places are counted in its text.
    this.drafts.current = { ...this.draft, text: this.editor.text };
    this.toolbar.show();
    this.stepper.clear();
    this.solver.clear();
    void this.offerTabs(tab);
    void this.read();
    if (this.draft.text.trim()) this.run(start);
    else this.editor.focus();
  }

  private change(draft: Draft) {
    this.onChange();
    this.drafts.change(draft);
    this.toolbar.show();
    this.foldTabs();
    this.stepper.forget();
    this.solver.clear();
    this.tool.isStale = true;
    void this.read();
  }

  private fix(fixed: Draft) {
    this.editor.replace(fixed.text);
    this.change({ ...fixed, text: this.editor.text });
    this.runButton.focus();
    this.run("last");
  }

  private run(start: Start) {
    const isSolving = this.panel?.isSolving;
    if (isSolving) void this.solver.start(this.draft, start);
    else if (start === "first" && this.tabs.selected !== PICTURE.name && !this.panel?.isTimeline)
      void this.offerTabs(PICTURE.name);
    void this.stepper.start(this.draft, isSolving ? "last" : start).then(() => start === "first" && this.revealPanel());
    // Space and the arrow keys now go on to the next stop.
    if (start === "first") this.transport.focus();
    this.tool.leave();
    this.showPanel();
  }

  /** Colours the text. Until it is run, this also says what is wrong with it. */
  private read = coalesced(async () => {
    const draft = this.draft;
    const reading = await this.core.ask("read", { draft }).catch((error): Reading => {
      return { colours: [], bindings: [], report: Failure.of(error).report };
    });
    if (draft !== this.draft) return;
    this.editor.decorate(reading);
    if (this.stepper.hasARun) return;
    this.editor.underline(reading.report);
    if (reading.report) this.commentary.showReport(reading.report, draft);
    else this.commentary.say("Press Run for the outcome, or Step through to go one stop at a time.");
  });

  private offerTabs(selected: string) {
    this.tabs.offer([...(this.lesson.lesson ? [LESSON] : []), PICTURE, ...this.catalogue.panels]);
    return this.selectTab(selected);
  }

  private async selectTab(name: string) {
    this.storedTab.set(name);
    this.tool.leave();
    this.solver.forget();
    const [before, isLesson] = [this.transport, name === LESSON.name && this.lesson.lesson];
    if (this.catalogue.panels.some((panel) => panel.name === name)) this.tabs.select(name, this.tool.element);
    else if (isLesson) this.tabs.select(name, this.lesson.element);
    else this.tabs.select(PICTURE.name, this.stepper.element);
    this.foldTabs();
    if (this.transport !== before) before.element.replaceWith(this.transport.element);
    if (this.panel) this.showPanel();
    this.stepper.showTimeline();
    if (this.panel?.isAboutContinuations) this.commentary.nameContinuations();
    if (this.panel?.isSolving) void this.solver.start(this.draft, "as before");
    if (isLesson) await this.lesson.show();
  }

  private get hasThreads() {
    return this.catalogue.dialects.some(({ name, hasThreads }) => hasThreads && name === this.draft.lang);
  }

  /** Threads are seen better in their timeline than in the picture. */
  private get fittingTab() {
    const timeline = this.catalogue.panels.find(({ isTimeline }) => isTimeline && this.hasThreads);
    return this.tabs.selected === PICTURE.name && timeline ? timeline.name : this.tabs.selected;
  }

  /**
   * The first of the tabs about types leads to the others. Those about threads come with their dialect,
   * in the place of those that cannot show any.
   */
  private foldTabs() {
    const [, ...others] = this.catalogue.panels.filter(({ isAboutTypes }) => isAboutTypes);
    const unfit = this.catalogue.panels.filter((panel) =>
      this.hasThreads ? panel.refusesThreads : panel.isAboutThreads,
    );
    this.tabs.hide([...(this.isAboutTypes ? [] : others), ...unfit].map(({ name }) => name));
    if (unfit.some((panel) => panel === this.panel)) void this.selectTab(PICTURE.name);
  }

  private showPanel() {
    this.tool.isStale = false;
    if (this.panel) void this.tool.show(this.panel, this.draft, this.stepper.position?.step);
  }
}
