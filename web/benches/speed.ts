// The size of the page, and its times in Chromium. Each time is measured inside the page, up to the frame
// that shows the result.

import { statSync } from "node:fs";
import {
  closeBrowser,
  inProject,
  link,
  readProjectFile,
  type User,
  WITHOUT_SUSPENDING,
  waitForText,
  withPage,
} from "../tests/support.ts";

const ROUNDS = 9;

function report(what: string, times: number[]) {
  const sorted = times.toSorted((a, b) => a - b).map(Math.round);
  console.log(`| ${what} | ${sorted[sorted.length >> 1]} | ${sorted.at(-1)} |`);
}

/** Gives the moment of the frame after an element has come to hold a text. */
const TIMING_SCRIPT = `globalThis.seen = (selector, text) => new Promise((done) => {
  const observer = new MutationObserver(() => {
    if (!document.querySelector(selector)?.textContent.includes(text)) return;
    observer.disconnect();
    requestAnimationFrame(() => done(performance.now()));
  });
  observer.observe(document, { childList: true, subtree: true });
});
globalThis.opened = seen("[role=status]", "-199");
for (const kind of ["keydown", "click"]) addEventListener(kind, (event) => (globalThis.acted = event.timeStamp), true);`;

/** From the last key or click of an action. */
async function timed({ page }: User, action: () => Promise<unknown>, selector: string, text: string): Promise<number> {
  await page.evaluate(`void (globalThis.awaited = seen(${JSON.stringify(selector)}, ${JSON.stringify(text)}))`);
  await action();
  return page.evaluate("awaited.then((moment) => moment - acted)");
}

async function inRounds(measure: (round: number) => Promise<number>) {
  const times = [];
  for (let round = 0; round < ROUNDS; round++) times.push(await measure(round));
  return times;
}

console.log(`The file has ${statSync(inProject("web/dist/rho.html")).size.toLocaleString("en")} bytes.\n`);
console.log("| From | Median, ms | Slowest, ms |\n|---|---|---|");

const loadTimes: number[] = [];
for (let round = 0; round < ROUNDS; round++) {
  await withPage({ initScript: TIMING_SCRIPT }, async ({ page }) => loadTimes.push(await page.evaluate("opened")));
}
report("opening to the first result", loadTimes);

const deep = readProjectFile("tests/figures/double.letrec").replace("(double 6)", "(double 5000)");
await withPage({ initScript: TIMING_SCRIPT, hash: link({ program: deep, step: "10000" }) }, async (user) => {
  await waitForText(user.find(".picture"), "ρ0");
  const times = await inRounds(() => timed(user, () => user.press("ArrowLeft"), ".stop", ""));
  report("a key to the stop before, at step 10,000", times);
});

await withPage({ initScript: TIMING_SCRIPT }, async (user) => {
  const times = await inRounds(async (round) => {
    await user.write(
      readProjectFile("tests/figures/makerec.proc").replace("(triple 3)", `(triple ${round})`).trimEnd(),
    );
    await waitForText(user.status, "Press Run");
    await user.page.keyboard.type(" - ");
    await waitForText(user.status, "error");
    return timed(user, () => user.press("1"), ".preview", ", 1)");
  });
  report("a key to a report with its fix, in 10 lines", times);
});

for (const [how, script] of [
  ["a suspended core", ""],
  ["a new worker", WITHOUT_SUSPENDING],
]) {
  await withPage({ initScript: TIMING_SCRIPT + script }, async (user) => {
    await user.write("letrec f(n) = (f n) in (f 0)");
    const times = await inRounds(async () => {
      await user.click("Run");
      await user.button("Stop").waitFor();
      return timed(user, () => user.click("Stop"), "[role=status]", "interrupted");
    });
    report(`Stop to its report, with ${how}`, times);
  });
}

await withPage({ initScript: TIMING_SCRIPT }, async (user) => {
  await user.write(readProjectFile("benches/programs/fib.letrec"));
  report(
    "Run to the value of `fib`",
    await inRounds(() => timed(user, () => user.click("Run"), "[role=status]", "Value")),
  );
});
await closeBrowser();
