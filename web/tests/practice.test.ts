// Practice: the terminal's questions, one at a time.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { closeBrowser, rho, waitForText, withPage } from "./support.ts";
import { answer, questions } from "./tabs.ts";

after(closeBrowser);

test("a link's round has the terminal's questions, in each topic", () =>
  withPage({}, async (user) => {
    for (const topic of ["let", "closures", "recursion", "scope", "addresses", "state", "passing"]) {
      const seed = topic === "state" ? "18446744073709551615" : "7";
      await user.follow(`#practice=${topic}&seed=${seed}`);
      for (const [index, question] of questions(topic, seed).entries()) {
        await waitForText(user.find(".question h2"), `Question ${index + 1} of 5`);
        await waitForText(user.find(".listing li"), question.program.trimEnd());
        await answer(user, question.answer);
        await waitForText(user.find(".verdict"), "Right.");
        await user.press("Enter");
      }
      await waitForText(user.find(".tally"), "Score: 5 of 5 answers.");
    }
  }));

test("a miss is diagnosed and marked, opens the run there, and is remembered", () =>
  withPage({ hash: "#practice=closures&seed=7" }, async (user) => {
    const [first] = questions("closures", "7");
    const wrong = first?.misreadings.dynamic ?? assert.fail("dynamic scope gets the first question wrong");
    await answer(user, "no idea");
    await waitForText(user.find("#forms"), "That cannot be read as an answer, so it does not count.");
    await answer(user, wrong);
    await waitForText(user.find(".verdict"), "Yours is the answer of the dynamic misreading");
    const marked = await user.find(".listing mark").innerText();
    await user.click(/^Open the run at step/);
    await waitForText(user.find(".evaluating"), new RegExp(`^${marked}$`));
    await waitForText(user.find(".stop"), /is not in ρ\d, and is found in/);

    await user.page.goBack();
    await user.click("Next question");
    await waitForText(user.find(".question h2"), "Another like it");
    const another = (await user.find(".listing li").allTextContents()).map((line, at) => `${at + 1} │ ${line}`);
    assert.ok(
      rho(["practice", "--topic", "closures", "--seed", "7"], `${wrong}\n`)
        .out.replace(/^ +/gm, "")
        .includes(another.join("\n")),
    );

    await user.page.reload();
    await waitForText(user.find(".question h2"), "Another like it");
    await waitForText(user.find(".scores"), /closures0 of 1 right.*dynamic: the mistaken belief/);
    await user.click("Practise your weakest: closures");
    await waitForText(user.find(".question h2"), "Question 1 of 5");
    await user.click("Lesson: dynamic-scope");
    await waitForText(user.find(".lesson"), "proc>");
  }));

test("a hint costs nothing, and a question that is given away or skipped is not scored", () =>
  withPage({ hash: "#practice=let&seed=1" }, async (user) => {
    await user.click("Hint");
    await waitForText(user.find(".hint"), /\w/);
    await user.click("Show the answer");
    await waitForText(user.find(".verdict"), `It is ${questions("let", "1")[0]?.answer}. This question is not scored.`);
    await user.click("Next question");
    for (const next of ["Question 2", "Question 3", "Question 4", "Question 5", "The round is over"]) {
      await user.click("Skip");
      await waitForText(user.find(".question h2"), next);
    }
    await waitForText(user.find(".tally"), "Score: 0 of 0 answers.");
  }));
