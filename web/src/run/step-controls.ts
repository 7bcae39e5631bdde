// The stepper's buttons, slider and keys.

import type { Run } from "../core/protocol.ts";
import { button, h } from "../ui/dom.ts";
import { icon, named } from "../ui/icons.ts";

/** The stops that there are to move between. */
export type Track = Pick<Run, "steps" | "stops" | "isCut" | "profile">;

/** From the index of a stop to another, if there is one to go to. */
export type Move = (run: Track, at: number) => number | undefined;

/** What is stepped through. Only a run `hasJumps` to calls and frames. */
export type Manner = { slider: string; hasJumps: boolean; count(track: Track, at: number): string };

const next =
  (what: "call" | "frame"): Move =>
  (run, at) =>
    run.steps.find((step) => step[what] && step.stop > at)?.stop;
const previous =
  (what: "call" | "frame"): Move =>
  (run, at) =>
    run.steps.findLast((step) => step[what] && step.stop < at)?.stop;

const MOVES = {
  first: () => 0,
  back: (_, at) => at - 1,
  on: (_, at) => at + 1,
  last: (run) => run.stops - 1,
  call: next("call"),
  frame: next("frame"),
} satisfies Record<string, Move>;

const KEYS: Record<string, Move> = {
  Home: MOVES.first,
  End: MOVES.last,
  ArrowLeft: MOVES.back,
  PageUp: MOVES.back,
  ArrowRight: MOVES.on,
  PageDown: MOVES.on,
  c: MOVES.call,
  C: previous("call"),
  f: MOVES.frame,
  F: previous("frame"),
};

const SVG = "http://www.w3.org/2000/svg";

export class Transport {
  private outline = document.createElementNS(SVG, "polygon");
  private largest = h("small");
  private slider = h("input", { type: "range", min: "0", max: "0" });
  private counter = h("span", { class: "counter" });
  private buttons = new Map<HTMLButtonElement, Move>();
  readonly element: HTMLElement;

  constructor(
    private go: (move: Move) => void,
    private manner: Manner,
  ) {
    this.slider.setAttribute("aria-label", manner.slider);
    const mover = (move: Move, label: Node | (Node | string)[], attributes: Record<string, string>) => {
      const element = button(label, () => go(move), attributes);
      this.buttons.set(element, move);
      return element;
    };
    this.slider.oninput = () => {
      const index = Number(this.slider.value);
      go(() => index);
    };
    this.element = h(
      "div",
      { class: "transport", role: "group", "aria-label": "Stepper" },
      mover(MOVES.first, icon("first"), named("First stop", "Home")),
      mover(MOVES.back, icon("back"), named("Back", "←")),
      mover(MOVES.on, icon("next"), named("Next stop", "→")),
      mover(MOVES.last, icon("last"), named("Last stop", "End")),
      h("div", { class: "course" }, ...(manner.hasJumps ? [this.chart(), this.largest] : []), this.slider),
      this.counter,
      manner.hasJumps &&
        mover(MOVES.frame, ["frame", icon("next")], { "aria-label": "Next new frame", title: "Next new frame (F)" }),
      manner.hasJumps &&
        mover(MOVES.call, ["call", icon("next")], { "aria-label": "Next call", title: "Next call (C)" }),
    );
  }

  private chart() {
    const svg = document.createElementNS(SVG, "svg");
    svg.setAttribute("viewBox", "0 0 1000 100");
    svg.setAttribute("preserveAspectRatio", "none");
    svg.ariaHidden = "true";
    svg.append(this.outline);
    return svg;
  }

  focus() {
    [...this.buttons].find(([, move]) => move === MOVES.on)?.[0].focus({ preventScroll: true });
  }

  /** A key moves the stepper, unless it means something where it was pressed. */
  press(event: KeyboardEvent) {
    const move = KEYS[event.key];
    const isTaken = (event.target as Element).closest("input:not([type=range]), select, .cm-editor, dialog");
    const scrolls = /^(Page|Home|End)/.test(event.key) && (event.target as Element).matches(".panel-body, .commentary");
    if (!move || isTaken || scrolls || event.defaultPrevented || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    this.go(move);
  }

  /** With no run, every button is lit, since it makes one. */
  show(run: Track | undefined, at: number) {
    for (const [element, move] of this.buttons) {
      const to = run && move(run, at);
      // A button that is truly disabled would lose the keyboard's focus.
      element.ariaDisabled = String(run !== undefined && (to === undefined || to === at || to < 0 || to >= run.stops));
    }
    this.outline.setAttribute("points", run?.profile?.points ?? "");
    this.largest.textContent = run?.profile?.caption ?? "";
    this.counter.textContent = run ? this.manner.count(run, at) : "";
    this.slider.disabled = !this.counter.textContent;
    this.slider.max = String(Math.max(0, (run?.stops ?? 0) - 1));
    this.slider.value = String(at);
    this.slider.ariaValueText = this.counter.textContent || null;
  }
}
