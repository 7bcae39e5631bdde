// Prompt: the terminal's text, keys and files.

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { after, test } from "node:test";
import { closeBrowser, fileWith, inProject, read, rho, shows, visit } from "./support.ts";

after(closeBrowser);

const PROMPT = /^(?:[a-z-]+(?:\[.*\])?| *\.\.\.)>(?: (.*))?$/;
const trimmed = (text: string) => text.replace(/ +$/gm, "");

for (const file of readdirSync(inProject("history"))) {
  test(`the lesson ${file} gives the terminal's text`, () =>
    visit({}, async (reader) => {
      const lesson = read(`history/${file}`);
      const [, ...lines] = lesson.split("\n");
      await reader.goTo("Prompt");
      await reader.enter(...lines.filter((line) => PROMPT.test(line)).map((line) => PROMPT.exec(line)?.[1] ?? ""));
      const saved = await reader.downloaded(() => reader.enter(":save lesson.txt"));
      assert.deepEqual(saved, { name: "lesson.txt", text: lesson });
      const screen = await shows(reader.screen, "Wrote lesson.txt.");
      assert.equal(trimmed(screen).replace(/.*:save lesson.txt\n.*\n$/, ""), lines.join("\n"));
    }));
}

test("it has history, completion, and the keys of the terminal", () =>
  visit({}, async (reader) => {
    const { keyboard } = reader.page;
    await reader.goTo("Prompt");
    await keyboard.type(":let counter = 8\n:trace off\n-(coun");
    await shows(reader.screen, ":trace off");
    await reader.press("Tab");
    await shows(reader.field("Entry"), "-(counter");
    await keyboard.type(",\n");
    await shows(reader.find(".prompt-sign"), "...>");
    await keyboard.type("1)\n");
    await shows(reader.screen, /\n7\n$/);
    for (const key of ["ArrowUp", "End", "ArrowLeft"]) await reader.press(key);
    await keyboard.type("0\n");
    await shows(reader.screen, /\n-2\n$/);
    await keyboard.type(":let");
    await reader.press("Control+r");
    await shows(reader.field("Entry"), ":let counter = 8");
    await reader.press("Control+c");
    await keyboard.type(":step 1\n");
    await shows(reader.find(".prompt-sign"), "step>");
    await reader.press("Control+d");
    await shows(reader.find(".prompt-sign"), "letrec>");
    await keyboard.type("counter - 3\n:fix\n:quit\n");
    await shows(reader.screen, /\n5\nletrec> :quit\nTo leave rho, close this page.\n$/);
  }));

test(":load asks for a file, and :export downloads one", () =>
  visit({}, async (reader) => {
    await reader.goTo("Prompt");
    await reader.choosing(fileWith("my hw.multi", "*(6, 7)"), () => reader.enter(":load"));
    await shows(reader.screen, /:load my hw.multi\n.*\n42\n$/s);
    const { name, text } = await reader.downloaded(() => reader.enter(":export run.tex"));
    assert.deepEqual(
      [name, text],
      ["run.tex", rho(["trace", "--format", "latex", "--lang", "multi", "-e", "*(6, 7)"]).out],
    );
    await reader.choosing(fileWith("a.let", "% expect: 9\n-(x, 1)"), () => reader.enter(":test a.let"));
    await shows(reader.screen, "1 passed, 0 failed");
  }));
