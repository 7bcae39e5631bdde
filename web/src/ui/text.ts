// The core's marked-up text, as elements.

import type { Place, Report, Text } from "../core/protocol.ts";
import { h } from "./dom.ts";

export const plain = (text: Text) => text.map(([, characters]) => characters).join("");

export const count = (number: number, noun: string) =>
  `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;

export function marked(text: Text): DocumentFragment {
  const fragment = new DocumentFragment();
  for (const [name, characters] of text) {
    fragment.append(name ? h("span", { class: `t-${name}` }, characters) : characters);
  }
  return fragment;
}

function slice(text: Text, from: number, to: number): Text {
  let end = 0;
  return text.flatMap(([name, characters]): Text => {
    const start = end;
    end += characters.length;
    return start < to && from < end ? [[name, characters.slice(Math.max(0, from - start), to - start)]] : [];
  });
}

/** A program with its line numbers, and one place in it marked. */
export function listing(text: Text, place: Place | null = null) {
  const list = h("ol", { class: "listing" });
  let from = 0;
  for (const line of plain(text).trimEnd().split("\n")) {
    const to = from + line.length;
    const within = (at: number) => Math.min(Math.max(at, from), to);
    const [start, end] = [within(place?.from ?? to), within(place?.to ?? to)];
    const mark = start < end && h("mark", {}, marked(slice(text, start, end)));
    list.append(h("li", {}, marked(slice(text, from, start)), mark, marked(slice(text, end, to))));
    from = to + 1;
  }
  return list;
}

/** The start of a program, as a picker names it. */
export function titleOf(text: string) {
  const words = [...text.slice(0, 400).trim().replace(/\s+/g, " ")];
  return words.length > 44 ? `${words.slice(0, 43).join("")}…` : words.join("") || "(empty)";
}

export const reportTitle = (report: Report) =>
  h("span", {}, h("strong", { class: "t-bad" }, `${report.lead}: `), marked(report.title));

export const reportHints = (report: Report) => report.hints.map((hint) => h("p", { class: "hint" }, marked(hint)));

export const briefReport = (report: Report) =>
  h("div", { class: "report" }, h("p", {}, reportTitle(report)), ...reportHints(report));
