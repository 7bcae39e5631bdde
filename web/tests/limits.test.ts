// What must not break the page: endless runs, inputs that are too large, and markup.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { closeBrowser, fileWith, link, shows, visit, WITHOUT_SUSPENDING } from "./support.ts";

after(closeBrowser);

const LOOP = "letrec f(n) = (f n) in (f 0)";

for (const canSuspend of [true, false]) {
  test(`Stop ends a run and keeps the session, ${canSuspend ? "with" : "without"} WebAssembly.Suspending`, () =>
    visit({ before: canSuspend ? undefined : WITHOUT_SUSPENDING }, async (reader) => {
      assert.equal(await reader.page.evaluate('"Suspending" in WebAssembly'), canSuspend);
      await reader.click("Settings");
      await reader.field("max-calls").fill("0");
      await reader.page.getByRole("button", { name: "Done" }).click();
      await reader.write(LOOP);
      await reader.click("Run");
      await shows(reader.find(".actions .stopper"), /\d calls/);
      await reader.click("Stop");
      await shows(reader.status, "interrupted");
      assert.equal(await reader.program(), LOOP);
      await reader.run("-(50, 8)", "42");

      await reader.goTo("Prompt");
      await reader.enter(
        ":lang implicit-refs",
        ":set max-calls 0",
        ":let n = 1",
        "set n = 6",
        `begin set n = 7; ${LOOP} end`,
      );
      await shows(reader.find(".stopper"), /\d calls/);
      await reader.click("Stop");
      // Only a core that was suspended still has the steps.
      await shows(reader.screen, canSuspend ? /rows left out.*interrupted/s : "Your bindings are kept");
      await reader.enter("n");
      await shows(reader.screen, /\n6\n$/);
      await reader.page.reload();
      await reader.enter("-(n, 1)");
      await shows(reader.screen, /\(not run again\).*\n5\n$/s);
    }));
}

test("an entry that is not run again still ends the offer of a fix, and the last run", () =>
  visit({}, async (reader) => {
    await reader.goTo("Prompt");
    await reader.enter(":let total = 1", "-(1, 2)", ":let total = -(totl, 5)", LOOP);
    await reader.click("Stop");
    await reader.enter(":fix");
    await shows(reader.screen, "there is nothing to fix");
    await reader.page.reload();
    await reader.enter(":ast", "total");
    await shows(reader.screen, /nothing to fix.*A later entry was not run again.*\n1\n$/s);
  }));

test("a view has the outcome of the run beside it, past the limit of rho trace", () =>
  visit(
    { hash: link({ program: "letrec f(n) = if zero?(n) then 77 else (f -(n, 1)) in (f 11000000)", view: "steps" }) },
    async (reader) => {
      await shows(reader.find(".panel-body pre"), /\n77\n$/, 120_000);
    },
  ));

test("a tab shows nothing of the last program while it works on the next", () =>
  visit({ hash: link({ program: "-(80, 3)", view: "steps" }) }, async (reader) => {
    await shows(reader.find(".panel-body pre"), "77");
    await reader.write(LOOP);
    await reader.click("Run");
    await reader.find(".tool .stopper").waitFor();
    assert.equal(await reader.find(".panel-body").textContent(), "");
  }));

test("deep nesting, a huge paste and endless memory each get a report, and the page goes on", () =>
  visit({}, async (reader) => {
    const nested = (depth: number) => `${"-(".repeat(depth)}1${", 1)".repeat(depth)}`;
    await reader.run(nested(200), /^Value -199$/);
    await reader.run(nested(5000), "the nesting is more than 200 levels deep");
    await reader.run(`1 + ${"(".repeat(5000)}1`, "syntax error");
    await reader.paste("1 ".repeat(2_200_000));
    await shows(reader.status, "4 MiB");
    await reader.field("Dialect").selectOption("extended");
    await reader.run("letrec f(all) = (f cons(1, all)) in (f emptylist)", "more than 1,024 MiB of memory in use");
    await reader.run("letrec f(n) = if zero?(n) then 0 else +(1, (f -(n, 1))) in (f 100000)", /^Value 100000$/);
    await reader.tab("compare");
    await shows(reader.find(".panel-body"), /environment +100000\nprocedural +not known: a deeper recursion/);
  }));

test("a trap gets a report, and the kept bindings survive it", () =>
  visit({}, async (reader) => {
    await reader.goTo("Prompt");
    const chain = "letrec f(n, all) = if zero?(n) then all else (f -(n, 1) cons(n, all)) in (f 100000 emptylist)";
    await reader.enter(":lang extended", ":let k = 6", `:let long = ${chain}`, ":compare car(long)");
    await shows(reader.screen, "too deeply for a browser");
    await reader.enter("-(k, car(long))");
    await shows(reader.screen, /\n5\n$/);
  }));

test("endless printing keeps only its start and its end", () =>
  visit(
    { hash: link({ lang: "extended", program: "letrec f(n) = (f +(n, print(n))) in (f 0)", "max-calls": "100000" }) },
    async (reader) => {
      await shows(reader.find(".lists pre"), /^0\n1\n.*lines left out of this page\n.*\n99999\n$/s);
    },
  ));

test("markup in a program, a link, a file's name or a sheet stays text", () =>
  visit({}, async (reader) => {
    const markup = `<img src=x onerror=alert(1)></svg></script><b id=planted>&amp;`;
    const staysText = async (selector: string, part = "<img src=x") => {
      await shows(reader.find(selector), part);
      assert.equal(await reader.find("#planted, img[src=x]").count(), 0);
    };
    await reader.follow(link({ program: `let y = 1 % ${markup}\nin y`, view: "scopes" }));
    await staysText(".panel-body");
    await reader.follow(link({ program: markup }));
    await staysText(".cm-content");
    await reader.follow(link({ lang: markup, program: "1" }));
    await staysText("[role=alert]");
    await reader.open(fileWith("<img src=x onerror=alert(1)>.txt", `rho transcript 1\nletrec> % ${markup}\nletrec> 1`));
    await staysText(".lesson");
    await reader.goTo("Prompt");
    await reader.enter(markup);
    await staysText(".screen");
    await reader.follow(link({ worksheet: "1", program: `let y = 1 in y % ${markup}` }));
    await reader.click("Add a frame");
    await reader.field("Name 1 of frame 1").fill("y");
    await reader.field("Value 1 of frame 1").fill("<b id=planted>");
    await staysText(".picture", "<b id=planted>");
    await reader.field("Name of frame 1").fill(markup);
    await reader.click("Check");
    await staysText(".sheet");
  }));
