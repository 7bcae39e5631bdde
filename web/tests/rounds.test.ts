// Rounds of practice: no link, topic or tab loses one, and each answer is scored once.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { closeBrowser, rho, tempFile, type User, waitForText, withPage } from "./support.ts";
import { answer, listed, newTab, pick, questions, storedKeys } from "./tabs.ts";

after(closeBrowser);

const ROUND = "#practice=let&seed=1";
const ANSWERS = questions("let", "1").map((question) => question.answer);

const isAt = (user: User, heading: string) => waitForText(user.find(".question h2"), heading);

/** Gives the right answers to some questions of the round, which are numbered from 1. */
async function answerRightly(user: User, ...numbers: number[]) {
  for (const number of numbers) {
    await isAt(user, `Question ${number} of 5`);
    await answer(user, ANSWERS[number - 1] ?? "");
    await waitForText(user.find(".verdict"), "Right.");
    await user.click(/Next question|See your score/);
  }
}

test("a link or a topic leaves a round as it was, and untouched rounds are not stored", () =>
  withPage({ hash: ROUND }, async (user) => {
    await answerRightly(user, 1, 2);
    await user.field("Your answer").pressSequentially("17");
    await user.follow("#practice=closures&seed=7");
    await isAt(user, "Question 1 of 5");
    await user.click("Skip");
    await isAt(user, "Question 2 of 5");
    for (const topic of ["scope", "state"]) await user.click(topic);
    await waitForText(user.find(".topics [aria-current]"), "state");
    await user.page.keyboard.type("4");
    await user.press("Backspace");
    assert.deepEqual(await listed(user, "Your rounds"), [
      "closures, seed 7 TIME · 1 question done",
      "let, seed 1 TIME · 2 questions done · last wrote 17",
    ]);
    await pick(user, "Your rounds", /let, seed 1/);
    await isAt(user, "Question 3 of 5");
    assert.equal(await user.field("Your answer").inputValue(), "17");
    await user.follow("#practice=closures&seed=7");
    await isAt(user, "Question 2 of 5");

    await user.click("Delete this round");
    await user.press("Enter");
    assert.equal((await storedKeys(user, "round:")).length, 2);
    await user.click("Delete this round");
    await user.choose("Delete");
    await isAt(user, "Question 3 of 5");
    assert.equal((await storedKeys(user, "round:")).length, 1);
  }));

test("a finished round's link shows its result, and the questions can be done again as a new round", () =>
  withPage({ hash: ROUND }, async (user) => {
    await answerRightly(user, 1, 2, 3, 4);
    await answer(user, ANSWERS[4] ?? "");
    await waitForText(user.find(".verdict"), "Right.");
    const other = await newTab(user, ROUND);
    await waitForText(other.find(".tally"), "Score: 5 of 5 answers.");
    await other.click("Do these questions again");
    await answerRightly(other, 1);
    assert.deepEqual(await listed(other, "Your rounds"), [
      `let, seed 1, attempt 2 TIME · 1 question done · last wrote ${ANSWERS[0]}`,
      "let, seed 1 TIME · Score: 5 of 5 answers.",
    ]);
    await waitForText(other.find(".scores"), "let6 of 6 right");
  }));

test("a tab that has done nothing follows the other, and an answer in both is scored once", () =>
  withPage({ hash: ROUND }, async (one) => {
    await isAt(one, "Question 1 of 5");
    const two = await newTab(one, ROUND);
    await answerRightly(two, 1);
    await answerRightly(one, 2);
    assert.equal((await storedKeys(one, "round:")).length, 1);
    await answerRightly(two, 2, 3);
    await isAt(one, "Question 3 of 5");
    await one.click("Skip");
    await answerRightly(one, 4);
    for (const tab of [one, two]) await waitForText(tab.find(".scores"), "let4 of 4 right");
    assert.equal((await listed(one, "Your rounds")).length, 2);
    for (const tab of [one, two]) await tab.page.reload();
    await isAt(one, "Question 5 of 5");
    await isAt(two, "Question 4 of 5");
  }));

test("a round is downloaded as a transcript, with its answers", () =>
  withPage({ hash: `${ROUND}&lang=multi` }, async (user) => {
    await answer(user, "123456");
    await user.click("Next question");
    await user.click("Show the answer");
    await user.click("Next question");
    await user.click("Skip");
    await isAt(user, "Question 3 of 5");
    const lastLine = (await user.find(".listing li").last().textContent()) ?? assert.fail("no program");
    const { name, text } = await user.downloaded(() => user.click("Download"));
    assert.equal(name, "practice-let-1.txt");
    assert.match(text, /:practice let --lang multi --seed 1\n.*answer> 123456\n.*answer> why\n.*answer> skip\n/s);
    assert.ok(text.split("answer> skip")[1]?.includes(lastLine), text);
    assert.equal(rho(["replay", "--check", tempFile(name, text)]).status, 0);
  }));
