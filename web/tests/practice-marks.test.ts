// Practice: what is marked after a miss is about the question that was asked.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { closeBrowser, rho, type User, waitForText, withPage } from "./support.ts";

after(closeBrowser);

async function missSecondQuestion(user: User, typed: string) {
  await user.click("Skip");
  await waitForText(user.find(".question h2"), "Question 2");
  await waitForText(user.find(".question-text"), "Which names occur free");
  await user.field("Your answer").fill(typed);
  await user.press("Enter");
  await waitForText(user.find(".verdict"), "No, it is");
}

const SCOPE = { hash: "#practice=scope&seed=11" };
const second = () =>
  JSON.parse(rho(["practice", "--format", "json", "--topic", "scope", "--seed", "11"]).out.split("\n")[1] ?? "");

test("a free name that was left out is marked where it is free", () =>
  withPage(SCOPE, async (user) => {
    await missSecondQuestion(user, "none");
    const [name, position] = await user.find(".listing mark").evaluate((mark) => {
      const [line, before] = [mark.closest("li") as Element, document.createRange()];
      before.setStart(line, 0);
      before.setEndBefore(mark);
      const number = [...document.querySelectorAll(".listing li")].indexOf(line) + 1;
      return [mark.textContent, `${number}:${before.toString().length + 1}`];
    });
    await waitForText(user.find(".working"), `${name} is free: its use at ${position} `);
    await user.click(/^Open the run at step/);
    await waitForText(user.find(".evaluating"), new RegExp(`^${name}$`));
  }));

test("nothing is marked if no free name was left out", () =>
  withPage(SCOPE, async (user) => {
    await missSecondQuestion(user, `${second().answer} q`);
    assert.equal(await user.find(".listing mark").count(), 0);
    assert.equal(await user.button(/^Open the run/).count(), 0);
    assert.doesNotMatch(await user.find(".verdict").innerText(), /marked/);
  }));
