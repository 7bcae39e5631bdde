// The page in WebKit, which is Safari's engine.

import { test } from "node:test";
import { link, PAGE } from "./support.ts";
import { Key, withWebKit } from "./webkit.ts";

test("in WebKit a link runs, a slip is fixed, keys step, and Stop ends a run but keeps a binding", () =>
  withWebKit(async (browser) => {
    await browser.open(PAGE + link({ program: "let n = 5 in n - 1" }));
    await browser.waitForText(".report", /Fix it/);
    await browser.click(".fix button");
    await browser.waitForText("[role=status]", /Value 4/);
    await browser.waitForText(".picture", /n = 5/);
    await browser.type(Key.home);
    await browser.waitForText(".counter", /^step 1 of/);
    await browser.type(Key.right);
    await browser.waitForText(".counter", /^step [2-9] of/);

    const deep = (depth: number) => `letrec f(n) = if zero?(n) then 0 else -((f -(n, 1)), -1) in (f ${depth})`;
    for (const [depth, procedural] of [
      [390, "not known"],
      [30, "30 "],
    ] as const) {
      await browser.open(PAGE + link({ program: deep(depth), view: "compare" }));
      const rows = new RegExp(`environment +${depth} .*procedural +${procedural}`, "s");
      await browser.waitForText(".panel-body", rows, () => browser.pressIfShown("Show the answer"));
    }

    // A link cannot lift the limit on calls, so each call is slow enough that Stop comes first.
    const slow = `letrec f(n) = (f ${"-(".repeat(40)}n${", 0)".repeat(40)}) in (f 0)`;
    await browser.open(PAGE + link({ program: slow, view: "picture" }));
    await browser.waitForText(".stop-button", /\d calls/);
    await browser.click(".stop-button:not([hidden]) button");
    await browser.waitForText("[role=status]", /interrupted/);

    await browser.click("[data-screen=prompt]");
    await browser.type([":let k = 50", ":set max-calls 0", "letrec f(n) = (f n) in (f 0)", ""].join(Key.enter));
    await browser.waitForText(".stop-button", /\d calls/);
    await browser.click(".stop-button:not([hidden]) button");
    await browser.type(`-(k, 8)${Key.enter}`);
    await browser.waitForText(".session-log", /\n42\n/);
  }));
