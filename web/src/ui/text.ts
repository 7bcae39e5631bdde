// The core's marked-up text, as elements.

import type { Report, StyledText, TextRange } from "../core/protocol.ts";
import { h } from "./dom.ts";

export const plainText = (text: StyledText) => text.map(([, characters]) => characters).join("");

export const count = (number: number, noun: string) =>
  `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;

export function renderText(text: StyledText): DocumentFragment {
  const fragment = new DocumentFragment();
  for (const [name, characters] of text) {
    fragment.append(name ? h("span", { class: `t-${name}` }, characters) : characters);
  }
  return fragment;
}

function slice(text: StyledText, from: number, to: number): StyledText {
  let end = 0;
  return text.flatMap(([name, characters]): StyledText => {
    const start = end;
    end += characters.length;
    return start < to && from < end ? [[name, characters.slice(Math.max(0, from - start), to - start)]] : [];
  });
}

/** A program with its line numbers, and one range in it marked. */
export function listing(text: StyledText, range: TextRange | null = null) {
  const list = h("ol", { class: "listing" });
  let from = 0;
  for (const line of plainText(text).trimEnd().split("\n")) {
    const to = from + line.length;
    const clamp = (at: number) => Math.min(Math.max(at, from), to);
    const [start, end] = [clamp(range?.from ?? to), clamp(range?.to ?? to)];
    const mark = start < end && h("mark", {}, renderText(slice(text, start, end)));
    list.append(h("li", {}, renderText(slice(text, from, start)), mark, renderText(slice(text, end, to))));
    from = to + 1;
  }
  return list;
}

export const reportTitle = (report: Report) =>
  h("span", {}, h("strong", { class: "t-bad" }, `${report.lead}: `), renderText(report.title));

export const reportHints = (report: Report) => report.hints.map((hint) => h("p", { class: "hint" }, renderText(hint)));

export const briefReport = (report: Report) =>
  h("div", { class: "report" }, h("p", {}, reportTitle(report)), ...reportHints(report));
