// Prompt, Practice and Worksheet on small screens: the next thing to press is in sight, and axe-core finds nothing.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import axe from "axe-core";
import type { Locator } from "playwright-core";
import { closeBrowser, inProject, type User, waitForText, withPage } from "./support.ts";
import { answer } from "./tabs.ts";

after(closeBrowser);

const DISPLAYS = [
  ["light", { width: 1280, height: 720 }],
  ["dark", { width: 1366, height: 650 }],
  ["light", { width: 390, height: 720 }],
  ["dark", { width: 320, height: 568 }],
] as const;

const SMALL_FIELDS = `[...document.querySelectorAll("input, select, textarea, .cm-content")]
  .filter((each) => each.checkVisibility() && parseFloat(getComputedStyle(each).fontSize) < 16).map((each) => each.ariaLabel)`;

/** Checks the screen as it is, with nothing scrolled for the test's sake. */
async function assertUsable(user: User, state: string, next: Locator) {
  await next.waitFor();
  await user.page.evaluate(axe.source);
  const { violations }: axe.AxeResults = await user.page.evaluate("axe.run()");
  assert.deepEqual(
    violations.map(({ id, nodes }) => [id, nodes.map(({ html }) => html)]),
    [],
    state,
  );
  const isInSight = await next.evaluate((element) => {
    const { left, right, top, bottom } = element.getBoundingClientRect();
    return [top + 2, bottom - 2].every((y) => element.contains(document.elementFromPoint((left + right) / 2, y)));
  });
  assert.ok(isInSight, state);
  assert.ok(await user.page.evaluate("document.documentElement.scrollWidth <= innerWidth"), state);
  if ((user.page.viewportSize()?.width ?? 0) < 500) assert.deepEqual(await user.page.evaluate(SMALL_FIELDS), [], state);
}

async function assertDialogsUsable(user: User, noun: string) {
  await user.click(`Your ${noun}s`);
  await assertUsable(user, `the list of ${noun}s`, user.find("dialog [aria-current]"));
  await user.press("Escape");
  await user.click(`Delete this ${noun}`);
  await assertUsable(user, `deleting a ${noun}`, user.find("dialog .danger"));
  await user.press("Escape");
}

for (const [colorScheme, viewport] of DISPLAYS) {
  test(`the next thing to press is in sight at ${viewport.width} by ${viewport.height}`, () =>
    withPage({ colorScheme, viewport, hash: "#lang=varlang&program=(+ 1 2)" }, async (user) => {
      await waitForText(user.page.getByRole("alert"), "stands for a space");
      await user.goTo("Prompt");
      await user.enter("let y = 3 in -(y, 1)", ":help");
      await waitForText(user.sessionLog, ":quit");
      await assertUsable(user, "the prompt", user.field("Entry"));
      await assertDialogsUsable(user, "session");

      await user.follow("#practice=passing&seed=7");
      await assertUsable(user, "a question", user.button("Check"));
      await answer(user, "123456");
      await assertUsable(user, "a miss", user.button("Next question"));
      await assertDialogsUsable(user, "round");
      await user.click("Next question");
      for (const next of ["Question 2", "Question 3", "Question 4", "Question 5", "The round is over"]) {
        await user.click("Skip");
        await waitForText(user.find(".question h2"), next);
      }
      await assertUsable(user, "a result", user.button("Another round"));

      await user.open(inProject("tests/data/worksheet-1.txt"));
      await user.find(".fields").waitFor();
      await assertUsable(user, "a sheet", user.button("Check"));
      await user.field("Value 1 of frame 1").fill("@4");
      await user.click("Check");
      await waitForText(user.find(".sheet-verdict"), "mistake");
      await assertUsable(user, "a checked sheet", user.button("Check"));
      await assertUsable(user, "its first mistake", user.find(".remark").first());
      await assertDialogsUsable(user, "sheet");
    }));
}
