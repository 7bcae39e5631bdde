// The timeline of a run of threads: a column for each thread, and beside those the queues.

import type { MutexCell, RenderedTimeline, ThreadQueue, TimelineRow } from "../core/protocol.ts";
import { h, setChildren } from "../ui/dom.ts";
import { renderText } from "../ui/text.ts";

const COLOURS = 5;
const colourOf = (thread: number) => `thread-${thread % COLOURS}`;

const badge = (thread: number) => h("span", { class: `badge ${colourOf(thread)}` }, String(thread));

const queue = ({ threads, more }: ThreadQueue) => [...threads.map(badge), more > 0 && `+${more}`];

function mutex(state: MutexCell | null) {
  if (!state) return h("td", { class: "queue t-dim" }, "open");
  const { closer, queue: waiting } = state;
  const blocked = waiting.threads.length > 0 && h("span", { class: "blocked" }, "waiting: ", ...queue(waiting));
  return h(
    "td",
    { class: "queue" },
    closer === null ? "closed " : h("span", { class: "holder" }, badge(closer), " holds "),
    blocked,
  );
}

/** A cell for each thread, or one for them all. */
function eventCells({ thread, sort, text }: TimelineRow, columns: number) {
  if (sort === "quiet") return [h("td", { class: sort, colspan: String(Math.max(columns, 1)) }, renderText(text))];
  const cell = h(
    "td",
    { class: `event ${sort} ${colourOf(thread)}` },
    columns === 0 && badge(thread),
    renderText(text),
  );
  return columns === 0 ? [cell] : Array.from({ length: columns }, (_, at) => (at === thread ? cell : h("td")));
}

export class TimelinePanel {
  private timeline?: RenderedTimeline | null;
  private rows: HTMLElement[] = [];
  private currentRow?: HTMLElement;
  private remarks = h("div");
  readonly element = h("div", { class: "timeline" });

  constructor(private goTo: (stop: number) => void) {}

  /** It shows the rows that have happened by a stop, so that the next can be predicted. */
  show(timeline: RenderedTimeline | null | undefined, stop: number) {
    if (timeline !== this.timeline) this.draw(timeline);
    const current = timeline?.rows.findLastIndex((row) => row.stop <= stop) ?? -1;
    for (const [index, row] of this.rows.entries()) {
      row.ariaCurrent = index === current ? "step" : null;
      row.hidden = index > current;
    }
    this.remarks.hidden = current + 1 < this.rows.length;
    this.currentRow = this.rows[Math.max(current, 0)];
    this.reveal();
  }

  /** Only the panel scrolls, and never the page. */
  reveal() {
    const [pane, row] = [this.element.closest(".panel-body"), this.currentRow];
    if (!pane || !row) return;
    const [view, { top, bottom, height }] = [pane.getBoundingClientRect(), row.getBoundingClientRect()];
    // The headings stay in place, over the rows.
    const headings = this.element.querySelector("th")?.offsetHeight ?? 0;
    const above = headings + Math.max(0, view.height - headings - height) / 2;
    if (top < view.top + headings + height || bottom > view.bottom) pane.scrollTop += top - view.top - above;
  }

  private draw(timeline: RenderedTimeline | null | undefined) {
    this.timeline = timeline;
    this.rows = (timeline?.rows ?? []).map((row) => {
      const ready = h("td", { class: "queue" }, ...queue(row.ready));
      const element = h("tr", {}, ...eventCells(row, timeline?.threads.length ?? 0), ready, ...row.mutexes.map(mutex));
      element.onclick = () => this.goTo(row.stop);
      return element;
    });
    if (!timeline) return setChildren(this.element);
    const { threads, mutexes, remarks } = timeline;
    const headings = [
      ...threads.map((name, thread) => h("th", { class: colourOf(thread) }, name)),
      threads.length === 0 && h("th", {}, "what happens"),
      ...["ready", ...mutexes.map((name) => `mutex ${name}`)].map((name) => h("th", { class: "queue" }, name)),
    ];
    const table = h("table", {}, h("thead", {}, h("tr", {}, ...headings)), h("tbody", {}, ...this.rows));
    setChildren(this.remarks, ...remarks.map((remark) => h("p", {}, remark)));
    setChildren(this.element, table, this.remarks);
  }
}
