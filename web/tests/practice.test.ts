// Practice: the terminal's questions, one at a time.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { closeBrowser, type Reader, rho, shows, visit } from "./support.ts";

after(closeBrowser);

type Question = { program: string; answer: string; misreadings: Record<string, string> };

const questions = (topic: string, seed: string): Question[] =>
  rho(["practice", "--format", "json", "--topic", topic, "--seed", seed])
    .out.trim()
    .split("\n")
    .map((line) => JSON.parse(line));

async function answer(reader: Reader, typed: string) {
  await reader.field("Your answer").fill(typed);
  await reader.press("Enter");
}

test("a link's round has the terminal's questions, in each topic", () =>
  visit({}, async (reader) => {
    for (const topic of ["let", "closures", "recursion", "scope", "addresses", "state", "passing"]) {
      const seed = topic === "state" ? "18446744073709551615" : "7";
      await reader.follow(`#practice=${topic}&seed=${seed}`);
      for (const [index, question] of questions(topic, seed).entries()) {
        await shows(reader.find(".question h2"), `Question ${index + 1} of 5`);
        await shows(reader.find(".listing li"), question.program.trimEnd());
        await answer(reader, question.answer);
        await shows(reader.find(".verdict"), "Right.");
        await reader.press("Enter");
      }
      await shows(reader.find(".tally"), "Score: 5 of 5 answers.");
    }
  }));

test("a miss is diagnosed and marked, opens the run there, and is remembered", () =>
  visit({ hash: "#practice=closures&seed=7" }, async (reader) => {
    const [first] = questions("closures", "7");
    const wrong = first?.misreadings.dynamic ?? assert.fail("dynamic scope gets the first question wrong");
    await answer(reader, "no idea");
    await shows(reader.find("#forms"), "That cannot be read as an answer, so it is no miss.");
    await answer(reader, wrong);
    await shows(reader.find(".verdict"), "Yours is the answer of the dynamic misreading");
    const marked = await reader.find(".listing mark").innerText();
    await reader.click(/^Open the run at step/);
    await shows(reader.find(".evaluating"), new RegExp(`^${marked}$`));
    await shows(reader.find(".stop"), /is not in ρ\d, and is found in/);

    await reader.page.goBack();
    await reader.click("Next question");
    await shows(reader.find(".question h2"), "Another like it");
    const another = (await reader.find(".listing li").allTextContents()).map((line, at) => `${at + 1} │ ${line}`);
    assert.ok(
      rho(["practice", "--topic", "closures", "--seed", "7"], `${wrong}\n`)
        .out.replace(/^ +/gm, "")
        .includes(another.join("\n")),
    );

    await reader.page.reload();
    await shows(reader.find(".question h2"), "Another like it");
    await shows(reader.find(".scores"), /closures0 of 1 right.*dynamic: the mistaken belief/);
    await reader.click("Practise your weakest: closures");
    await shows(reader.find(".question h2"), "Question 1 of 5");
    await reader.click("Lesson: dynamic-scope");
    await shows(reader.find(".lesson"), "proc>");
  }));

test("a hint costs nothing, and a question that is given away or skipped is not scored", () =>
  visit({ hash: "#practice=let&seed=1" }, async (reader) => {
    await reader.click("Hint");
    await shows(reader.find(".hint"), /\w/);
    await reader.click("Show the answer");
    await shows(reader.find(".verdict"), `It is ${questions("let", "1")[0]?.answer}. This question is not scored.`);
    await reader.click("Next question");
    for (const next of ["Question 2", "Question 3", "Question 4", "Question 5", "The round is over"]) {
      await reader.click("Skip");
      await shows(reader.find(".question h2"), next);
    }
    await shows(reader.find(".tally"), "Score: 0 of 0 answers.");
  }));
