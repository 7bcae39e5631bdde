// The page in Firefox.

import { test } from "node:test";
import puppeteer from "puppeteer-core";
import { findProgram, link, PAGE } from "./support.ts";

test("in Firefox a link runs, a slip is fixed, and the prompt keeps a binding through a Stop", async () => {
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath: findProgram("FIREFOX", "firefox-esr", "firefox"),
  });
  try {
    const page = await browser.newPage();
    const shows = (selector: string, text: string) =>
      page.waitForFunction(
        (at, wanted) => document.querySelector(at)?.textContent.includes(wanted),
        {},
        selector,
        text,
      );
    await page.goto(PAGE + link({ program: "let n = 5 in n - 1" }));
    await shows(".report", "Fix it");
    await page.locator(".report button").click();
    await shows("[role=status]", "Value 4");
    await shows(".picture", "n = 5");
    await page.locator("[data-place=prompt]").click();
    await page.keyboard.type(":let k = 50\n:set max-calls 0\nletrec f(n) = (f n) in (f 0)\n");
    await shows(".stopper", "calls");
    await page.locator(".stopper button").click();
    await page.keyboard.type("-(k, 8)\n");
    await shows(".screen", "\n42\n");
  } finally {
    await browser.close();
  }
});
