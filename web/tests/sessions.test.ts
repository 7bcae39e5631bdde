// The prompt's sessions: no tab, file or Stop loses one, and a saved one needs no other file.

import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { after, test } from "node:test";
import { closeBrowser, rho, tempFile, type User, waitForText, withPage } from "./support.ts";
import { listed, newTab, pick, storedKeys } from "./tabs.ts";

after(closeBrowser);

const LOOP = "letrec f(n) = (f n) in (f 0)";

async function enterUntil(user: User, entry: string, shown: string | RegExp) {
  await user.enter(entry);
  return waitForText(user.sessionLog, shown);
}

/** The file is gone afterwards, so that no replay can read it. */
async function load(user: User, name: string, text: string, shown: string | RegExp, command = ":load") {
  const path = tempFile(name, text);
  await user.choosing(path, () => user.enter(command));
  await waitForText(user.sessionLog, shown);
  rmSync(path);
}

/** The session's transcript, which must replay the same in the terminal. */
async function saved(user: User) {
  const { text } = await user.downloaded(() => user.enter(":save saved.txt"));
  const { status, out } = rho(["replay", "--check", tempFile("saved.txt", text)]);
  assert.equal(status, 0, out);
  assert.equal((await user.downloaded(() => user.click("Download"))).text, text);
  return text;
}

async function resume(user: User, name: string, transcript: string) {
  await user.open(tempFile(name, transcript));
  await user.click("Go on at the prompt");
  return waitForText(user.sessionLog, `This is a new session, from ${name}.`);
}

test("a tab that was opened earlier, and has done nothing, goes on with the other tab's bindings", () =>
  withPage({}, async (earlier) => {
    await earlier.goTo("Prompt");
    await waitForText(earlier.find(".prompt-sign"), "letrec>");
    assert.deepEqual(await storedKeys(earlier, "session:"), []);
    const later = await newTab(earlier, "Prompt");
    await enterUntil(later, ":let kept = 61", "kept=61");
    await earlier.page.bringToFront();
    await enterUntil(earlier, ":env", /:env\n.*kept/s);
    await enterUntil(await newTab(earlier, "Prompt"), "kept", /\n61\n$/);
    assert.equal((await storedKeys(earlier, "session:")).length, 1);
  }));

test("two tabs that both change a session each keep their own, and a mere look decides nothing", () =>
  withPage({}, async (one) => {
    await one.goTo("Prompt");
    await enterUntil(one, ":let a = 1", "a=1");
    const two = await newTab(one, "Prompt");
    await enterUntil(two, ":let b = 22", "b=22");
    await enterUntil(one, ":env", /:env\n.+/);
    const next = await newTab(one, "Prompt");
    await waitForText(next.sessionLog, "b=22");
    await enterUntil(one, ":let c = 33", "c=33");
    assert.deepEqual(await listed(next, "Your sessions"), [
      ":let a = 1 · :env · :let c = 33 TIME · 3 entries · ends with :let c = 33",
      ":let a = 1 · :let b = 22 TIME · 2 entries · ends with :let b = 22",
    ]);
    await two.page.reload();
    await enterUntil(two, "-(b, a)", /\n21\n$/);
    await one.page.reload();
    await enterUntil(one, "-(c, a)", /\n32\n$/);
  }));

test("a new session, and a file of entries, keep the old session, and one is deleted only after a question", () =>
  withPage({}, async (user) => {
    await user.goTo("Prompt");
    await enterUntil(user, ":let k = 6", "k=6");
    await user.enter("-(k,");
    await waitForText(user.find(".prompt-sign"), "...>");
    for (const _ of [1, 2]) await user.click("New session");
    await waitForText(user.sessionLog, /^$/);
    await waitForText(user.field("Entry"), "-(k,");
    await user.page.reload();
    await waitForText(user.field("Entry"), "-(k,");
    assert.equal(await user.sessionLog.textContent(), "");
    await user.press("Control+c");
    for (const _ of [1, 2]) {
      await user.click("New session");
      await waitForText(user.sessionLog, /^$/);
      await user.open(tempFile("defs.txt", ":reset\n:let k = 7"));
      await waitForText(user.sessionLog, "k=7");
    }
    assert.deepEqual(await listed(user, "Your sessions"), [
      ":load defs.txt TIME · defs.txt · 1 entry",
      ":let k = 6 TIME · 1 entry",
    ]);
    await pick(user, "Your sessions", /:let k = 6/);
    await enterUntil(user, "k", /\n6\n$/);
    await user.click("Delete this session");
    await user.choose("Cancel");
    assert.equal((await storedKeys(user, "session:")).length, 2);
    await user.click("Delete this session");
    await user.choose("Delete");
    await waitForText(user.sessionLog, "k=7");
    assert.equal((await storedKeys(user, "session:")).length, 1);
  }));

test("a saved session has what its files ran, in their dialects", () =>
  withPage({}, async (user) => {
    await user.goTo("Prompt");
    await load(user, "defs.txt", "% helpers\n:let k = 6\r\n:let f = proc (n)\n\n  -(n, k)\n", "f=");
    await load(user, "hw.call-by-reference", "let a = 1 in begin (proc (b) set b = 9 a); a end", /\n9\n$/);
    await user.enter(":step", "c");
    await load(user, "more.txt", ":let j = 2\n-(j, 1)", "j=2");
    await user.enter("quit");
    await enterUntil(user, "(f 50)", /\n44\n$/);
    await load(user, "sum.varlang", "(+ 40 2)", /\n42\n$/);
    const text = await saved(user);
    assert.match(text, /^rho transcript 1\nletrec> % In the place of `:load defs.txt`/);
    assert.match(text, /\ncall-by-reference> :step\n.*\nletrec> \(f 50\)\n.*\n44\n.*\n42\nvarlang> :lang letrec\n$/s);
    assert.match(text, /Left out, since it was loaded in the stepper.*\n.*% +-\(j, 1\)\n/);
    assert.doesNotMatch(text, /error|^\S+> :load/m);
  }));

test("a saved session names what it leaves out", () =>
  withPage({}, async (user) => {
    await user.goTo("Prompt");
    await user.enter(":set max-calls 0", ":let total = 5");
    await load(user, "broken.txt", ":let a = 1\n:let b = -(totl, 1)", "all of broken.txt, so nothing of it is kept");
    await enterUntil(user, ":fix", "b=4");
    await load(user, "a.let", "% expect: 9\n-(x, 1)", "1 passed", ":test");
    await user.enter(LOOP);
    await user.click("Stop");
    await waitForText(user.sessionLog, "interrupted");
    await user.enter(":lang varlang", ":example closures");
    await waitForText(user.sessionLog, /:example closures\n.+/);
    const leftOut = (text: string) =>
      [...text.matchAll(/Left out, since (.*):\n.*?(?:%|\/\/) +(.*)/g)].map((each) => each.slice(1));
    const expected = (stopped: string) => [
      ["it failed, and kept nothing", ":load broken.txt"],
      ["it needs other files", ":test a.let"],
      [stopped, LOOP],
      ["a replay could not repeat it", ":example closures"],
    ];
    const before = await saved(user);
    assert.deepEqual(leftOut(before), expected("a replay could not repeat it"));
    assert.match(before, /b=4/);
    await user.page.reload();
    assert.deepEqual(leftOut(await saved(user)), expected("it was stopped, or was not run again"));
  }));

test("a slow entry that a reload does not run again is named in the saved session", () =>
  withPage({}, async (user) => {
    const slow = "letrec f(n) = if zero?(n) then 77 else (f -(n, 1)) in (f 20000000)";
    await user.goTo("Prompt");
    await user.enter(":set max-calls 0", ":trace off", slow);
    await waitForText(user.sessionLog, /\n77\n$/, 120_000);
    await user.page.reload();
    await waitForText(user.sessionLog, "(not run again)");
    assert.ok((await saved(user)).endsWith(`not run again:\nletrec> %   ${slow}\n`));
  }));

test("a saved session is gone on with in a new one, which says what could not be run again", () =>
  withPage({}, async (user) => {
    await user.goTo("Prompt");
    await load(user, "defs.txt", ":let k = 6", "k=6");
    await enterUntil(user, "nobody", "error");
    const text = await saved(user);
    await enterUntil(user, ":let k = 100", "k=100");
    assert.match(await resume(user, "monday.txt", text), /Every entry was run again/);
    await enterUntil(user, "k", /\n6\n$/);

    const fromTerminal = "rho transcript 1\nletrec> :load gone.txt\nletrec> :let m = -(g, 1)\nletrec> :let n = 3\n";
    for (const _ of [1, 2]) {
      await user.click("New session");
      assert.match(
        await resume(user, "terminal.txt", fromTerminal),
        /2 of its 3 entries could not be run again:\n {2}:load gone.txt \(it needs a file\)\n {2}:let m = -\(g, 1\) \(it failed this time\)\n$/,
      );
    }
    await user.page.reload();
    await enterUntil(user, "n", /\n3\n$/);
    assert.equal((await listed(user, "Your sessions")).length, 3);
    await pick(user, "Your sessions", /ends with :let k = 100/);
    await enterUntil(user, "k", /\n100\n$/);
  }));

test("after a reload, what showed a stopped run is not made to show another, and a binding from its stepper stays", () =>
  withPage({}, async (user) => {
    await user.goTo("Prompt");
    await user.enter(":set max-calls 0", "-(x, 1)", LOOP);
    await user.click("Stop");
    await waitForText(user.sessionLog, "interrupted");
    await user.enter(":env 3", ":ast", ":step", "c", ":let u = 41", "quit");
    await enterUntil(user, "-(u, 1)", /\n40\n$/);
    assert.match(await saved(user), /u=41/);
    await user.page.reload();
    const shown = await enterUntil(user, "-(u, -1)", /\n42\n$/);
    for (const entry of [":env 3", ":ast", ":step"]) assert.ok(shown.includes(`${entry}\n(not run again)`), entry);
    assert.doesNotMatch(await saved(user), /error|diff-exp|Step 1/);
  }));

test("pasted entries that Stop or a reload kept from running are back on the entry line", () =>
  withPage({}, async (user) => {
    const typed = () => user.field("Entry").locator("> *").allTextContents();
    await user.goTo("Prompt");
    await user.enter(`:set max-calls 0\n${LOOP}\n:let a = 1\n(proc (n) ${LOOP}\n  a)\n:let b = 2`);
    await user.click("Stop");
    await waitForText(user.field("Entry"), ":let a");
    assert.deepEqual(await typed(), [":let a = 1", `(proc (n) ${LOOP}`, "  a)", ":let b = 2"]);
    await user.enter("");
    await waitForText(user.sessionLog, "a=1");
    await user.button("Stop").waitFor();
    await user.enter(":let c = 3");
    await user.page.reload();
    await waitForText(user.field("Entry"), ":let c");
    assert.deepEqual(await typed(), [`(proc (n) ${LOOP}`, "  a)", ":let b = 2", ":let c = 3"]);
  }));

test("Stop ends the making of a session from a transcript, and the rest is listed", () =>
  withPage({}, async (user) => {
    const entries = [":set max-calls 0", ":let k = 6", LOOP, ":let late = 1"];
    await user.open(tempFile("endless.txt", ["rho transcript 1", ...entries].join("\nletrec> ")));
    await user.click("Go on at the prompt");
    await waitForText(user.find(".prompt .stop-button:not([hidden])"), /\d calls/);
    await user.click("Stop");
    await waitForText(user.sessionLog, /2 of its 4 entries.*\(it was stopped\)\n {2}:let late = 1 \(it comes after/s);
    await enterUntil(user, "k", /\n6\n$/);
  }));

test("Stop keeps the steps on a busy machine, every time", () =>
  withPage({}, async (user) => {
    await user.goTo("Prompt");
    await enterUntil(user, ":set max-calls 0", ":set");
    await user.page.evaluate(`globalThis.busy = Array.from({ length: 4 * navigator.hardwareConcurrency }, () =>
      new Worker(URL.createObjectURL(new Blob(["for (;;);"], { type: "text/javascript" }))))`);
    const devTools = await user.page.context().newCDPSession(user.page);
    await devTools.send("Emulation.setCPUThrottlingRate", { rate: 4 });
    for (const time of [1, 2, 3, 4, 5]) {
      await user.enter(`letrec f(n) = (f n) in (f ${time})`);
      await waitForText(user.find(".prompt .stop-button:not([hidden])"), /\d{3},\d{3} calls/, 60_000);
      await user.click("Stop");
      await waitForText(
        user.find(".exchange").last(),
        new RegExp(`\\(f ${time}\\)\n.*rows left out.*interrupted`, "s"),
        60_000,
      );
      await user.find(".prompt .stop-button").waitFor({ state: "hidden" });
    }
    assert.doesNotMatch((await user.sessionLog.textContent()) ?? "", /Your bindings are kept/);
  }));
