// The type equations of a program, solved one move at a time.

import { Core, Failure } from "../core/client.ts";
import type { Equation, Place, Solving } from "../core/protocol.ts";
import type { Draft } from "../storage/schemas.ts";
import { type Child, fill, h, part } from "../ui/dom.ts";
import { coalesced } from "../ui/stop-button.ts";
import { briefReport, marked } from "../ui/text.ts";
import type { Position, Start } from "./run-stepper.ts";
import { type Move, type Track, Transport } from "./step-controls.ts";

/** `place` is the expression that gives the current equation. */
type Listener = { moved(isUnderWay: boolean, place?: Place): void };

function equation({ label, sides, from, isCurrent, isDone }: Equation) {
  return h(
    "li",
    { class: isDone ? "done" : undefined, "aria-current": isCurrent ? "step" : undefined },
    h("span", {}, marked(label)),
    h("span", {}, marked(sides), from.length > 0 && h("small", {}, "from ", marked(from))),
  );
}

export class Solver {
  private core = new Core();
  private draft?: Draft;
  private track?: Track;
  /** The moves that have been made. Without a number, they are all of them. */
  private moves?: number;
  private move = h("div", { class: "move", "aria-live": "polite" });
  private lists = h("div", { class: "columns" });
  readonly element = h("div", { class: "solving" }, this.move, this.lists);
  readonly transport = new Transport((move) => this.go(move), {
    slider: "Move of the solving",
    hasJumps: false,
    count: ({ stops }, at) => (stops > 1 ? `move ${at} of ${stops - 1}` : ""),
  });

  constructor(private listener: Listener) {}

  /** The move that comes next, unless the solving is at its end. */
  get position(): Position | undefined {
    return this.moves === undefined ? undefined : { step: this.moves + 1 };
  }

  start(draft: Draft, start: Start) {
    this.forget();
    this.draft = draft;
    if (start !== "as before")
      this.moves = start === "last" ? undefined : start === "first" ? 0 : Math.max(0, start.step - 1);
    return this.draw();
  }

  /** It keeps its place, for a reader who only looks at another tab. */
  forget() {
    this.draft = this.track = undefined;
    this.transport.show({ steps: [], stops: 0 }, 0);
    this.listener.moved(false);
  }

  /** Its place means nothing in another program. */
  clear() {
    this.forget();
    this.moves = undefined;
  }

  private go(move: Move) {
    const to = this.track && move(this.track, this.moves ?? this.track.stops - 1);
    if (!this.track || to === undefined || to < 0 || to >= this.track.stops) return;
    this.moves = to;
    this.transport.show(this.track, to);
    void this.draw();
  }

  private draw = coalesced(async () => {
    const { draft, moves } = this;
    if (!draft) return;
    try {
      const solving = await this.core.ask("solving", { draft, moves });
      if (draft !== this.draft || moves !== this.moves) return;
      this.track = { steps: [], stops: solving.moves + 1 };
      if (solving.conclusion) this.moves = undefined;
      this.transport.show(this.track, this.moves ?? solving.moves);
      this.show(solving);
      this.listener.moved(!solving.conclusion, (moves !== undefined && solving.place) || undefined);
    } catch (error) {
      if (draft !== this.draft) return;
      fill(this.move, briefReport(Failure.of(error).report));
      fill(this.lists);
    }
  });

  private show({ move, equations, variables, isCut, substitution, conclusion }: Solving) {
    fill(
      this.move,
      move && h("p", { class: "headline" }, marked(move.label), " ", marked(move.sides)),
      ...(move?.reasons ?? []).map((reason) => h("p", {}, marked(reason))),
      !move && !conclusion && h("p", {}, "Each expression has given its equations. They are solved in order."),
      conclusion && h("p", { class: "said" }, marked(conclusion)),
    );
    const meanings = variables.map(([name, meaning]) =>
      h("li", {}, h("span", {}, marked(name)), h("span", {}, marked(meaning))),
    );
    const bindings = substitution.map((binding) => h("li", {}, marked(binding)));
    const rows = equations.map(equation);
    const scrolling = (name: string, ...children: Child[]) =>
      h("div", { tabindex: "0", role: "group", "aria-label": name }, ...children);
    const [left, right] = [
      scrolling("Equations", part("Equations", h("ol", { class: "pairs" }, ...rows))),
      scrolling(
        "Substitution and variables",
        part("Substitution", bindings.length > 0 ? h("ul", {}, ...bindings) : h("p", { class: "t-dim" }, "empty")),
        part("Each variable is the type of", h("ul", { class: "pairs" }, ...meanings)),
        isCut && h("p", { class: "t-dim" }, "These lists are cut. A download has all of them."),
      ),
    ];
    const focused = [...this.lists.children].indexOf(document.activeElement as Element);
    fill(this.lists, rows.length > 0 && left, rows.length > 0 && right);
    [left, right][focused]?.focus({ preventScroll: true });
    const current = rows.find((row) => row.ariaCurrent);
    if (current) left.scrollTop = current.offsetTop - left.clientHeight / 2;
  }
}
