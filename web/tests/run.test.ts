// Run: the editor, the stepper and the tabs.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { closeBrowser, fileWith, link, read, rho, shows, visit } from "./support.ts";

after(closeBrowser);

const DOUBLE = read("tests/figures/double.letrec");
const TWO_CLOSURES = read("tests/figures/two-closures.proc");

test("it opens with an example that has been run", () =>
  visit({}, async (reader) => {
    await shows(reader.status, "-199");
    assert.equal(await reader.page.locator("[role=status]").count(), 1);
    await shows(reader.find(".picture"), "x = 200");
    await shows(reader.find(".cm-content .t-keyword"), "let");
  }));

test("a slip is underlined as it is typed, and its fix can be applied and undone", () =>
  visit({}, async (reader) => {
    await reader.write("let é𝑛 = 5 in é𝑛 - 1", "type");
    await shows(reader.find(".preview"), "let é𝑛 = 5 in -(é𝑛, 1)");
    await shows(reader.find(".cm-lintRange-error"), /^-$/);
    await shows(reader.status, "syntax error");
    await reader.click("Fix it");
    await shows(reader.status, /^Value 4$/);
    await reader.editor.press("Control+z");
    assert.equal(await reader.program(), "let é𝑛 = 5 in é𝑛 - 1");
  }));

test("a fix may change the dialect", () =>
  visit({}, async (reader) => {
    await reader.write("let a = 3 b = 4 in *(a, b)");
    await reader.click("Fix it, in multi");
    await shows(reader.status, /^Value 12$/);
    assert.equal(await reader.field("Dialect").inputValue(), "multi");
  }));

test("at a name its binder and its uses light up, and words are completed", () =>
  visit({}, async (reader) => {
    await reader.write("let total = 1 in -(let total = 2 in total, -(total, tot", "type");
    await shows(reader.page.getByRole("listbox"), "total");
    await reader.press("Tab");
    await reader.page.keyboard.type("))");
    for (const key of ["ArrowLeft", "ArrowLeft"]) await reader.press(key);
    await shows(reader.find(".use"), /^total\ntotal$/);
    const left = async (selector: string) => (await reader.find(selector).first().boundingBox())?.x ?? Number.NaN;
    assert.ok(
      (await left(".binder")) < (await left(".cm-content .t-number")),
      "the outer binder is the one that is lit",
    );
  }));

test("the stepper moves by buttons, keys and the slider, and shows no value early", () =>
  visit({}, async (reader) => {
    await reader.write(DOUBLE.replace("6", "7").replace("-2", "-13"));
    await reader.click("Step through");
    await shows(reader.find(".counter"), /^step 1 of/);
    await reader.click("Next call");
    await shows(reader.find(".evaluating"), /^if zero\?\(n\)/);
    await reader.press("c");
    await shows(reader.find(".waiting li > span"), /^-\(□, -13\) in ρ2$/);
    await reader.press("C");
    await shows(reader.find(".stop"), "The call of double makes ρ2");
    const last = Number(await reader.field("Stop of the run").getAttribute("max"));
    await reader.field("Stop of the run").fill(String(last - 3));
    await shows(reader.find(".headline"), "⇒ 78");
    assert.doesNotMatch(await reader.find("main").innerText(), /\b91\b/);
    for (const _ of [1, 2]) await reader.press("ArrowRight");
    await shows(reader.find(".headline"), "-(78, -13) ⇒ 91");
    assert.doesNotMatch(await reader.status.innerText(), /91/);
    await reader.click("Next stop");
    await shows(reader.status, /^Value 91$/);
    await reader.tab("picture");
    await reader.press("Home");
    await shows(reader.find(".counter"), /^step 1 of/);
  }));

test("what a program prints appears at the stop that prints it", () =>
  visit({ hash: link({ lang: "extended", program: "let a = print(41) in print(42)", step: "3" }) }, async (reader) => {
    await shows(reader.find(".headline"), /^41$/);
    assert.equal(await reader.find(".lists pre").count(), 0);
    await reader.click("Next stop");
    await shows(reader.find(".lists pre"), /^41\n$/);
    await reader.click("Last stop");
    await shows(reader.find(".lists pre"), /^41\n42\n$/);
  }));

test("the picture can be zoomed, dragged and fitted again", () =>
  visit({}, async (reader) => {
    await shows(reader.find(".picture"), "x = 200");
    const box = async () => (await reader.find(".picture").boundingBox()) ?? assert.fail("no picture");
    const fitted = await box();
    await reader.click("Zoom in");
    const zoomed = await box();
    assert.ok(zoomed.width > 1.2 * fitted.width);
    await reader.page.mouse.move(800, 300);
    await reader.page.mouse.down();
    await reader.page.mouse.move(850, 330);
    await reader.page.mouse.up();
    assert.equal(Math.round((await box()).x - zoomed.x), 50);
    await reader.press("0");
    assert.deepEqual(await box(), fitted);
  }));

test("each tab shows its tool, and downloads what the terminal prints in each format", () =>
  visit({ hash: link({ lang: "proc", program: TWO_CLOSURES }) }, async (reader) => {
    await shows(reader.status, "-100");
    assert.equal(await reader.page.getByRole("tab").last().textContent(), "type");
    await reader.tab("type");
    const [picture, ...names] = await reader.page.getByRole("tab").allTextContents();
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
      await reader.tab(name);
      if (name === "equations") await shows(reader.find(".move"), "No equation is left");
      else await shows(reader.find(".panel-body pre"), rho(tool, TWO_CLOSURES).out.trim().slice(0, 12));
      const formats = await reader.button(/^Download as/).allTextContents();
      for (const format of formats) {
        const { text } = await reader.downloaded(() => reader.click(`Download as ${format}`));
        const printed = rho([...tool, ...(formats.length > 1 ? ["--format", format] : [])], TWO_CLOSURES).out;
        assert.equal(
          text,
          printed.replace("<title>stdin", "<title>program").replace('"name":"stdin"', '"name":"program"'),
          `${name} as ${format}`,
        );
        // Chromium drops downloads that come more than ten to a second.
        await reader.page.waitForTimeout(110);
      }
    }
    await reader.tab("compare");
    await reader.field("Your answer").fill("0");
    await reader.press("Enter");
    await shows(reader.find(".panel-body"), "0 is wrong. It is what the dynamic and flat misreadings give.");
  }));

test("the pickers change the dialect, the settings and the program", () =>
  visit({}, async (reader) => {
    await reader.click("Settings");
    await reader.field("scoping").selectOption("dynamic");
    await reader.press("Escape");
    await shows(reader.status, /^Value -99$/);
    await reader.field("Dialect").selectOption("lexaddr");
    await shows(reader.status, "lexaddr cannot use dynamic scoping");
    const label = "varlang: prefix arithmetic on floats, with let, lets, lete and dec";
    await reader.field("Examples, lessons and drafts").selectOption({ label });
    await shows(reader.status, /^Value 3$/);
    await reader.click("Back to your draft");
    await shows(reader.find(".chip"), "scoping dynamic");
  }));

test("a lesson plays part by part, and its programs can be stepped through", () =>
  visit({}, async (reader) => {
    const label = "2. a procedure keeps the environment it was made in";
    await reader.field("Examples, lessons and drafts").selectOption({ label });
    await shows(reader.find(".lesson p"), /^A procedure's value is a closure: its text, and where it was made. $/);
    for (let part = 1; part < 7; part++) await reader.click("Go on");
    await shows(reader.find(".lesson"), "ρ1  k = 1   shadowed");
    // The lesson's other program needs its kept bindings.
    await reader.click("Step through this one");
    await shows(reader.find(".counter"), "step 1 of 12");
  }));

test("a file goes to the place that it is for", () =>
  visit({}, async (reader) => {
    await reader.open(fileWith("hw.vl", Buffer.from("\ufeff(let ((größe 2))\r\n  (* größe 21))", "utf16le")));
    await shows(reader.status, /^Value 42$/);
    await reader.open(fileWith("old.txt", read("tests/data/transcript-1.txt")));
    await shows(reader.find(".lesson"), "letrec>");
    await reader.open(fileWith("photo.png", Buffer.from([137, 80, 0, 0, 0])));
    await shows(reader.page.getByRole("alert"), "photo.png is not text");
    const dataTransfer = await reader.page.evaluateHandle(`(() => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([":let k = 6\\n-(k, 1)"], "defs.txt"));
      return transfer;
    })()`);
    await reader.editor.dispatchEvent("drop", { dataTransfer });
    await shows(reader.screen, /:load defs.txt\nρ1 = \[k=6\]ρ0\n.*\n5\n$/s);
  }));
