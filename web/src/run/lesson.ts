// The panel in which a lesson or a transcript plays, part by part.

import { Core, Failure } from "../core/client.ts";
import type { LessonPart } from "../core/protocol.ts";
import { type Draft, Lesson } from "../storage/schemas.ts";
import { ofThisTab } from "../storage/stores.ts";
import { button, columnsOf, fill, h } from "../ui/dom.ts";
import { icon, named } from "../ui/icons.ts";
import { Stopper } from "../ui/stop-button.ts";
import { briefReport, marked } from "../ui/text.ts";

type Listener = {
  open(draft: Draft): void;
  stepThrough(draft: Draft): void;
  following(title: string): string | undefined;
  playLesson(name: string): void;
  closed(): void;
};

export class LessonPanel {
  private core = new Core();
  private stored = ofThisTab("lesson", Lesson);
  private parts: LessonPart[] = [];
  private title = h("p", { class: "summary" });
  private counter = h("span", { class: "counter" });
  private back = button("Previous", () => this.turn(-1));
  private on = button("Go on", () => this.turn(1), { class: "primary" });
  private body = h("div", {
    class: "panel-body lesson",
    tabindex: "0",
    role: "log",
    "aria-label": "The lesson so far",
  });
  private stopper = new Stopper(this.core, () => this.body);
  readonly element: HTMLElement;
  lesson = this.stored.get();

  constructor(private listener: Listener) {
    const close = button(icon("close"), () => this.close(), named("Close the lesson"));
    const controls = h("div", { class: "row" }, this.counter, this.back, this.on, close);
    const head = h("div", { class: "panel-head" }, this.title, controls);
    this.element = h("div", { class: "tool" }, head, this.stopper.element, this.body);
  }

  choose(title: string, transcript: string) {
    this.lesson = { title, transcript, part: 0 };
    this.parts = [];
  }

  /** Plays the lesson, once the panel is on the page and so has a width. */
  async show() {
    const lesson = this.lesson;
    if (!lesson || this.parts.length > 0) return;
    const ruler = h("pre");
    fill(this.title, lesson.title);
    fill(this.body, ruler);
    try {
      const order = { transcript: lesson.transcript, columns: Math.min(80, columnsOf(ruler)) };
      const parts = await this.stopper.during(this.core.ask("lesson", order));
      if (lesson !== this.lesson) return;
      this.parts = parts;
      this.draw(lesson);
    } catch (error) {
      fill(this.body, briefReport(Failure.of(error).report));
    }
  }

  /** Goes on or back by some parts, and puts any program of that part into the editor. */
  turn(by: number) {
    const part = this.lesson && this.parts[this.lesson.part + by];
    if (!this.lesson || !part) return;
    this.lesson.part += by;
    this.draw(this.lesson);
    if (part.draft) this.listener.open(part.draft);
  }

  private close() {
    this.lesson = undefined;
    this.stored.set(null);
    this.core.stop();
    this.listener.closed();
  }

  private draw(lesson: Lesson) {
    this.stored.set(lesson);
    this.counter.textContent = `${Math.min(lesson.part + 1, this.parts.length)} of ${this.parts.length}`;
    this.back.ariaDisabled = String(lesson.part === 0);
    this.on.ariaDisabled = String(lesson.part + 1 >= this.parts.length);
    const sections = this.parts.slice(0, lesson.part + 1).map((part) => this.section(part));
    const next = lesson.part + 1 >= this.parts.length && this.listener.following(lesson.title);
    fill(this.body, ...sections, next && button(`The next lesson: ${next}`, () => this.listener.playLesson(next)));
    this.body.scrollTop = sections.at(-1)?.offsetTop ?? 0;
  }

  private section({ pieces, draft }: LessonPart) {
    const section = h("div");
    for (const piece of pieces) {
      // Remarks that follow each other make one paragraph, and entries one block.
      const [tag, contents] =
        "remark" in piece ? (["p", `${piece.remark} `] as const) : (["pre", marked(piece.entry)] as const);
      const last = section.lastElementChild;
      (last?.localName === tag ? last : section.appendChild(h(tag))).append(contents);
    }
    if (draft)
      section.append(button("Step through this one", () => this.listener.stepThrough(draft), { class: "quiet" }));
    return section;
  }
}
