// The page in Firefox.

import { test } from "node:test";
import puppeteer from "puppeteer-core";
import { findProgram, link, PAGE } from "./support.ts";

test("in Firefox a link runs, a slip is fixed, keys step, and the prompt keeps a binding through a Stop", async () => {
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath: findProgram("FIREFOX", "firefox-esr", "firefox"),
  });
  try {
    const page = await browser.newPage();
    const waitForText = (selector: string, text: string) =>
      page.waitForFunction(
        (at, wanted) => document.querySelector(at)?.textContent.includes(wanted),
        {},
        selector,
        text,
      );
    await page.goto(PAGE + link({ program: "let n = 5 in n - 1" }));
    await waitForText(".report", "Fix it");
    await page.locator(".fix button").click();
    await waitForText("[role=status]", "Value 4");
    await waitForText(".picture", "n = 5");
    await page.keyboard.press("Home");
    await waitForText(".counter", "step 1 of");
    await page.keyboard.press("ArrowRight");
    await waitForText(".counter", "step 2 of");
    await page.locator("[data-screen=prompt]").click();
    await page.keyboard.type(":let k = 50\n:set max-calls 0\nletrec f(n) = (f n) in (f 0)\n");
    await waitForText(".stop-button", "calls");
    await page.locator(".stop-button button").click();
    await page.keyboard.type("-(k, 8)\n");
    await waitForText(".session-log", "\n42\n");
  } finally {
    await browser.close();
  }
});
