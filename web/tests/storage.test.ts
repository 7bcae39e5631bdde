// What earlier releases stored, and storage that takes nothing more.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { closeBrowser, link, readProjectFile, type User, waitForText, withPage } from "./support.ts";
import { answer, listed, newTab, pick, storedKeys } from "./tabs.ts";

after(closeBrowser);

const FULL = `Storage.prototype.setItem = () => { throw new DOMException("full", "QuotaExceededError") }`;

/** Chromium may give a page from a file a storage of its own if a script uses it before the page has loaded. */
async function fill(user: User, file: string) {
  await user.page.evaluate(`sessionStorage.clear();
    for (const [key, value] of Object.entries(${readProjectFile(`web/tests/data/${file}`)}))
      localStorage.setItem(key, JSON.stringify(value))`);
}

async function assertHasFirstRelease(user: User) {
  await user.goTo("Practice");
  await waitForText(user.find(".question"), "Question 3 of 5");
  await user.goTo("Worksheet");
  assert.equal(await user.field("Your name").inputValue(), "Student 7");
  await user.goTo("Prompt");
  await waitForText(user.sessionLog, "m=2");
}

test("the first release's session and round become one document each, however often and in however many tabs", () =>
  withPage({}, async (user) => {
    await fill(user, "storage-1.json");
    await Promise.all([user.page.reload(), newTab(user, "Practice")]);
    await assertHasFirstRelease(user);
    await user.enter(":let later = 9");
    await waitForText(user.sessionLog, "later=9");
    await fill(user, "storage-1.json");
    for (const tab of await Promise.all([newTab(user, "Practice"), newTab(user, "Practice")])) {
      await assertHasFirstRelease(tab);
      await waitForText(tab.sessionLog, "later=9");
    }
    for (const start of ["session", "round", "sheet"]) assert.equal((await storedKeys(user, start)).length, 1);
    assert.deepEqual(await storedKeys(user, "practice"), []);
    assert.match((await listed(user, "Your sessions")).join(), /from an earlier visit · 5 entries/);
  }));

test("a tab of the first release keeps its own session, beside the one for all tabs", () =>
  withPage({}, async (user) => {
    await fill(user, "storage-1.json");
    const own = [{ kind: "entry", prompt: "letrec> ", entry: ":let own = 3", seed: 1, files: [] }];
    await user.page.evaluate(`sessionStorage["rho:1:session"] = '${JSON.stringify(own)}'`);
    await user.page.reload();
    await user.goTo("Prompt");
    await waitForText(user.sessionLog, "own=3");
    await assertHasFirstRelease(await newTab(user, "Prompt"));
    assert.equal((await storedKeys(user, "session")).length, 2);
  }));

test("with no room for the new keys, the old ones stay and still open", () =>
  withPage({}, async (user) => {
    await fill(user, "storage-1.json");
    await user.page.addInitScript(FULL);
    await user.page.reload();
    await assertHasFirstRelease(user);
    assert.deepEqual(await storedKeys(user, "session"), ["rho:1:session"]);
    assert.deepEqual(await storedKeys(user, "practice"), ["rho:1:practice"]);
  }));

test("stored sessions, rounds and sheets open whole", () =>
  withPage({}, async (user) => {
    await fill(user, "storage-2.json");
    await user.page.reload();
    await user.goTo("Prompt");
    await waitForText(user.sessionLog, /k=6.*gone.txt\n\(not run again\)/s);
    assert.match((await listed(user, "Your sessions"))[1] ?? "", /monday.txt/);
    await pick(user, "Your sessions", /k = 8/);
    await waitForText(user.sessionLog, "k=8");
    await user.goTo("Practice");
    await waitForText(user.find(".practice"), /Question 2 of 5.*let1 of 1 right/s);
    assert.equal(await user.field("Your answer").inputValue(), "12");
    await pick(user, "Your rounds", /attempt 2.*multi · Score: 0 of 0/);
    await waitForText(user.find(".tally"), "Score: 0 of 0 answers.");
    await user.goTo("Worksheet");
    await user.click("Check");
    await waitForText(user.find(".sheet-verdict"), "The sheet is right.");
    assert.equal((await listed(user, "Your sheets")).length, 2);
  }));

test("with full storage the warning outlasts a link, and each screen has a button that saves the work", () =>
  withPage({ initScript: FULL }, async (user) => {
    const downloaded = async () => (await user.downloaded(() => user.click("Download"))).text;
    await user.goTo("Prompt");
    await user.enter(":let k = 6");
    await waitForText(user.page.getByRole("alert"), "Download what you need");
    await user.click("New session");
    await pick(user, "Your sessions", /:let k = 6/);
    assert.match(await downloaded(), /^rho transcript 1\nletrec> :let k = 6\n/);
    await user.follow("#practice=let&seed=1");
    await answer(user, "123456");
    await waitForText(user.find(".verdict"), "No,");
    assert.match(await downloaded(), /answer> 123456\n/);
    await user.follow(link({ worksheet: "1", program: "1" }));
    await user.field("The value of the run").pressSequentially("41");
    assert.match(await downloaded(), /value: 41\n/);
    await waitForText(user.page.getByRole("alert"), "Download what you need");
  }));
