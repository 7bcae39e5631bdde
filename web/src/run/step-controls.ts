// The stepper's buttons, slider and keys.

import type { RunSummary } from "../core/protocol.ts";
import { button, h } from "../ui/dom.ts";
import { icon, iconButtonAttributes } from "../ui/icons.ts";

/** The stops that there are to move between. */
export type StopList = Pick<RunSummary, "steps" | "stops"> & Partial<Pick<RunSummary, "isCut" | "profile">>;

/** From the index of a stop to another, if there is one to go to. */
export type StepMove = (stopList: StopList, at: number) => number | undefined;

/** What is stepped through. Only a run `hasJumps` to calls and frames. */
export type StepControlsOptions = {
  slider: string;
  hasJumps: boolean;
  counterText(stopList: StopList, at: number): string;
};

const nextWith =
  (what: "call" | "frame"): StepMove =>
  (stopList, at) =>
    stopList.steps.find((step) => step[what] && step.stop > at)?.stop;
const previousWith =
  (what: "call" | "frame"): StepMove =>
  (stopList, at) =>
    stopList.steps.findLast((step) => step[what] && step.stop < at)?.stop;

const MOVES = {
  first: () => 0,
  back: (_, at) => at - 1,
  next: (_, at) => at + 1,
  last: (stopList) => stopList.stops - 1,
  call: nextWith("call"),
  frame: nextWith("frame"),
} satisfies Record<string, StepMove>;

const KEYS: Record<string, StepMove> = {
  Home: MOVES.first,
  End: MOVES.last,
  ArrowLeft: MOVES.back,
  ArrowUp: MOVES.back,
  PageUp: MOVES.back,
  ArrowRight: MOVES.next,
  ArrowDown: MOVES.next,
  PageDown: MOVES.next,
  c: MOVES.call,
  C: previousWith("call"),
  f: MOVES.frame,
  F: previousWith("frame"),
};

const SVG = "http://www.w3.org/2000/svg";

export class StepControls {
  private outline = document.createElementNS(SVG, "polygon");
  private caption = h("small");
  private slider = h("input", { type: "range", min: "0", max: "0" });
  private counter = h("span", { class: "counter" });
  private buttons = new Map<HTMLButtonElement, StepMove>();
  readonly nextButton: HTMLElement;
  readonly element: HTMLElement;

  constructor(
    private go: (move: StepMove) => void,
    private options: StepControlsOptions,
  ) {
    this.slider.setAttribute("aria-label", options.slider);
    const moveButton = (move: StepMove, label: Node | (Node | string)[], attributes: Record<string, string>) => {
      const element = button(label, () => go(move), attributes);
      this.buttons.set(element, move);
      return element;
    };
    this.nextButton = moveButton(MOVES.next, icon("next"), {
      ...iconButtonAttributes("Next stop", "→"),
      class: "square next",
    });
    this.slider.oninput = () => {
      const index = Number(this.slider.value);
      go(() => index);
    };
    this.element = h(
      "div",
      { class: "step-controls", role: "group", "aria-label": "Stepper" },
      moveButton(MOVES.first, icon("first"), iconButtonAttributes("First stop", "Home")),
      moveButton(MOVES.back, icon("back"), iconButtonAttributes("Back", "←")),
      this.nextButton,
      moveButton(MOVES.last, icon("last"), iconButtonAttributes("Last stop", "End")),
      h("div", { class: "slider-track" }, ...(options.hasJumps ? [this.chart(), this.caption] : []), this.slider),
      this.counter,
      options.hasJumps &&
        moveButton(MOVES.frame, ["frame", icon("next")], {
          "aria-label": "Next new frame",
          title: "Next new frame (f)",
        }),
      options.hasJumps &&
        moveButton(MOVES.call, ["call", icon("next")], { "aria-label": "Next call", title: "Next call (c)" }),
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

  /** A key moves the stepper, unless it means something where it was pressed. */
  handleKey(event: KeyboardEvent) {
    const [move, target] = [KEYS[event.key], event.target as Element];
    const isTaken = target.closest("input:not([type=range]), select, .cm-editor");
    const isLongText = target.matches("[tabindex='0']:not(.canvas)") && target.scrollHeight > target.clientHeight + 1;
    const scrolls = isLongText && /^(Page|Home|End|ArrowUp|ArrowDown)/.test(event.key);
    if (!move || isTaken || scrolls || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    this.go(move);
  }

  /** With no run, every button is lit, since it makes one. */
  show(stopList: StopList | undefined, at: number) {
    for (const [element, move] of this.buttons) {
      const to = stopList && move(stopList, at);
      // A button that is truly disabled would lose the keyboard's focus.
      element.ariaDisabled = String(
        stopList !== undefined && (to === undefined || to === at || to < 0 || to >= stopList.stops),
      );
    }
    this.outline.setAttribute("points", stopList?.profile?.points ?? "");
    this.caption.textContent = stopList?.profile?.caption ?? "";
    this.counter.textContent = stopList ? this.options.counterText(stopList, at) : "";
    this.slider.disabled = !this.counter.textContent;
    this.slider.max = String(Math.max(0, (stopList?.stops ?? 0) - 1));
    this.slider.value = String(at);
    this.slider.ariaValueText = this.counter.textContent || null;
  }
}
