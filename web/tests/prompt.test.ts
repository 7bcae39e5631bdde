// Prompt: the terminal's text, keys and files.

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { after, test } from "node:test";
import { closeBrowser, inProject, readProjectFile, rho, tempFile, waitForText, withPage } from "./support.ts";

after(closeBrowser);

const PROMPT = /^(?:[a-z-]+(?:\[.*\])?| *\.\.\.)>(?: (.*))?$/;
const trimmed = (text: string) => text.replace(/ +$/gm, "");

for (const file of readdirSync(inProject("history"))) {
  test(`the lesson ${file} gives the terminal's text`, () =>
    withPage({}, async (user) => {
      const lesson = readProjectFile(`history/${file}`);
      const [, ...lines] = lesson.split("\n");
      await user.goTo("Prompt");
      await user.enter(...lines.filter((line) => PROMPT.test(line)).map((line) => PROMPT.exec(line)?.[1] ?? ""));
      const saved = await user.downloaded(() => user.enter(":save lesson.txt"));
      assert.deepEqual(saved, { name: "lesson.txt", text: lesson });
      const sessionLog = await waitForText(user.sessionLog, "Wrote lesson.txt.");
      assert.equal(trimmed(sessionLog).replace(/.*:save lesson.txt\n.*\n$/, ""), lines.join("\n"));
    }));
}

test("it has history, completion, and the keys of the terminal", () =>
  withPage({}, async (user) => {
    const { keyboard } = user.page;
    await user.goTo("Prompt");
    await keyboard.type(":let counter = 8\n:trace off\n-(coun");
    await waitForText(user.sessionLog, ":trace off");
    await user.press("Tab");
    await waitForText(user.field("Entry"), "-(counter");
    await keyboard.type(",\n");
    await waitForText(user.find(".prompt-sign"), "...>");
    await keyboard.type("1)\n");
    await waitForText(user.sessionLog, /\n7\n$/);
    for (const key of ["ArrowUp", "End", "ArrowLeft"]) await user.press(key);
    await keyboard.type("0\n");
    await waitForText(user.sessionLog, /\n-2\n$/);
    await keyboard.type(":let");
    await user.press("Control+r");
    await waitForText(user.field("Entry"), ":let counter = 8");
    await user.press("Control+c");
    await keyboard.type(":step 1\n");
    await waitForText(user.find(".prompt-sign"), "step>");
    await user.press("Control+d");
    await waitForText(user.find(".prompt-sign"), "letrec>");
    await keyboard.type("counter - 3\n:fix\n:quit\n");
    await waitForText(user.sessionLog, /\n5\nletrec> :quit\nTo leave rho, close this page.\n$/);
  }));

test(":load asks for a file, and :export downloads one", () =>
  withPage({}, async (user) => {
    await user.goTo("Prompt");
    await user.choosing(tempFile("my hw.multi", "*(6, 7)"), () => user.enter(":load"));
    await waitForText(user.sessionLog, /:load my hw.multi\n.*\n42\n$/s);
    const { name, text } = await user.downloaded(() => user.enter(":export run.tex"));
    assert.deepEqual(
      [name, text],
      ["run.tex", rho(["trace", "--format", "latex", "--lang", "multi", "-e", "*(6, 7)"]).out],
    );
    await user.choosing(tempFile("a.let", "% expect: 9\n-(x, 1)"), () => user.enter(":test a.let"));
    await waitForText(user.sessionLog, "1 passed, 0 failed");
  }));
