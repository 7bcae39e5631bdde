// The project's cases, in the page and in the terminal.

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { after, test } from "node:test";
import { closeBrowser, inProject, link, readProjectFile, rho, tempFile, waitForText, withPage } from "./support.ts";

after(closeBrowser);

type Case = { lang: string; flags?: string[]; source?: string; entries?: string[]; sheet?: string } & Expected;
type Expected = { value?: string; type?: string; mentions?: string[]; avoids?: string[] };

const withoutSpaces = (text: string) => text.replace(/\s/g, "");

const cases: Case[] = readdirSync(inProject("tests/cases"))
  .filter((file) => file.endsWith(".jsonl"))
  .flatMap((file) => readProjectFile(`tests/cases/${file}`).trim().split("\n"))
  .map((line) => JSON.parse(line));

const settingsOf = ({ flags = [] }: Case) =>
  flags.flatMap((flag, at) => (flag.startsWith("--") ? [[flag.slice(2), flags[at + 1] ?? ""]] : []));

/** Follows each link, and gives the outcome and the fix that the page shows for it. */
const FOLLOW_LINKS = `async (links) => {
  const [status, outcomes] = [document.querySelector("[role=status]"), []];
  for (const hash of links) {
    history.replaceState(null, "", "#");
    await new Promise((done) => {
      // The last outcome may be drawn once more before the new run starts.
      let hasStarted = false;
      const observer = new MutationObserver(() => {
        if (status.textContent === "Running…") hasStarted = true;
        else if (hasStarted) done(observer.disconnect());
      });
      observer.observe(status, { childList: true });
      location.hash = hash;
    });
    outcomes.push([status.textContent, document.querySelector(".fix button") !== null]);
  }
  return outcomes;
}`;

test("each program has the terminal's outcome, and a fix where that has one", () =>
  withPage({}, async (user) => {
    await waitForText(user.status, "-199");
    const programs = cases.filter(({ source }) => source?.trim());
    assert.ok(programs.length > 1900);
    const links = programs.map((each) =>
      link({ lang: each.lang, program: each.source ?? "", ...Object.fromEntries(settingsOf(each)) }),
    );
    const shown: unknown[] = await user.page.evaluate(`(${FOLLOW_LINKS})(${JSON.stringify(links)})`);
    programs.forEach(({ lang, flags = [], source, type }, index) => {
      const { value, error } = JSON.parse(rho(["run", "--format", "json", "--lang", lang, ...flags, "-"], source).out);
      const isChecked = ["checked", "inferred"].includes(lang) && !flags.join(" ").includes("--checking off");
      const found = () => type ?? rho(["type", "--lang", lang, ...flags, "-"], source).out.trim();
      const success = () => `${isChecked ? `Type ${found()} ` : ""}Value ${value}`;
      const outcome = error ? `${error.kind} error: ${error.message.replaceAll("`", "")}` : success();
      assert.deepEqual(shown[index], [outcome, error?.fix !== undefined], source);
    });
  }));

test("each session ends as it does in the terminal", () =>
  withPage({}, async (user) => {
    await user.goTo("Prompt");
    for (const each of cases.filter(({ entries }) => entries)) {
      const entries = [
        `:lang ${each.lang}`,
        ...settingsOf(each).map((pair) => `:set ${pair.join(" ")}`),
        ...(each.entries ?? []),
      ];
      await user.click("New session");
      await user.enter(entries.join("\n"));
      await user.enter("", "% done");
      const lines = (await waitForText(user.sessionLog, "% done", 120_000))
        .split("\n")
        .filter((line) => !/^ *\S+>( |$)/.test(line));
      const holds = (words: string) => withoutSpaces(lines.join("")).includes(withoutSpaces(words));
      assert.ok(each.value === undefined || lines.findLast(Boolean) === each.value, lines.join("\n"));
      assert.ok((each.mentions ?? []).every(holds) && !each.avoids?.some(holds), lines.join("\n"));
    }
  }));

test("each sheet that is opened in the form gets the terminal's verdict", () =>
  withPage({}, async (user) => {
    for (const [index, { sheet = "" }] of cases.filter(({ sheet }) => sheet).entries()) {
      const file = tempFile(`sheet${index}.txt`, sheet);
      const { right, frames, error } = JSON.parse(rho(["check", "--format", "json", file]).out);
      await user.goTo("Run");
      await user.open(file);
      if (error) {
        await waitForText(user.page.getByRole("alert"), error.message.replaceAll("`", ""));
        continue;
      }
      await user.click("Check");
      await waitForText(
        user.find(".sheet-verdict"),
        right ? "The sheet is right." : `${frames.right} of ${frames.of} frame`,
      );
    }
  }));
