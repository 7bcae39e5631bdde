// Run: the editor, the stepper and the tabs.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { closeBrowser, link, readProjectFile, rho, tempFile, waitForText, withPage } from "./support.ts";

after(closeBrowser);

const DOUBLE = readProjectFile("tests/figures/double.letrec");
const TWO_CLOSURES = readProjectFile("tests/figures/two-closures.proc");

test("it opens with an example that has been run", () =>
  withPage({}, async (user) => {
    await waitForText(user.status, "-199");
    assert.equal(await user.page.locator("[role=status]").count(), 1);
    await waitForText(user.find(".picture"), "x = 200");
    await waitForText(user.find(".cm-content .t-keyword"), "let");
  }));

test("a slip is underlined as it is typed, and its fix can be applied and undone", () =>
  withPage({}, async (user) => {
    await user.write("let é𝑛 = 5 in é𝑛 - 1", "type");
    await waitForText(user.find(".preview"), "let é𝑛 = 5 in -(é𝑛, 1)");
    await waitForText(user.find(".cm-lintRange-error"), /^-$/);
    await waitForText(user.status, "syntax error");
    await user.click("Fix it");
    await waitForText(user.status, /^Value 4$/);
    await user.editor.press("Control+z");
    assert.equal(await user.program(), "let é𝑛 = 5 in é𝑛 - 1");
  }));

test("a fix may change the dialect", () =>
  withPage({}, async (user) => {
    await user.write("let a = 3 b = 4 in *(a, b)");
    await user.click("Fix it, in multi");
    await waitForText(user.status, /^Value 12$/);
    assert.equal(await user.field("Dialect").inputValue(), "multi");
  }));

test("at a name its binder and its uses light up, and words are completed", () =>
  withPage({}, async (user) => {
    await user.write("let total = 1 in -(let total = 2 in total, -(total, tot", "type");
    await waitForText(user.page.getByRole("listbox"), "total");
    await user.press("Tab");
    await user.page.keyboard.type("))");
    for (const key of ["ArrowLeft", "ArrowLeft"]) await user.press(key);
    await waitForText(user.find(".use"), /^total\ntotal$/);
    const left = async (selector: string) => (await user.find(selector).first().boundingBox())?.x ?? Number.NaN;
    assert.ok(
      (await left(".binder")) < (await left(".cm-content .t-number")),
      "the outer binder is the one that is lit",
    );
  }));

test("the stepper moves by buttons, keys and the slider, and shows no value early", () =>
  withPage({}, async (user) => {
    await user.write(DOUBLE.replace("6", "7").replace("-2", "-13"));
    await user.click("Step through");
    await waitForText(user.find(".counter"), /^step 1 of/);
    await user.click("Next call");
    await waitForText(user.find(".evaluating"), /^if zero\?\(n\)/);
    await user.press("c");
    await waitForText(user.find(".waiting li > span"), /^-\(□, -13\) in ρ2$/);
    await user.press("C");
    await waitForText(user.find(".stop"), "The call of double makes ρ2");
    const last = Number(await user.field("Stop of the run").getAttribute("max"));
    await user.field("Stop of the run").fill(String(last - 3));
    await waitForText(user.find(".headline"), "⇒ 78");
    assert.doesNotMatch(await user.find("main").innerText(), /\b91\b/);
    for (const _ of [1, 2]) await user.press("ArrowRight");
    await waitForText(user.find(".headline"), "-(78, -13) ⇒ 91");
    assert.doesNotMatch(await user.status.innerText(), /91/);
    await user.click("Next stop");
    await waitForText(user.status, /^Value 91$/);
    await user.tab("picture");
    await user.press("Home");
    await waitForText(user.find(".counter"), /^step 1 of/);
  }));

test("what a program prints appears at the stop that prints it", () =>
  withPage({ hash: link({ lang: "extended", program: "let a = print(41) in print(42)", step: "3" }) }, async (user) => {
    await waitForText(user.find(".headline"), /^41$/);
    assert.equal(await user.find(".lists pre").count(), 0);
    await user.click("Next stop");
    await waitForText(user.find(".lists pre"), /^41\n$/);
    await user.click("Last stop");
    await waitForText(user.find(".lists pre"), /^41\n42\n$/);
  }));

test("the picture can be zoomed, dragged and fitted again", () =>
  withPage({}, async (user) => {
    await waitForText(user.find(".picture"), "x = 200");
    const box = async () => (await user.find(".picture").boundingBox()) ?? assert.fail("no picture");
    const fitted = await box();
    await user.click("Zoom in");
    const zoomed = await box();
    assert.ok(zoomed.width > 1.2 * fitted.width);
    await user.page.mouse.move(800, 300);
    await user.page.mouse.down();
    await user.page.mouse.move(850, 330);
    await user.page.mouse.up();
    assert.equal(Math.round((await box()).x - zoomed.x), 50);
    await user.press("0");
    assert.deepEqual(await box(), fitted);
  }));

test("each tab shows its tool, and downloads what the terminal prints in each format", () =>
  withPage({ hash: link({ lang: "proc", program: TWO_CLOSURES }) }, async (user) => {
    await waitForText(user.status, "-100");
    assert.equal(await user.page.getByRole("tab").last().textContent(), "type");
    await user.tab("type");
    const [picture, ...names] = await user.page.getByRole("tab").allTextContents();
    const views = ["steps", "table", "calc", "rules", "subst", "cont"];
    const types: Record<string, string> = { type: "steps", "type-rules": "rules", equations: "equations" };
    assert.deepEqual(
      [picture, ...names],
      [
        "picture",
        ...views,
        "tokens",
        "ast",
        "derive",
        "scopes",
        "nameless",
        "compare",
        "diagram",
        ...Object.keys(types),
      ],
    );
    for (const name of names) {
      const own = types[name] ? ["type", "--view", types[name]] : [name];
      const tool = [...(views.includes(name) ? ["trace", "--view", name] : own), "--lang", "proc", "-"];
      await user.tab(name);
      if (name === "equations") await waitForText(user.find(".move"), "No equation is left");
      else await waitForText(user.find(".panel-body pre"), rho(tool, TWO_CLOSURES).out.trim().slice(0, 12));
      const formats = await user.button(/^Download as/).allTextContents();
      for (const format of formats) {
        const { text } = await user.downloaded(() => user.click(`Download as ${format}`));
        const printed = rho([...tool, ...(formats.length > 1 ? ["--format", format] : [])], TWO_CLOSURES).out;
        assert.equal(
          text,
          printed.replace("<title>stdin", "<title>program").replace('"name":"stdin"', '"name":"program"'),
          `${name} as ${format}`,
        );
        // Chromium drops downloads that come more than ten to a second.
        await user.page.waitForTimeout(110);
      }
    }
    await user.tab("compare");
    await user.field("Your answer").fill("0");
    await user.press("Enter");
    await waitForText(user.find(".panel-body"), "0 is wrong. It is what the dynamic and flat misreadings give.");
  }));

test("the pickers change the dialect, the settings and the program", () =>
  withPage({}, async (user) => {
    await user.click("Settings");
    await user.field("scoping").selectOption("dynamic");
    await user.press("Escape");
    await waitForText(user.status, /^Value -99$/);
    await user.field("Dialect").selectOption("lexaddr");
    await waitForText(user.status, "lexaddr cannot use dynamic scoping");
    const label = "varlang: prefix arithmetic on floats, with let, lets, lete and dec";
    await user.field("Examples, lessons and drafts").selectOption({ label });
    await waitForText(user.status, /^Value 3$/);
    await user.click("Back to your draft");
    await waitForText(user.find(".chip"), "scoping dynamic");
  }));

test("a lesson plays part by part, and its programs can be stepped through", () =>
  withPage({}, async (user) => {
    const label = "2. a procedure keeps the environment it was made in";
    await user.field("Examples, lessons and drafts").selectOption({ label });
    await waitForText(user.find(".lesson p"), /^A procedure's value is a closure: its text, and where it was made. $/);
    for (let part = 1; part < 7; part++) await user.click("Go on");
    await waitForText(user.find(".lesson"), "ρ1  k = 1   shadowed");
    // The lesson's other program needs its kept bindings.
    await user.click("Step through this one");
    await waitForText(user.find(".counter"), "step 1 of 12");
  }));

test("a file goes to the screen that it is for", () =>
  withPage({}, async (user) => {
    await user.open(tempFile("hw.vl", Buffer.from("\ufeff(let ((größe 2))\r\n  (* größe 21))", "utf16le")));
    await waitForText(user.status, /^Value 42$/);
    await user.open(tempFile("old.txt", readProjectFile("tests/data/transcript-1.txt")));
    await waitForText(user.find(".lesson"), "letrec>");
    await user.open(tempFile("photo.png", Buffer.from([137, 80, 0, 0, 0])));
    await waitForText(user.page.getByRole("alert"), "photo.png is not text");
    const dataTransfer = await user.page.evaluateHandle(`(() => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([":let k = 6\\n-(k, 1)"], "defs.txt"));
      return transfer;
    })()`);
    await user.editor.dispatchEvent("drop", { dataTransfer });
    await waitForText(user.sessionLog, /:load defs.txt\nρ1 = \[k=6\]ρ0\n.*\n5\n$/s);
  }));
