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
  longestText(stopList: StopList): string;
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

/** Whether a key means something where it was pressed, and so is not to step. */
export function isForItsTarget({ key, target, altKey, ctrlKey, metaKey }: KeyboardEvent) {
  const element = target as Element;
  if (altKey || ctrlKey || metaKey || element.closest("input:not([type=range]), .cm-editor")) return true;
  // A clicker sends Page Down, which is not to choose another dialect.
  if (element.closest("select")) return !key.startsWith("Page");
  const isLongText = element.matches("[tabindex='0']:not(.canvas)") && element.scrollHeight > element.clientHeight + 1;
  return isLongText && /^(Page|Home|End|ArrowUp|ArrowDown)/.test(key);
}

/** 1 for a key that goes one stop on, and -1 for one that goes one back. */
export const directionOf = ({ key }: KeyboardEvent) =>
  Number(KEYS[key] === MOVES.next) - Number(KEYS[key] === MOVES.back);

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

  handleKey(event: KeyboardEvent) {
    const move = KEYS[event.key];
    if (!move || isForItsTarget(event)) return;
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
    this.counter.dataset.longest = stopList ? this.options.longestText(stopList) : "";
    this.slider.disabled = !this.counter.textContent;
    this.slider.max = String(Math.max(0, (stopList?.stops ?? 0) - 1));
    this.slider.value = String(at);
    this.slider.ariaValueText = this.counter.textContent || null;
  }
}
