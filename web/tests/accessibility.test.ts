// For everyone: both themes, narrow and wide screens, the keyboard alone, and axe-core.

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { after, test } from "node:test";
import axe from "axe-core";
import { closeBrowser, inProject, link, PHONE, type Reader, read, SLIDE, shows, visit } from "./support.ts";

after(closeBrowser);

/** The elements that reach past the window's side, or have more in a line than they show. */
const CUT_OFF = `[...document.querySelectorAll("body *:not(svg, svg *, input, select, option, optgroup, .canvas, .cm-announced)")]
  .filter((each) => each.checkVisibility() && each.clientWidth > 0)
  .filter((each) => each.getBoundingClientRect().right > innerWidth + 1 ||
    (each.scrollWidth > each.clientWidth + 1 && getComputedStyle(each).overflowX !== "visible"))
  .map((each) => each.outerHTML.slice(0, 80))`;

async function isSound(reader: Reader, selector: string, text: string) {
  await shows(reader.find(selector), text);
  await reader.page.evaluate(axe.source);
  const { violations }: axe.AxeResults = await reader.page.evaluate("axe.run()");
  assert.deepEqual(
    violations.map(({ id, nodes }) => [id, nodes.map(({ html, failureSummary }) => `${html}: ${failureSummary}`)]),
    [],
    text,
  );
  assert.deepEqual(await reader.page.evaluate(CUT_OFF), [], text);
}

const SCREENS = [
  ["light", SLIDE],
  ["dark", { width: 1920, height: 1080 }],
  ["dark", PHONE],
  ["light", { width: 870, height: 700 }],
] as const;

for (const [colorScheme, viewport] of SCREENS) {
  test(`axe-core finds nothing, and nothing is cut off: ${colorScheme}, ${viewport.width} wide`, () =>
    visit({ colorScheme, viewport }, async (reader) => {
      await isSound(reader, "[role=status]", "-199");
      await reader.follow(
        link({
          lang: "call-by-reference",
          program: read("tests/figures/swap.call-by-reference"),
          step: "14",
          nonsense: "",
        }),
      );
      await isSound(reader, ".counter", "step 14");
      await reader.tab("scopes");
      await isSound(reader, ".panel-body", "swap");
      await reader.write("let n = 5 in n - 1");
      await isSound(reader, ".report", "Fix it");
      await reader.click("Settings");
      await isSound(reader, "dialog", "scoping");
      await reader.press("Escape");
      await reader.field("Examples, lessons and drafts").selectOption({ label: "6. dynamic against lexical scope" });
      await isSound(reader, ".lesson", "proc>");
      await reader.follow(link({ lang: "inferred", program: "proc (f : ?) -((f 3), (f x))", view: "equations" }));
      await isSound(reader, ".move", "No equation is left");
      await reader.click("Back");
      await isSound(reader, ".giving", "(f x)");
      await reader.follow(
        link({ lang: "exceptions", program: read("tests/figures/three-calls.exceptions"), step: "9" }),
      );
      await isSound(reader, ".waiting", "try-cont");
      await reader.follow(link({ lang: "threads", program: read("tests/figures/deadlock.threads"), view: "threads" }));
      await isSound(reader, ".timeline", "waits for a");
      await reader.goTo("Prompt");
      await reader.enter("-(1, y)", ":help");
      await isSound(reader, ".screen", ":quit");
      await reader.follow("#practice=closures&seed=7");
      await isSound(reader, ".question", "Question 1");
      await reader.field("Your answer").fill("1");
      await reader.press("Enter");
      await isSound(reader, ".verdict", "No,");
      await reader.open(inProject("tests/data/worksheet-1.txt"));
      await reader.field("Value 1 of frame 1").fill("@4");
      await reader.click("Check");
      await isSound(reader, ".sheet-verdict", "mistake");
    }));
}

test("the theme can be switched, and stays so", () =>
  visit({ colorScheme: "light" }, async (reader) => {
    await reader.field("Switch between light and dark").click();
    await reader.page.reload();
    await shows(reader.find(".picture"), "x = 200");
    const ink = await reader.page.evaluate('getComputedStyle(document.querySelector(".picture .title")).fill');
    assert.equal(ink, "rgb(231, 234, 240)");
  }));

test("a program can be written, stepped through and compared with the keyboard alone", () =>
  visit({}, async (reader) => {
    const tabTo = async (name: string) => {
      for (let presses = 0; presses < 40; presses++) {
        await reader.press("Tab");
        if (
          (await reader.page.evaluate("document.activeElement.ariaLabel ?? document.activeElement.textContent")) ===
          name
        )
          return;
      }
      assert.fail(`Tab does not reach ${name}`);
    };
    await tabTo("Program");
    await reader.press("Control+a");
    await reader.page.keyboard.type("-(x, v)");
    await reader.press("Control+Shift+Enter");
    await shows(reader.find(".counter"), "step 1 of 3");
    await reader.press("Space");
    await shows(reader.find(".headline"), "x ⇒ 10");
    await tabTo("picture");
    for (const key of ["End", "ArrowLeft", "ArrowLeft"]) await reader.press(key);
    await shows(reader.find(".panel-body"), /environment +5/);
    await tabTo("Prompt");
    await reader.press("Enter");
    await tabTo("Practice");
  }));

/** Goes through every stop, and gives the smallest type of the picture, and the most that it reached past its pane. */
const EVERY_STOP = `(async () => {
  const [next, stop] = ['[aria-label="Next stop"]', ".stop"].map((selector) => document.querySelector(selector));
  let [type, excess] = [Infinity, 0];
  for (;;) {
    const [pane, svg] = [".canvas", ".picture"].map((selector) => document.querySelector(selector));
    const room = pane.getBoundingClientRect();
    type = Math.min(type, 16 * svg.getScreenCTM().a);
    for (const piece of svg.children) {
      const box = piece.getBoundingClientRect();
      excess = Math.max(excess, room.left - box.left, room.top - box.top, box.right - room.right, box.bottom - room.bottom);
    }
    if (next.ariaDisabled === "true") return { type, excess };
    await new Promise((done) => {
      new MutationObserver(done).observe(stop, { childList: true });
      next.click();
    });
  }
})()`;

for (const [viewport, least] of [
  [SLIDE, 12],
  [PHONE, 9],
] as const) {
  test(`every stop of every figure is whole, in type of ${least} pixels or more, at ${viewport.width} wide`, async () => {
    for (const file of readdirSync(inProject("tests/figures"))) {
      const hash = link({ lang: file.split(".")[1] ?? "", program: read(`tests/figures/${file}`), step: "1" });
      await visit({ viewport, hash }, async (reader) => {
        await shows(reader.find(".picture"), "ρ0");
        const { type, excess }: { type: number; excess: number } = await reader.page.evaluate(EVERY_STOP);
        assert.ok(type >= least && excess <= 0, `${file}: type of ${type}, and ${excess} past the pane`);
      });
    }
  });
}
