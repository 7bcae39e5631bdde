// What stands under the editor: the outcome, a report with its fix, and the sentence of a stop.

import type { RenderedStop, Report, ReportLabel, RunSummary, StyledText, TextRange } from "../core/protocol.ts";
import type { Draft } from "../storage/schemas.ts";
import { dialog } from "../ui/dialog.ts";
import { button, h, setChildren, titledSection } from "../ui/dom.ts";
import { count, renderText, reportHints, reportTitle } from "../ui/text.ts";
import type { Run } from "./runner.ts";

type OutcomePanelCallbacks = { fix(fixed: Draft): void; light(place?: TextRange): void };

const printed = (output: StyledText) => output.length > 0 && titledSection("Printed", h("pre", {}, renderText(output)));

function waitingList({ waiting, depth, end }: RenderedStop) {
  const frames = waiting.map(({ text, frame, cont, isThrown }) =>
    h(
      "li",
      { class: isThrown ? "thrown" : undefined },
      h("span", {}, renderText(text), h("small", {}, ` in ${frame}`)),
      h("small", { class: "cont" }, isThrown ? "thrown away" : cont),
    ),
  );
  const more = depth - frames.length;
  const rest = more > 0 && h("li", { class: "t-dim" }, `and ${count(more, "more evaluation")}`);
  return [h("ol", { class: "waiting" }, ...frames, rest), h("p", { class: "end-cont" }, end)];
}

/** A phone has room only for the innermost, and a button shows the others. */
function continuation(stop: RenderedStop) {
  const title = "Waiting for a value";
  const showAll = () =>
    dialog(title, h("div", { class: stop.namesContinuations ? "named" : undefined }, ...waitingList(stop)));
  const all = stop.depth > 1 && button(`All ${stop.depth.toLocaleString("en")}`, showAll, { class: "quiet" });
  return titledSection(title, ...waitingList(stop), all);
}

export class OutcomePanel {
  private heldBackNote = h("p", { class: "t-dim" });
  private status = h("p", { role: "status" });
  private report = h("div", { class: "report" });
  private stop = h("div", { class: "stop", "aria-live": "polite" });
  private lists = h("div", { class: "lists" });
  private continuation = h("div", { class: "continuation", tabindex: "0", role: "group", "aria-label": "What waits" });
  /** A program that cannot be read has no outcome to give away. */
  private isUnread = false;
  private note?: string;
  readonly element = h("section", { class: "commentary card", "aria-label": "Outcome and step", tabindex: "0" });

  constructor(private callbacks: OutcomePanelCallbacks) {
    setChildren(this.element, this.heldBackNote, this.status, ...this.details);
  }

  private get details() {
    return [this.report, this.stop, this.lists, this.continuation];
  }

  /** Shows a note in the place of the outcome, while that would give an answer away. */
  holdBack(note: string | undefined) {
    this.note = note;
    const isHeldBack = note !== undefined && !this.isUnread;
    setChildren(this.heldBackNote, isHeldBack && note);
    this.element.classList.toggle("held-back", isHeldBack);
    for (const element of [this.status, ...this.details]) element.hidden = isHeldBack;
  }

  /** From now on, what waits has the names of chapter 5 in every dialect. */
  showContinuationNames() {
    this.element.classList.add("named");
  }

  /** There is no run to speak of. */
  showMessage(sentence: string) {
    this.clear();
    setChildren(this.status, h("span", { class: "t-dim" }, sentence));
  }

  showReport(report: Report, draft: Draft) {
    this.clear();
    this.explain(report, draft);
  }

  showRunning() {
    this.showMessage("Running…");
  }

  /** Only the last stop has the outcome. */
  showStop(stop: RenderedStop, { summary, draft, isGoing }: Required<Run>, isLast: boolean) {
    const hasOutcome = isLast && !isGoing;
    if (hasOutcome) this.showOutcome(summary, draft);
    else if (isLast) this.showRunning();
    else if (isGoing || summary.report?.kind !== "stopped") this.showMessage("The outcome comes at the last stop.");
    else this.showMessage("You stopped the run. Its steps so far are kept.");
    this.element.classList.toggle("ended", isLast);
    // A report has its own list of what waits.
    if (isLast && (isGoing || summary.value === null)) return;
    this.continuation.classList.toggle("named", stop.namesContinuations);
    setChildren(this.stop, h("p", { class: "headline" }, renderText(stop.headline)), h("p", {}, renderText(stop.rule)));
    const queues = stop.queues.map((line) => h("li", {}, line));
    setChildren(
      this.lists,
      printed(isLast ? summary.output : stop.output),
      queues.length > 0 && !isLast && titledSection("Other threads", h("ul", { class: "queues" }, ...queues)),
    );
    setChildren(this.continuation, stop.waiting.length > 0 && continuation(stop));
  }

  showOutcome({ type, value, report, output, warnings }: RunSummary, draft: Draft) {
    this.clear();
    if (report) this.explain(report, draft);
    if (value !== null) {
      // A run can have a value, and still be too large to step through.
      if (report) this.report.prepend(h("p", {}, reportTitle(report)));
      const captioned = (caption: string, text: string) =>
        h(
          "span",
          { class: "captioned" },
          h("span", { class: "caption" }, caption),
          h("strong", { class: "outcome" }, text),
        );
      setChildren(this.status, type && captioned("Type ", `${type} `), captioned("Value ", value));
    }
    if (warnings.length > 0) this.report.append(h("p", { class: "t-bad" }, renderText(warnings)));
    setChildren(this.lists, printed(output));
  }

  private clear() {
    if (this.report.hasChildNodes()) this.callbacks.light();
    for (const element of this.details) setChildren(element);
    this.element.classList.add("ended");
    this.isUnread = false;
    this.holdBack(this.note);
  }

  /** It lights its place in the editor while it is pointed at, or has the focus. */
  private label({ place, line, code, message }: ReportLabel, isFirst: boolean) {
    const where = h("span", { class: isFirst ? "place first" : "place" }, code ? h("code", {}, code) : "here");
    const parts = h("span", {}, where, " ", renderText(message), h("small", {}, ` (line ${line})`));
    const light = () => this.callbacks.light(place);
    const element = button(parts, light);
    element.onpointerenter = element.onfocus = light;
    element.onblur = () => this.callbacks.light();
    element.onpointerleave = ({ pointerType }) =>
      pointerType === "mouse" && document.activeElement !== element && this.callbacks.light();
    return h("li", {}, element);
  }

  private explain(report: Report, draft: Draft) {
    const { labels, facts, fix } = report;
    setChildren(this.status, reportTitle(report));
    this.isUnread = report.kind === "unread";
    this.holdBack(this.note);
    const fact = ([heading, text]: Report["facts"][number]) => [
      h("small", {}, heading),
      h("code", {}, renderText(text)),
    ];
    const switching = fix && fix.lang !== draft.lang ? `, in ${fix.lang}` : "";
    const adding = fix?.settings.with && fix.settings.with !== draft.settings.with ? `, with ${fix.settings.with}` : "";
    setChildren(
      this.report,
      labels.length > 0 &&
        h("ul", { class: "labels" }, ...labels.map((label, index) => this.label(label, index === 0))),
      ...reportHints(report),
      fix &&
        h(
          "p",
          { class: "fix" },
          button(`Fix it${switching}${adding}`, () => this.callbacks.fix(fix), { class: "primary" }),
        ),
      fix && fix.text !== draft.text && fix.text.length < 2000 && h("pre", { class: "preview" }, fix.text),
      facts.length > 0 && h("div", { class: "facts" }, ...facts.flatMap(fact)),
    );
  }
}
