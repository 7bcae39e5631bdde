// The panel in which a lesson or a transcript plays, part by part.

import { CoreClient, CoreError } from "../core/client.ts";
import type { LessonInfo, LessonPart } from "../core/protocol.ts";
import { type Draft, LessonProgress, type Origin } from "../storage/schemas.ts";
import { tabValue } from "../storage/stores.ts";
import { button, columnsOf, h, setChildren } from "../ui/dom.ts";
import { icon, iconButtonAttributes } from "../ui/icons.ts";
import { StopButton } from "../ui/stop-button.ts";
import { briefReport, renderText } from "../ui/text.ts";
import type { Tab } from "./tabs.ts";

export const LESSON = "lesson";

type LessonCallbacks = {
  /** A part of a transcript may have no program. */
  open(draft: Draft | null): void;
  stepThrough(draft: Draft): void;
  resume(name: string, transcript: string): void;
  playLesson(name: string): void;
  closed(): void;
};

export class LessonPanel {
  private core = new CoreClient();
  private stored = tabValue("lesson", LessonProgress);
  private parts: LessonPart[] = [];
  private title = h("p", { class: "summary" });
  private counter = h("span", { class: "counter" });
  private back = button("Previous", () => this.moveBy(-1));
  private next = button("Go on", () => this.moveBy(1));
  private resume = button(
    "Go on at the prompt",
    () => this.lesson && this.callbacks.resume(this.lesson.title, this.lesson.transcript),
    { class: "primary" },
  );
  private body = h("div", {
    class: "panel-body lesson",
    tabindex: "0",
    role: "log",
    "aria-label": "The lesson so far",
  });
  private stopButton = new StopButton(this.core, () => this.body);
  readonly element: HTMLElement;
  private lesson = this.stored.get();
  private playing?: Promise<void>;
  /** A browser forgets how far an element was scrolled, once that has left the page. */
  private scrollTop = 0;

  constructor(
    private lessons: LessonInfo[],
    private callbacks: LessonCallbacks,
  ) {
    this.body.onscroll = () => {
      if (this.body.clientHeight > 0) this.scrollTop = this.body.scrollTop;
    };
    new ResizeObserver(() => this.body.scrollTo({ top: this.scrollTop })).observe(this.body);
    const close = button(icon("close"), () => this.close(), iconButtonAttributes("Close the lesson"));
    const controls = h("div", { class: "row" }, this.resume, this.counter, this.back, this.next, close);
    const head = h("div", { class: "panel-head" }, this.title, controls);
    this.element = h("div", { class: "tool" }, head, this.stopButton.element, this.body);
  }

  /** That among rho's own lessons, or -1 for another transcript. */
  private get index() {
    return this.lessons.findIndex(({ transcript }) => transcript === this.lesson?.transcript);
  }

  get origin(): Origin {
    return this.index < 0 ? "file" : "lesson";
  }

  /** There is one while something is playing. */
  get tab(): Tab | undefined {
    const title = this.index < 0 ? "Transcript" : "Lesson";
    return this.lesson && { name: LESSON, title, summary: this.lesson.title, isPinned: true };
  }

  choose(title: string, transcript: string) {
    this.core.cancel();
    [this.lesson, this.parts, this.playing] = [{ title, transcript, part: 0 }, [], undefined];
  }

  /** Plays the lesson, once the panel is on the page and so has a width. */
  show() {
    this.playing ??= this.lesson && this.play(this.lesson);
    return this.playing;
  }

  private async play(lesson: LessonProgress) {
    const probe = h("pre");
    setChildren(this.title, lesson.title);
    setChildren(this.body, probe);
    setChildren(this.counter);
    this.resume.hidden = this.index >= 0;
    this.next.textContent = this.index < 0 ? "Next" : "Go on";
    this.next.classList.toggle("primary", this.index >= 0);
    this.back.ariaDisabled = this.next.ariaDisabled = "true";
    try {
      const request = { transcript: lesson.transcript, columns: Math.min(80, columnsOf(probe)) };
      const parts = await this.stopButton.showDuring(this.core.ask("lesson", request));
      if (lesson !== this.lesson) return;
      this.parts = parts;
      lesson.part = Math.max(0, Math.min(lesson.part, parts.length - 1));
      this.draw(lesson);
    } catch (error) {
      if (lesson === this.lesson) setChildren(this.body, briefReport(CoreError.of(error).report));
    }
  }

  focus() {
    this.next.focus({ preventScroll: true });
  }

  /** Goes on or back by some parts, and puts the program of that part into the editor. */
  moveBy(by: number) {
    const part = this.lesson && this.parts[this.lesson.part + by];
    if (!this.lesson || !part) return;
    this.lesson.part += by;
    this.draw(this.lesson);
    this.callbacks.open(part.draft);
  }

  private close() {
    this.lesson = undefined;
    this.stored.set(null);
    this.core.cancel();
    this.callbacks.closed();
  }

  private draw(lesson: LessonProgress) {
    this.stored.set(lesson);
    this.counter.textContent = `${Math.min(lesson.part + 1, this.parts.length)} of ${this.parts.length}`;
    this.back.ariaDisabled = String(lesson.part === 0);
    this.next.ariaDisabled = String(lesson.part + 1 >= this.parts.length);
    const sections = this.parts.slice(0, lesson.part + 1).map((part) => this.section(part));
    setChildren(this.body, ...sections);
    const next = this.index >= 0 && lesson.part + 1 >= this.parts.length && this.lessons[this.index + 1];
    if (next)
      sections.at(-1)?.append(button(`The next lesson: ${next.name}`, () => this.callbacks.playLesson(next.name)));
    this.scrollTop = sections.at(-1)?.offsetTop ?? 0;
    this.body.scrollTop = this.scrollTop;
  }

  private section({ pieces, draft }: LessonPart) {
    const section = h("div");
    for (const piece of pieces) {
      // Remarks that follow each other make one paragraph, and entries one block.
      const [tag, contents] =
        "remark" in piece ? (["p", `${piece.remark} `] as const) : (["pre", renderText(piece.entry)] as const);
      const last = section.lastElementChild;
      (last?.localName === tag ? last : section.appendChild(h(tag))).append(contents);
    }
    if (draft)
      section.append(button("Step through this one", () => this.callbacks.stepThrough(draft), { class: "quiet" }));
    return section;
  }
}
