// One run is behind the picture, every tab and every download.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import {
  closeBrowser,
  link,
  readProjectFile,
  type User,
  WITHOUT_SUSPENDING,
  waitForText,
  withPage,
} from "./support.ts";

after(closeBrowser);

const LOOP = "letrec f(n) = (f -(n, -1)) in (f 0)";

/** Counts the whole runs that the page asks any worker for. */
const COUNT_RUNS = `globalThis.wholeRuns = 0;
  const post = Worker.prototype.postMessage;
  Worker.prototype.postMessage = function (message) {
    if (/"extent":"whole"|"panel":"compare"/.test(message.request ?? "")) wholeRuns += 1;
    post.call(this, message);
  };`;

async function liftTheLimit(user: User) {
  await user.click("Settings");
  await user.field("max-calls").fill("0");
  await user.press("Enter");
  await waitForText(user.find(".chip"), "max-calls 0");
  await user.press("Escape");
}

for (const canSuspend of [true, false]) {
  const how = `${canSuspend ? "with" : "without"} WebAssembly.Suspending`;
  const initScript = COUNT_RUNS + (canSuspend ? "" : WITHOUT_SUSPENDING);

  test(`an endless run shows its first stop at once, and once stopped it stays stopped, ${how}`, () =>
    withPage({ initScript }, async (user) => {
      await liftTheLimit(user);
      await user.write(LOOP);
      await user.click("Step through");
      await waitForText(user.find(".counter"), "step 1 of 10,000 recorded");
      await user.press("c");
      await waitForText(user.find(".picture"), "n = 0");
      await user.click("Stop");
      await waitForText(user.status, "You stopped the run");
      await waitForText(user.find(".counter"), "step 5 of 10,000 recorded");

      const lookAround = async (wholeRuns: number) => {
        await user.tab("Steps");
        await waitForText(user.find(".panel-body"), /The record ends after 10,000 steps.*interrupted/s);
        const { text } = await user.downloaded(() => user.click("Download as text"));
        assert.match(text, /The record ends after 10,000 steps.*interrupted: the run was stopped/s);
        await user.tab("Compare");
        await user.click("Step through");
        await user.press("End");
        await waitForText(user.status, "interrupted");
        assert.equal(await user.page.evaluate("wholeRuns"), wholeRuns);
      };
      await lookAround(1);
      await user.page.reload();
      await waitForText(user.status, "interrupted");
      await lookAround(0);
      await user.click("Run");
      await waitForText(user.find(".actions .stop-button"), /\d calls/);
    }));

  test(`Stop keeps the steps on a slow and busy machine, ${how}`, () =>
    withPage({ initScript }, async (user) => {
      await liftTheLimit(user);
      await user.write(LOOP);
      const devTools = await user.page.context().newCDPSession(user.page);
      await devTools.send("Emulation.setCPUThrottlingRate", { rate: 6 });
      // Throttling does not reach a worker, so others take its time.
      await user.page.evaluate(`globalThis.busy = [0, 1, 2, 3].map(() =>
        new Worker(URL.createObjectURL(new Blob(["for (;;);"], { type: "text/javascript" }))))`);
      for (let round = 0; round < 8; round++) {
        await user.click("Run");
        await user.click("Stop");
        await waitForText(user.status, "interrupted", 60_000);
        await waitForText(user.find(".counter"), /of [\d,]{3,}/);
        await user.find(".stage:not(.stale) .current").waitFor();
      }
    }));
}

test("a long run that ends has its value, and the stepper stays where the user has gone", () =>
  withPage({}, async (user) => {
    await user.write("letrec f(n) = if zero?(n) then 77 else (f -(n, 1)) in (f 9000000)");
    await user.click("Step through");
    await waitForText(user.find(".counter"), "step 1 of");
    await user.press("c");
    await user.button("Stop").waitFor();
    await user.button("Stop").waitFor({ state: "hidden", timeout: 120_000 });
    await waitForText(user.find(".counter"), "step 5 of");
    await user.press("End");
    await waitForText(user.status, /^Value 77$/);
  }));

test("the text picture and the picture's download are of the stepper's stop", () =>
  withPage({ hash: link({ program: readProjectFile("tests/figures/double.letrec") }) }, async (user) => {
    await waitForText(user.status, "Value 12");
    const picture = () => user.downloaded(() => user.click("Download this picture"));
    assert.match((await picture()).text, />At the end: letrec.* ⇒ 12</);
    await user.tab("Text picture");
    await waitForText(user.find(".panel-body"), /^At the end: letrec.* ⇒ 12\n/);
    await user.press("Home");
    for (const _ of [1, 2]) await user.press("c");
    const [step] = (await waitForText(user.find(".counter"), /^step 1\d /)).match(/\d+/) ?? [];
    await waitForText(user.find(".panel-body"), new RegExp(`^Step ${step}: if zero.*n = 5`, "s"));
    await user.press("ArrowRight");
    await user.press("ArrowRight");
    await user.press("ArrowRight");
    await waitForText(user.find(".counter"), /^after step/);
    await waitForText(user.find(".panel-body"), /^After step \d+: zero\?/);
    await user.tab("Picture");
    assert.match((await picture()).text, />After step \d+: zero\?\(5\) ⇒ #f</);
  }));

test("the text of a failed run has its error, and so has that of a program that could not start", () =>
  withPage({ hash: link({ program: "let a = 1 in -(a, b)", view: "steps" }) }, async (user) => {
    const text = async (format: string) => (await user.downloaded(() => user.click(`Download as ${format}`))).text;
    await waitForText(user.find(".panel-body"), "has no binding");
    assert.match(await text("text"), /ρ1 = \[a=1\]ρ0.*unbound error: `b` has no binding/s);
    await user.run("-(1", "syntax error");
    assert.match(await text("text"), /^syntax error/);
    assert.match(await text("json"), /"kind":"syntax"/);
  }));
