// Lessons and transcripts, part by part.

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { after, test } from "node:test";
import { closeBrowser, inProject, readProjectFile, rho, tempFile, waitForText, withPage } from "./support.ts";

after(closeBrowser);

const squeezed = (text: string) => text.replace(/[\s`]/g, "");

/** The entries of a transcript, or of some of its lines, less the remarks. */
function entriesIn(text: string) {
  const found = text.matchAll(/^[a-z][\w=,[\]-]*> (.*(?:\n *\.\.\.> .*)*)/gm);
  const entries = [...found].map(([, entry = ""]) => entry.replace(/\n *\.\.\.> /g, "\n"));
  return entries.filter((entry) => !/^(% |\/\/)/.test(entry));
}

/** The program in an entry. `:diagram` and its like have none of their own. */
function programIn(entry: string) {
  if (!entry.startsWith(":")) return entry;
  return /^:(?:type|scopes|compare|schedules)(?: --\w+ \S+)* (?!--)(.+)/s.exec(entry)?.[1];
}

/** The outcome that the terminal gives a program after some entries. */
function outcomeAfter(entries: string[], program: string) {
  const before = rho([], [...entries, ":trace off", ""].join("\n"));
  const { out, err } = rho([], [...entries, ":trace off", program, ""].join("\n"));
  const error = /^\S+ error: .*?(?=\n +╭)/s.exec(err.slice(before.err.length));
  return error?.[0] ?? out.trimEnd().split("\n").at(-1) ?? "";
}

const lessons = readdirSync(inProject("history")).sort();
assert.ok(lessons.length >= 18);

for (const [index, file] of lessons.entries()) {
  test(`each part of ${file} opens its own program, with the outcome that the lesson prints`, () =>
    withPage({}, async (user) => {
      const lesson = readProjectFile(`history/${file}`);
      await user.openFromList(new RegExp(`^${index + 1}\\. `));
      const parts = Number(/of (\d+)/.exec(await waitForText(user.find(".tool .counter"), /^1 of/))?.[1]);
      const played: string[] = [];
      let [program, outcome] = ["", ""];
      for (let part = 1; part <= parts; part++) {
        if (part > 1) await user.click("Go on");
        await waitForText(user.find(".tool .counter"), `${part} of`);
        const text = (await user.find(".lesson > div:last-child pre").allTextContents()).join("");
        for (const entry of text.startsWith("step>") ? [] : entriesIn(text)) {
          const own = programIn(entry);
          if (own) [program, outcome] = [own, outcomeAfter(played, own)];
          // The saved lesson has the outcome of each program that it runs.
          if (own === entry)
            assert.ok(
              [text, lesson].every((each) => squeezed(each).includes(squeezed(outcome))),
              outcome,
            );
          played.push(entry);
        }
        assert.ok(program && (await user.program()).endsWith(program), `part ${part}: ${await user.program()}`);
        const shown = await waitForText(user.status, /Value |error: /);
        assert.equal(squeezed(shown.replace(/^(Type .*)?Value /, "")), squeezed(outcome), `part ${part}`);
      }
      assert.deepEqual(played, entriesIn(lesson.replace(/^step> .*/gm, "")));
    }));
}

test("a part can be stepped through and changed, and the lesson keeps its place", () =>
  withPage({}, async (user) => {
    await user.openFromList("2. closures");
    await user.click("Go on");
    for (const key of ["PageDown", "ArrowDown", "PageUp"]) await user.press(key);
    await waitForText(user.status, /^Value 9$/);
    const program = ":let k = 1\n:let less-k = proc (n) -(n, k)\n:let k = 1000\n(less-k 10)";
    assert.equal(await user.program(), program);
    const scrolled = () => user.find(".lesson").evaluate((element) => element.scrollTop);
    const place = await scrolled();
    assert.ok(place > 300);
    await user.button("Step through this one").last().click();
    await waitForText(user.find(".counter"), "step 1 of 6");
    await waitForText(user.find(".picture"), /ρ3.*k = 1000/s);
    await user.run(program.replace("k = 1\n", "k = 4\n"), /^Value 6$/);
    const assertInPlace = async () => {
      await waitForText(user.find(".tool .counter"), "3 of 4");
      await user.page.waitForFunction(`document.querySelector(".lesson").scrollTop === ${place}`);
    };
    await user.tab("Lesson");
    await assertInPlace();
    await user.goTo("Prompt");
    await user.goTo("Run");
    await assertInPlace();
    await user.page.reload();
    await assertInPlace();
    await waitForText(user.status, /^Value 6$/);
  }));

test("a transcript that loads a file which is not there is shown as it was saved", () =>
  withPage({}, async (user) => {
    const lines = ["rho transcript 1", "letrec> :load defs.txt", "ρ1 = [k=6]ρ0", "letrec> -(k, 1)", "5"];
    await user.open(tempFile("saved.txt", lines.join("\n")));
    const shown = await waitForText(user.find(".lesson"), /reads a file that is not here.*-\(k, 1\)\n5\n/s);
    assert.doesNotMatch(shown, /error/);
    await waitForText(user.status, "Press Run");
  }));

test("a part whose bindings cannot be made in the editor says so, and does not open with others", () =>
  withPage({}, async (user) => {
    // `b` is 2. Lexical scope would make it 1, and the program's value would be the same.
    const entries = [":let a = 1", ":let f = proc (d) a", ":let a = 2", ":set scoping dynamic", ":let b = (f 0)"];
    const lines = [...entries, ":set scoping lexical", "zero?(b)"].map((entry) => `letrec> ${entry}`);
    await user.open(tempFile("mixed.txt", ["rho transcript 1", ...lines, ""].join("\n")));
    await waitForText(user.find(".lesson"), /b ⇒ 2.*#f\nThis program is not in the editor/s);
    await waitForText(user.status, "Press Run");
    assert.doesNotMatch(await user.program(), /zero\?/);
  }));

test("Compare misreads the definitions of a lesson's program too", () =>
  withPage({}, async (user) => {
    await user.openFromList("12. ");
    await waitForText(user.status, "Value");
    for (let part = 1; part < 5; part++) await user.click("Go on");
    await waitForText(user.editor, "begin setleft q = 7; left(p) end");
    await user.tab("Compare");
    await user.field("Your answer").fill("1");
    assert.ok(await user.button("Next stop").isHidden());
    await user.click("Judge it");
    const shown = await waitForText(user.find(".panel-body"), /1 is wrong. It is what the unshared misreading gives/);
    assert.doesNotMatch(shown, /No row runs/);
  }));
