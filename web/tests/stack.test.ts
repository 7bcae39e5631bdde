// The browser's limits hold on a small stack, such as Safari has given its workers.

import assert from "node:assert/strict";
import { test } from "node:test";
import { chromium } from "playwright-core";
import { findProgram, link, PAGE, User, waitForText } from "./support.ts";

/** The flag sizes the stack on which Chromium runs a core that can be suspended. */
async function withStack(kilobytes: number, act: (user: User) => Promise<unknown>) {
  const browser = await chromium.launch({
    executablePath: findProgram("CHROMIUM", "chromium", "google-chrome"),
    args: ["--disable-background-networking", "--disable-component-update", `--js-flags=--stack-size=${kilobytes}`],
  });
  try {
    const page = await browser.newPage();
    await page.goto(PAGE);
    await act(new User(page));
  } finally {
    await browser.close();
  }
}

async function compareAt(user: User, depth: number) {
  await user.goTo("Prompt");
  await user.enter(`:compare letrec f(n) = if zero?(n) then 0 else -((f -(n, 1)), -1) in (f ${depth})`);
}

test("the flag reaches the core: a stack that is far too small overflows", () =>
  withStack(120, async (user) => {
    assert.ok(await user.page.evaluate('"Suspending" in WebAssembly'));
    await compareAt(user, 390);
    await waitForText(user.sessionLog, "too deeply for a browser");
  }));

test("with 450 KB, compare gives its other rows, and the deepest programs run or get their report", () =>
  withStack(450, async (user) => {
    await compareAt(user, 290);
    await waitForText(user.sessionLog, /procedural +290 /);
    await compareAt(user, 390);
    await waitForText(user.sessionLog, /environment +390 .*\nprocedural +not known/s);

    const nested = (before: string, after: string) => link({ program: `${before.repeat(200)}1${after.repeat(200)}` });
    await user.follow(nested("-(", ", 1)"));
    await waitForText(user.status, "Value -199");
    await user.follow(nested("(cond (#t ", "))"));
    await waitForText(user.status, "syntax error");
  }));
