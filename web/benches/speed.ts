// The size of the page, and its times in Chromium. Each time is measured inside the page, up to the frame
// that shows the result.

import { statSync } from "node:fs";
import {
  closeBrowser,
  inProject,
  link,
  type Reader,
  read,
  shows,
  visit,
  WITHOUT_SUSPENDING,
} from "../tests/support.ts";

const ROUNDS = 9;

function report(what: string, times: number[]) {
  const sorted = times.toSorted((a, b) => a - b).map(Math.round);
  console.log(`| ${what} | ${sorted[sorted.length >> 1]} | ${sorted.at(-1)} |`);
}

/** Gives the moment of the frame after an element has come to hold a text. */
const SEEN = `globalThis.seen = (selector, text) => new Promise((done) => {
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
async function timed(
  { page }: Reader,
  action: () => Promise<unknown>,
  selector: string,
  text: string,
): Promise<number> {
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

const openings: number[] = [];
for (let round = 0; round < ROUNDS; round++) {
  await visit({ before: SEEN }, async ({ page }) => openings.push(await page.evaluate("opened")));
}
report("opening to the first result", openings);

const deep = read("tests/figures/double.letrec").replace("(double 6)", "(double 5000)");
await visit({ before: SEEN, hash: link({ program: deep, step: "10000" }) }, async (reader) => {
  await shows(reader.find(".picture"), "ρ0");
  const times = await inRounds(() => timed(reader, () => reader.press("ArrowLeft"), ".stop", ""));
  report("a key to the stop before, at step 10,000", times);
});

await visit({ before: SEEN }, async (reader) => {
  const times = await inRounds(async (round) => {
    await reader.write(read("tests/figures/makerec.proc").replace("(triple 3)", `(triple ${round})`).trimEnd());
    await shows(reader.status, "Press Run");
    await reader.page.keyboard.type(" - ");
    await shows(reader.status, "error");
    return timed(reader, () => reader.press("1"), ".preview", ", 1)");
  });
  report("a key to a report with its fix, in 10 lines", times);
});

for (const [how, script] of [
  ["a suspended core", ""],
  ["a new worker", WITHOUT_SUSPENDING],
]) {
  await visit({ before: SEEN + script }, async (reader) => {
    await reader.write("letrec f(n) = (f n) in (f 0)");
    const times = await inRounds(async () => {
      await reader.click("Run");
      await reader.button("Stop").waitFor();
      return timed(reader, () => reader.click("Stop"), "[role=status]", "interrupted");
    });
    report(`Stop to its report, with ${how}`, times);
  });
}

await visit({ before: SEEN }, async (reader) => {
  await reader.write(read("benches/programs/fib.letrec"));
  report(
    "Run to the value of `fib`",
    await inRounds(() => timed(reader, () => reader.click("Run"), "[role=status]", "Value")),
  );
});
await closeBrowser();
