// The words of the course, with a field that finds one.

import type { Catalogue, StyledText, TermInfo } from "./core/protocol.ts";
import { dialog } from "./ui/dialog.ts";
import { button, field, h, setChildren } from "./ui/dom.ts";
import { renderText } from "./ui/text.ts";

const withCode = (sentence: string): StyledText =>
  sentence.split("`").map((piece, index) => [index % 2 === 1 ? "code" : "", piece]);

const plain = (words: string) => words.toLowerCase().replaceAll("-", " ").trim();

/** The terms that have some words in their names, and then those that have them in their meanings. */
function find(glossary: TermInfo[], words: string) {
  const has = (text: string) => plain(text).includes(plain(words));
  const named = glossary.filter(({ word, also }) => [word, ...also].some(has));
  return [...named, ...glossary.filter((term) => !named.includes(term) && has(term.meaning))];
}

export function showGlossary({ glossary }: Catalogue, playLesson: (name: string) => void) {
  const terms = h("div", { tabindex: "0", role: "group", "aria-label": "Words", class: "glossary" });
  const entry = ({ word, meaning, lesson }: TermInfo) => {
    const play = (name: string) => {
      element.close();
      playLesson(name);
    };
    const link = lesson && button(`Lesson: ${lesson}`, () => play(lesson), { class: "quiet" });
    return [h("dt", {}, word), h("dd", {}, renderText(withCode(meaning)), " ", link)];
  };
  const show = (words: string) => {
    const found = find(glossary, words);
    setChildren(terms, found.length > 0 ? h("dl", {}, ...found.flatMap(entry)) : "The glossary has no such word.");
  };
  const search = field("", show, { "aria-label": "Find a word", placeholder: "Find a word", autofocus: true });
  show("");
  const element = dialog("Glossary", search, terms);
}
