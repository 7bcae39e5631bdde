// What must not break the page: endless runs, inputs that are too large, and markup.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { closeBrowser, link, tempFile, WITHOUT_SUSPENDING, waitForText, withPage } from "./support.ts";

after(closeBrowser);

const LOOP = "letrec f(n) = (f n) in (f 0)";

for (const canSuspend of [true, false]) {
  test(`Stop ends a run and keeps the session, ${canSuspend ? "with" : "without"} WebAssembly.Suspending`, () =>
    withPage({ initScript: canSuspend ? undefined : WITHOUT_SUSPENDING }, async (user) => {
      assert.equal(await user.page.evaluate('"Suspending" in WebAssembly'), canSuspend);
      await user.click("Settings");
      await user.field("max-calls").fill("0");
      await user.page.getByRole("button", { name: "Close", exact: true }).click();
      await user.write(LOOP);
      await user.click("Run");
      await waitForText(user.find(".actions .stop-button"), /\d calls/);
      await user.click("Stop");
      await waitForText(user.status, "interrupted");
      assert.equal(await user.program(), LOOP);
      await user.run("-(50, 8)", "42");

      await user.goTo("Prompt");
      await user.enter(
        ":lang implicit-refs",
        ":set max-calls 0",
        ":let n = 1",
        "set n = 6",
        `begin set n = 7; ${LOOP} end`,
      );
      await waitForText(user.find(".stop-button"), /\d calls/);
      await user.click("Stop");
      // Only a core that was suspended still has the steps.
      await waitForText(user.sessionLog, canSuspend ? /rows left out.*interrupted/s : "Your bindings are kept");
      await user.enter("n");
      await waitForText(user.sessionLog, /\n6\n$/);
      await user.page.reload();
      await user.enter("-(n, 1)");
      await waitForText(user.sessionLog, /\(not run again\).*\n5\n$/s);
    }));
}

test("an entry that is not run again still ends the offer of a fix, and the last run", () =>
  withPage({}, async (user) => {
    await user.goTo("Prompt");
    await user.enter(":let total = 1", "-(1, 2)", ":let total = -(totl, 5)", LOOP);
    await user.click("Stop");
    await user.enter(":fix");
    await waitForText(user.sessionLog, "there is nothing to fix");
    await user.page.reload();
    await user.enter(":ast", "total");
    await waitForText(user.sessionLog, /nothing to fix.*A later entry was not run again.*\n1\n$/s);
  }));

test("a view has the outcome of the run beside it, past the limit of rho trace", () =>
  withPage(
    { hash: link({ program: "letrec f(n) = if zero?(n) then 77 else (f -(n, 1)) in (f 11000000)", view: "steps" }) },
    async (user) => {
      await waitForText(user.find(".panel-body pre"), /\n77\n$/, 120_000);
    },
  ));

test("a tab shows nothing of the last program while it works on the next", () =>
  withPage({ hash: link({ program: "-(80, 3)", view: "steps" }) }, async (user) => {
    await waitForText(user.find(".panel-body pre"), "77");
    await user.write(LOOP);
    await user.click("Run");
    await waitForText(user.find(".panel-body"), /^The run is still going[^\d]*$/);
  }));

test("deep nesting, a huge paste and endless memory each get a report, and the page goes on", () =>
  withPage({}, async (user) => {
    const nested = (depth: number) => `${"-(".repeat(depth)}1${", 1)".repeat(depth)}`;
    await user.run(nested(200), /^Value -199$/);
    await user.run(nested(5000), "the nesting is more than 200 levels deep");
    await user.run(`1 + ${"(".repeat(5000)}1`, "syntax error");
    await user.paste("1 ".repeat(2_200_000));
    await waitForText(user.status, "4 MiB");
    await user.field("Dialect").selectOption("extended");
    await user.run("letrec f(all) = (f cons(1, all)) in (f emptylist)", "more than 1,024 MiB of memory in use");
    await user.run("letrec f(n) = if zero?(n) then 0 else +(1, (f -(n, 1))) in (f 100000)", /^Value 100000$/);
    await user.tab("Compare");
    await user.click("Show the answer");
    await waitForText(user.find(".panel-body"), /environment +100000 .*?\nprocedural +not known: a deeper recursion/s);
  }));

test("a trap gets a report, and the kept bindings survive it", () =>
  withPage({}, async (user) => {
    await user.goTo("Prompt");
    const chain = "letrec f(n, all) = if zero?(n) then all else (f -(n, 1) cons(n, all)) in (f 100000 emptylist)";
    await user.enter(":lang extended", ":let k = 6", `:let long = ${chain}`, ":compare car(long)");
    await waitForText(user.sessionLog, "too deeply for a browser");
    await user.enter("-(k, car(long))");
    await waitForText(user.sessionLog, /\n5\n$/);
  }));

test("endless printing keeps only its start and its end", () =>
  withPage(
    { hash: link({ lang: "extended", program: "letrec f(n) = (f +(n, print(n))) in (f 0)", "max-calls": "100000" }) },
    async (user) => {
      await waitForText(user.find(".lists pre"), /^0\n1\n.*lines left out of this page\n.*\n99999\n$/s);
    },
  ));

test("markup in a program, a link, a file's name or a sheet stays text", () =>
  withPage({}, async (user) => {
    const markup = `<img src=x onerror=alert(1)></svg></script><b id=planted>&amp;`;
    const staysText = async (selector: string, part = "<img src=x") => {
      await waitForText(user.find(selector), part);
      assert.equal(await user.find("#planted, img[src=x]").count(), 0);
    };
    await user.follow(link({ program: `let y = 1 % ${markup}\nin y`, view: "scopes" }));
    await staysText(".panel-body");
    await user.follow(link({ program: markup }));
    await staysText(".cm-content");
    await user.follow(link({ lang: markup, program: "1" }));
    await staysText("[role=alert]");
    await user.open(tempFile("<img src=x onerror=alert(1)>.txt", `rho transcript 1\nletrec> % ${markup}\nletrec> 1`));
    await staysText(".lesson");
    await user.goTo("Prompt");
    await user.enter(markup);
    await staysText(".session-log");
    await user.follow(link({ worksheet: "1", program: `let y = 1 in y % ${markup}` }));
    await user.click("Add a frame");
    await user.field("Name 1 of frame 1").fill("y");
    await user.field("Value 1 of frame 1").fill("<b id=planted>");
    await staysText(".picture", "<b id=planted>");
    await user.field("Name of frame 1").fill(markup);
    await user.click("Check");
    await staysText(".sheet");
  }));
