// For everyone: both themes, narrow and wide screens, the keyboard alone, and axe-core.

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { after, test } from "node:test";
import axe from "axe-core";
import {
  closeBrowser,
  inProject,
  LAPTOP,
  link,
  PHONE,
  readProjectFile,
  type User,
  waitForText,
  withPage,
} from "./support.ts";

after(closeBrowser);

/** The elements that reach past the window's side, or have more in a line than they show. */
const CUT_OFF = `[...document.querySelectorAll("body *:not(svg, svg *, input, select, option, optgroup, .canvas, .cm-announced)")]
  .filter((each) => each.checkVisibility() && each.clientWidth > 0)
  .filter((each) => each.getBoundingClientRect().right > innerWidth + 1 ||
    (each.scrollWidth > each.clientWidth + 1 && getComputedStyle(each).overflowX !== "visible"))
  .map((each) => each.outerHTML.slice(0, 80))`;

async function assertAccessible(user: User, selector: string, text: string) {
  await waitForText(user.find(selector), text);
  await user.page.evaluate(axe.source);
  const { violations }: axe.AxeResults = await user.page.evaluate("axe.run()");
  assert.deepEqual(
    violations.map(({ id, nodes }) => [id, nodes.map(({ html, failureSummary }) => `${html}: ${failureSummary}`)]),
    [],
    text,
  );
  assert.deepEqual(await user.page.evaluate(CUT_OFF), [], text);
}

const DISPLAYS = [
  ["light", LAPTOP],
  ["dark", { width: 1920, height: 1080 }],
  ["dark", PHONE],
  ["light", { width: 870, height: 700 }],
] as const;

for (const [colorScheme, viewport] of DISPLAYS) {
  test(`axe-core finds nothing, and nothing is cut off: ${colorScheme}, ${viewport.width} wide`, () =>
    withPage({ colorScheme, viewport }, async (user) => {
      await assertAccessible(user, "[role=status]", "-199");
      await user.follow(
        link({
          lang: "call-by-reference",
          program: readProjectFile("tests/figures/swap.call-by-reference"),
          step: "14",
          nonsense: "",
        }),
      );
      await assertAccessible(user, ".counter", "step 14");
      await user.tab("Scopes");
      await assertAccessible(user, ".panel-body", "swap");
      await user.write("let n = 5 in n - 1");
      await assertAccessible(user, ".report", "Fix it");
      await user.click("Settings");
      await assertAccessible(user, "dialog", "scoping");
      await user.press("Escape");
      await user.click("More");
      await assertAccessible(user, "dialog", "Syntax tree");
      await user.choose("Compare");
      await assertAccessible(user, ".asking", "What is the value");
      await user.pressInHeader("Glossary");
      await assertAccessible(user, "dialog", "closure");
      await user.press("Escape");
      await user.click("Lessons, drafts and examples");
      await assertAccessible(user, "dialog", "Your drafts");
      await user.choose("6. ");
      await assertAccessible(user, ".lesson", "proc>");
      await user.follow(link({ lang: "inferred", program: "proc (f : ?) -((f 3), (f x))", view: "equations" }));
      await assertAccessible(user, ".move", "No equation is left");
      await user.click("Back");
      await assertAccessible(user, ".equation-source", "(f x)");
      await user.follow(
        link({ lang: "exceptions", program: readProjectFile("tests/figures/three-calls.exceptions"), step: "9" }),
      );
      await assertAccessible(user, ".waiting", "try-cont");
      await user.follow(
        link({ lang: "threads", program: readProjectFile("tests/figures/deadlock.threads"), view: "threads" }),
      );
      await assertAccessible(user, ".timeline", "waits for a");
      await user.tab("Time slices");
      await assertAccessible(user, ".panel-body", "Press a time slice");
      await user.goTo("Prompt");
      await user.enter("-(1, y)", ":help");
      await assertAccessible(user, ".session-log", ":quit");
      await user.follow("#practice=closures&seed=7");
      await assertAccessible(user, ".question", "Question 1");
      await user.field("Your answer").fill("1");
      await user.press("Enter");
      await assertAccessible(user, ".verdict", "No,");
      await user.open(inProject("tests/data/worksheet-1.txt"));
      await user.field("Value 1 of frame 1").fill("@4");
      await user.click("Check");
      await assertAccessible(user, ".sheet-verdict", "mistake");
    }));
}

test("the theme can be switched, and stays so", () =>
  withPage({ colorScheme: "light" }, async (user) => {
    await user.field("Switch between light and dark").click();
    await user.page.reload();
    await waitForText(user.find(".picture"), "x = 200");
    const textColour = await user.page.evaluate('getComputedStyle(document.querySelector(".picture .title")).fill');
    assert.equal(textColour, "rgb(231, 234, 240)");
  }));

test("a program can be written, stepped through and compared with the keyboard alone", () =>
  withPage({}, async (user) => {
    const tabTo = async (name: string) => {
      for (let presses = 0; presses < 40; presses++) {
        await user.press("Tab");
        if (
          (await user.page.evaluate("document.activeElement.ariaLabel ?? document.activeElement.textContent")) === name
        )
          return;
      }
      assert.fail(`Tab does not reach ${name}`);
    };
    await tabTo("Program");
    await user.press("Control+a");
    await user.page.keyboard.type("-(x, v)");
    await user.press("Control+Shift+Enter");
    await waitForText(user.find(".counter"), "step 1 of 3");
    await user.press("Space");
    await waitForText(user.find(".headline"), "x ⇒ 10");
    await tabTo("Picture");
    await user.press("End");
    await tabTo("Show the answer");
    await user.press("Enter");
    await waitForText(user.find(".panel-body"), /environment +5/);
    await tabTo("Prompt");
    await user.press("Enter");
    await tabTo("Practice");
  }));

/** Goes through every stop, and gives the smallest type of the picture, and the most that it reached past its pane. */
const EVERY_STOP = `(async () => {
  const [next, stop] = ['[aria-label="Next stop"]', ".stop"].map((selector) => document.querySelector(selector));
  let [type, excess] = [Infinity, 0];
  for (;;) {
    const [pane, svg] = [".canvas", ".picture"].map((selector) => document.querySelector(selector));
    // On a phone, a report takes some of the picture's room.
    if (innerWidth < 700 && document.querySelector(".report > *")) return { type, excess };
    const bounds = pane.getBoundingClientRect();
    type = Math.min(type, 16 * svg.getScreenCTM().a);
    for (const piece of svg.children) {
      const box = piece.getBoundingClientRect();
      excess = Math.max(excess, bounds.left - box.left, bounds.top - box.top, box.right - bounds.right, box.bottom - bounds.bottom);
    }
    if (next.ariaDisabled === "true") return { type, excess };
    await new Promise((done) => {
      new MutationObserver(done).observe(stop, { childList: true });
      next.click();
    });
  }
})()`;

for (const [viewport, least] of [
  [LAPTOP, 12],
  [PHONE, 9],
] as const) {
  test(`every stop of every figure is whole, in type of ${least} pixels or more, at ${viewport.width} wide`, async () => {
    for (const file of readdirSync(inProject("tests/figures"))) {
      const hash = link({
        lang: file.split(".")[1] ?? "",
        program: readProjectFile(`tests/figures/${file}`),
        step: "1",
      });
      await withPage({ viewport, hash }, async (user) => {
        await waitForText(user.find(".picture"), "ρ0");
        const { type, excess }: { type: number; excess: number } = await user.page.evaluate(EVERY_STOP);
        assert.ok(type >= least && excess <= 0, `${file}: type of ${type}, and ${excess} past the pane`);
      });
    }
  });
}
