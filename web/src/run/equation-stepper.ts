// The type equations of a program, solved one move at a time.

import { CoreClient, CoreError } from "../core/client.ts";
import type { EquationRow, SolverState, TextRange } from "../core/protocol.ts";
import { type Draft, StoredIndex } from "../storage/schemas.ts";
import { tabValue } from "../storage/stores.ts";
import { coalesced } from "../ui/coalesced.ts";
import { type Child, h, setChildren, titledSection } from "../ui/dom.ts";
import { briefReport, renderText } from "../ui/text.ts";
import type { StartPosition, StepPosition } from "./run-stepper.ts";
import { StepControls, type StepMove, type StopList } from "./step-controls.ts";

/** `range` is the expression that gives the current equation. */
type EquationStepperCallbacks = { moved(isUnderWay: boolean, range?: TextRange): void };

/** Parts that are deeper than this are indented no further. */
const MAX_INDENT = 4;

function equation({ label, sides, from, depth, isCurrent, isDone }: EquationRow) {
  const row = h(
    "li",
    { class: isDone ? "done" : undefined, "aria-current": isCurrent ? "step" : undefined },
    h("span", {}, renderText(label)),
    h("span", { class: "sides" }, renderText(sides), from.length > 0 && h("small", {}, "from ", renderText(from))),
  );
  row.style.setProperty("--depth", String(Math.min(depth, MAX_INDENT)));
  return row;
}

export class EquationStepper {
  private core = new CoreClient();
  private draft?: Draft;
  private stopList?: StopList;
  private storedMoves = tabValue("solving", StoredIndex);
  private move = h("div", { class: "move", "aria-live": "polite" });
  private lists = h("div", { class: "columns" });
  readonly element = h("div", { class: "solving" }, this.move, this.lists);
  readonly controls = new StepControls((move) => this.go(move), {
    slider: "Move of the solving",
    hasJumps: false,
    counterText: ({ stops }, at) => (stops > 1 ? `move ${at} of ${stops - 1}` : ""),
    longestText: ({ stops }) => `move ${stops} of ${stops}`,
  });

  constructor(private callbacks: EquationStepperCallbacks) {}

  /** The moves that have been made. Without a number, they are all of them. */
  private get moves() {
    return this.storedMoves.get();
  }

  private set moves(moves: number | undefined) {
    this.storedMoves.set(moves ?? null);
  }

  /** The move that comes next, unless the solving is at its end. */
  get position(): StepPosition | undefined {
    return this.moves === undefined ? undefined : { step: this.moves + 1 };
  }

  start(draft: Draft, start: StartPosition) {
    this.discard();
    this.draft = draft;
    if (start !== "as before")
      this.moves = start === "last" ? undefined : start === "first" ? 0 : Math.max(0, start.step - 1);
    // The outcome must not show while the reply is awaited.
    if (this.moves !== undefined) this.callbacks.moved(true);
    return this.draw();
  }

  /** It keeps its position, for a user who only looks at another tab. */
  discard() {
    this.draft = this.stopList = undefined;
    this.controls.show({ steps: [], stops: 0 }, 0);
    this.callbacks.moved(false);
  }

  /** Its position means nothing in another program. */
  clear() {
    this.discard();
    this.moves = undefined;
  }

  private go(move: StepMove) {
    const to = this.stopList && move(this.stopList, this.moves ?? this.stopList.stops - 1);
    if (!this.stopList || to === undefined || to < 0 || to >= this.stopList.stops) return;
    this.moves = to;
    this.controls.show(this.stopList, to);
    void this.draw();
  }

  private draw = coalesced(async () => {
    const { draft, moves } = this;
    if (!draft) return;
    try {
      const state = await this.core.ask("solving", { draft, moves });
      if (draft !== this.draft || moves !== this.moves) return;
      this.stopList = { steps: [], stops: state.moves + 1 };
      if (state.conclusion) this.moves = undefined;
      this.controls.show(this.stopList, this.moves ?? state.moves);
      this.show(state);
      this.callbacks.moved(!state.conclusion, (moves !== undefined && state.place) || undefined);
    } catch (error) {
      if (draft !== this.draft) return;
      setChildren(this.move, briefReport(CoreError.of(error).report));
      setChildren(this.lists);
      this.callbacks.moved(false);
    }
  });

  private show({ move, equations, variables, isCut, substitution, conclusion }: SolverState) {
    setChildren(
      this.move,
      move && h("p", { class: "headline" }, renderText(move.label), " ", renderText(move.sides)),
      ...(move?.reasons ?? []).map((reason) => h("p", {}, renderText(reason))),
      !move && !conclusion && h("p", {}, "Each expression has given its equations. They are solved in order."),
      conclusion && h("p", { class: "conclusion" }, renderText(conclusion)),
    );
    const meanings = variables.map(([name, meaning]) =>
      h("li", {}, h("span", {}, renderText(name)), h("span", {}, renderText(meaning))),
    );
    const bindings = substitution.map((binding) => h("li", {}, renderText(binding)));
    const rows = equations.map(equation);
    const scrolling = (name: string, ...children: Child[]) =>
      h("div", { tabindex: "0", role: "group", "aria-label": name }, ...children);
    const [left, right] = [
      scrolling("Equations", titledSection("Equations", h("ol", { class: "pairs" }, ...rows))),
      scrolling(
        "Substitution and variables",
        titledSection(
          "Substitution",
          bindings.length > 0 ? h("ul", {}, ...bindings) : h("p", { class: "t-dim" }, "empty"),
        ),
        titledSection("Each variable is the type of", h("ul", { class: "pairs" }, ...meanings)),
        isCut && h("p", { class: "t-dim" }, "These lists are cut. A download has all of them."),
      ),
    ];
    const focused = [...this.lists.children].indexOf(document.activeElement as Element);
    setChildren(this.lists, rows.length > 0 && left, rows.length > 0 && right);
    [left, right][focused]?.focus({ preventScroll: true });
    const current = rows.find((row) => row.ariaCurrent);
    if (current) left.scrollTop = current.offsetTop - left.clientHeight / 2;
  }
}
