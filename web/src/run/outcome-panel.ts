// What stands under the editor: the outcome, a report with its fix, and the sentence of a stop.

import type { RenderedStop, Report, ReportLabel, RunSummary, StyledText } from "../core/protocol.ts";
import type { Draft } from "../storage/schemas.ts";
import { button, h, setChildren, titledSection } from "../ui/dom.ts";
import { count, renderText, reportHints, reportTitle } from "../ui/text.ts";

const printed = (output: StyledText) => output.length > 0 && titledSection("Printed", h("pre", {}, renderText(output)));

function continuation({ waiting, depth, end }: RenderedStop) {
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
  return titledSection(
    "Waiting for a value",
    h("ol", { class: "waiting" }, ...frames, rest),
    h("p", { class: "end-cont" }, end),
  );
}

export class OutcomePanel {
  private hiddenOutcomeNote = h("p", { class: "t-dim", hidden: true }, "The outcome comes at the last move.");
  private status = h("p", { role: "status" });
  private report = h("div", { class: "report" });
  private stop = h("div", { class: "stop", "aria-live": "polite" });
  private lists = h("div", { class: "lists" });
  readonly element = h("section", { class: "commentary card", "aria-label": "Outcome and step", tabindex: "0" });

  constructor(private fix: (fixed: Draft) => void) {
    setChildren(this.element, this.hiddenOutcomeNote, this.status, this.report, this.stop, this.lists);
  }

  /** While equations are being solved, the outcome would give their solution away. */
  set hidesOutcome(hidesOutcome: boolean) {
    this.hiddenOutcomeNote.hidden = !hidesOutcome;
    for (const element of [this.status, this.report, this.stop, this.lists]) element.hidden = hidesOutcome;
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

  /** Only the last stop has the outcome. */
  showStop(stop: RenderedStop, run: RunSummary, isLast: boolean, draft: Draft) {
    this.showMessage("The outcome comes at the last stop.");
    if (isLast) this.showOutcome(run, draft);
    // A report has its own list of what waits.
    if (isLast && run.value === null) return setChildren(this.lists, printed(run.output));
    this.lists.classList.toggle("named", stop.namesContinuations);
    setChildren(this.stop, h("p", { class: "headline" }, renderText(stop.headline)), h("p", {}, renderText(stop.rule)));
    const queues = stop.queues.map((line) => h("li", {}, line));
    setChildren(
      this.lists,
      printed(isLast ? run.output : stop.output),
      queues.length > 0 && !isLast && titledSection("Other threads", h("ul", { class: "queues" }, ...queues)),
      stop.waiting.length > 0 && continuation(stop),
    );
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
    if (warnings?.length) this.report.append(h("p", { class: "t-bad" }, renderText(warnings)));
    setChildren(this.lists, printed(output));
  }

  private clear() {
    for (const element of [this.report, this.stop, this.lists]) setChildren(element);
  }

  private explain(report: Report, draft: Draft) {
    const { labels, facts, fix } = report;
    setChildren(this.status, reportTitle(report));
    const label = ({ line, message }: ReportLabel, index: number) =>
      h(
        "li",
        {},
        h("span", { class: index === 0 ? "line-number first" : "line-number" }, `line ${line}`),
        " ",
        renderText(message),
      );
    const fact = ([heading, text]: Report["facts"][number]) => [
      h("small", {}, heading),
      h("code", {}, renderText(text)),
    ];
    const switching = fix && fix.lang !== draft.lang ? `, in ${fix.lang}` : "";
    setChildren(
      this.report,
      labels.length > 0 && h("ul", { class: "labels" }, ...labels.map(label)),
      ...reportHints(report),
      fix &&
        h(
          "p",
          {},
          button(`Fix it${switching}`, () => this.fix(fix), { class: "primary" }),
        ),
      fix && fix.text !== draft.text && fix.text.length < 2000 && h("pre", { class: "preview" }, fix.text),
      facts.length > 0 && h("div", { class: "facts" }, ...facts.flatMap(fact)),
    );
  }
}
