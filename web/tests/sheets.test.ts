// Sheets: no link, file or tab loses one, and a link's sheet keeps its answers hidden.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { closeBrowser, link, rho, tempFile, type User, waitForText, withPage } from "./support.ts";
import { listed, newTab, pick, storedKeys } from "./tabs.ts";

after(closeBrowser);

const sheetLink = (program: string, lang = "let") => link({ worksheet: "1", lang, program });
const SHEET = sheetLink("let n = 40\nin -(n, -37)  \n");

const value = (user: User) => user.field("The value of the run");

async function hasValue(user: User, wanted: string) {
  for (const end = Date.now() + 20_000; (await value(user).inputValue()) !== wanted; await user.page.waitForTimeout(15))
    assert.ok(Date.now() < end, `the value is not ${wanted}`);
}

async function write(user: User, text: string) {
  await value(user).click();
  await user.press("Control+a");
  await user.page.keyboard.type(text);
}

async function assertHidesAnswers(user: User) {
  await user.click("Check");
  assert.doesNotMatch(await waitForText(user.find("#at-value .remark"), "This is not right."), /77/);
  assert.equal(await user.button("Step through").count(), 0);
}

test("a link's sheet that is downloaded and opened is the same sheet, and never replaces later work", () =>
  withPage({ hash: SHEET }, async (user) => {
    await write(user, "41");
    await user.click("Add a frame");
    const { name, text } = await user.downloaded(() => user.click("Download"));
    assert.equal(JSON.parse(rho(["check", "--format", "json", tempFile(name, text)]).out).error, undefined);
    const withoutComment = text.replace(/^%.*\n/m, "");
    assert.notEqual(withoutComment, text);
    for (const file of [text, withoutComment, text.replaceAll("\n", "\r\n")]) {
      await user.goTo("Prompt");
      await user.open(tempFile(name, file));
      await assertHidesAnswers(user);
      assert.equal((await storedKeys(user, "sheet:")).length, 1);
    }

    await write(user, "42");
    for (const _ of [1, 2]) {
      await user.goTo("Prompt");
      await user.open(tempFile(name, withoutComment));
      await hasValue(user, "41");
      await assertHidesAnswers(user);
    }
    assert.deepEqual(await listed(user, "Your sheets"), [
      "let n = 40 in -(n, -37) TIME · let · from a link · 1 frame · value 41",
      "let n = 40 in -(n, -37) TIME · let · from a link · 1 frame · value 42",
    ]);

    await withPage({}, async (elsewhere) => {
      await elsewhere.open(tempFile(name, text));
      await assertHidesAnswers(elsewhere);
    });
  }));

test("sheets that start alike are told apart, keys choose none, and one is deleted only after a question", () =>
  withPage({}, async (user) => {
    const start = "let first = 1 in let second = 2 in let third = 3 in ";
    for (const [end, lang] of [
      ["first", "let"],
      ["third", "proc"],
      ["x", "let"],
    ] as const) {
      await user.follow(sheetLink(start + end, lang));
      await waitForText(user.find(".task"), new RegExp(`in ${lang}.*in ${end}`));
      if (end !== "x") await user.field("Your name").pressSequentially(`Student ${end}`);
    }
    await user.button("Your sheets").focus();
    for (const key of ["ArrowDown", "Enter", "ArrowDown", "ArrowDown", "Escape"]) await user.press(key);
    assert.deepEqual(await listed(user, "Your sheets"), [
      "let first = 1 i…rd = 3 in third TIME · proc · from a link · Student third · 0 frames · no value yet",
      "let first = 1 i…rd = 3 in first TIME · let · from a link · Student first · 0 frames · no value yet",
    ]);
    await waitForText(user.find(".task"), "in x");
    await pick(user, "Your sheets", /Student first/);
    await waitForText(user.find(".task"), "in first");
    await user.click("Delete this sheet");
    await user.press("Escape");
    assert.equal((await storedKeys(user, "sheet:")).length, 2);
    await user.click("Delete this sheet");
    await user.choose("Delete");
    await waitForText(user.find(".task"), "in third");
    assert.equal((await storedKeys(user, "sheet:")).length, 1);
  }));

test("a tab that has written nothing follows the other, and two that both write keep a sheet each", () =>
  withPage({ hash: SHEET }, async (one) => {
    await hasValue(one, "");
    const two = await newTab(one, SHEET);
    await write(two, "41");
    await hasValue(one, "41");
    await one.field("Your name").pressSequentially("One");
    assert.equal((await storedKeys(one, "sheet:")).length, 1);
    await write(two, "42");
    for (const tab of [one, two]) await tab.page.reload();
    await hasValue(one, "41");
    await hasValue(two, "42");
    assert.deepEqual(await listed(one, "Your sheets"), [
      "let n = 40 in -(n, -37) TIME · let · from a link · 0 frames · value 42",
      "let n = 40 in -(n, -37) TIME · let · from a link · One · 0 frames · value 41",
    ]);
  }));

test("a tab deletes no work that it has not seen", () =>
  withPage({ hash: SHEET }, async (one) => {
    await write(one, "41");
    const two = await newTab(one, SHEET);
    await hasValue(two, "41");
    await write(two, "42");
    await one.page.waitForFunction(`Object.values(localStorage).some((text) => text.includes('"42"'))`);
    await one.click("Delete this sheet");
    await one.choose("Delete");
    await hasValue(one, "42");
  }));
