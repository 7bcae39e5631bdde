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

test("a fix may add forms, or change the dialect", () =>
  withPage({}, async (user) => {
    await user.write("let a = 3 b = 4 in *(a, b)");
    await user.click("Fix it, with arithmetic,several");
    await waitForText(user.status, /^Value 12$/);
    await user.click("with arithmetic,several");
    await user.write("deref(newref(5))");
    await user.click("Fix it, in explicit-refs");
    await waitForText(user.status, /^Value 5$/);
    assert.equal(await user.field("Dialect").inputValue(), "explicit-refs");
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
    await user.tab("Picture");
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
    await user.click("Step through");
    for (const _ of [1, 2, 3, 4]) await user.click("Zoom in");
    await user.press("c");
    await waitForText(user.find(".picture .current"), "call of f");
    const [frame, pane] = [
      await user.find(".picture .current").boundingBox(),
      await user.find(".canvas").boundingBox(),
    ];
    assert.ok(
      frame && pane && frame.x + frame.width < pane.x + pane.width && frame.y + frame.height < pane.y + pane.height,
    );
  }));

/** Each tab of `proc`, with the command that prints the same. */
const TABS = {
  "Text picture": ["diagram", "--step", "15"],
  Steps: ["trace", "--view", "steps"],
  Table: ["trace", "--view", "table"],
  Calculation: ["trace", "--view", "calc"],
  Rules: ["trace", "--view", "rules"],
  Substitution: ["trace", "--view", "subst"],
  Continuations: ["trace", "--view", "cont"],
  Compare: ["compare"],
  Scopes: ["scopes"],
  Addresses: ["nameless"],
  "Syntax tree": ["ast"],
  Grammar: ["derive"],
  Tokens: ["tokens"],
  Type: ["type", "--view", "steps"],
  "Type rules": ["type", "--view", "rules"],
  Equations: ["type", "--view", "equations"],
};

test("each tab shows its tool, and downloads what the terminal prints in each format", () =>
  withPage({ hash: link({ lang: "proc", program: TWO_CLOSURES, step: "15" }) }, async (user) => {
    await waitForText(user.find(".counter"), "step 15");
    await user.click("More");
    assert.deepEqual(await user.find(".choices strong").allTextContents(), ["Picture", ...Object.keys(TABS)]);
    assert.equal(await user.find(".choices small").count(), 17);
    await user.press("Escape");
    for (const [name, command] of Object.entries(TABS)) {
      const tool = [...command, "--lang", "proc", "-"];
      await user.tab(name);
      if (name === "Compare" || name === "Type") await user.click("Show the answer");
      if (name === "Equations") await waitForText(user.find(".move"), "No equation is left");
      else await waitForText(user.find(".panel-body pre"), rho(tool, TWO_CLOSURES).out.trim().slice(0, 12));
      const formats = await user.button(/^Download as/).allTextContents();
      assert.ok(formats.includes("text"));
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
  }));

test("each dialect starts with a few tabs about its chapter, and Step through leads to the first", () =>
  withPage({}, async (user) => {
    const tabs = user.page.getByRole("tab");
    const chapters = await user
      .find(".dialect optgroup")
      .evaluateAll((all) => all.map((each) => each.getAttribute("label")));
    assert.deepEqual(
      chapters.map((title) => title?.match(/\d/)?.[0]),
      ["3", "4", "5", "7", undefined],
    );
    const wanted: Record<string, string> = {
      lexaddr: "Addresses",
      varlang: "Substitution",
      checked: "Type rules",
      exceptions: "Continuations",
      threads: "Time slices",
    };
    const dialects = await user.find(".dialect option").allTextContents();
    assert.equal(dialects.length, 17);
    for (const dialect of dialects) {
      await user.openFromList(new RegExp(`^${dialect} `));
      await user.tab("Tokens");
      const titles = await tabs.allTextContents();
      assert.ok(titles.length <= 6 && titles.includes(wanted[dialect] ?? "Picture"), `${dialect}: ${titles}`);
      await user.click("Step through");
      const first = { inferred: "Equations", threads: "Timeline" }[dialect] ?? "Picture";
      await waitForText(user.find("[aria-selected=true]"), new RegExp(`^${first}$`));
      await waitForText(user.find(".counter"), /^(step 1|move 0) of/);
    }
    await user.openFromList("2. closures");
    await waitForText(user.find(".remarks"), "From the lesson");
    await user.tab("Tokens");
    assert.deepEqual(await tabs.allTextContents(), ["Lesson", "Picture", "Steps", "Calculation", "Scopes", "Tokens"]);
  }));

test("a guess comes before its answer", () =>
  withPage({}, async (user) => {
    await user.write(TWO_CLOSURES);
    await user.tab("Compare");
    await user.field("Your answer").fill("((");
    await user.press("Enter");
    await waitForText(user.find(".panel-body"), "cannot read");
    assert.doesNotMatch(await user.find("main").innerText(), /-100/);
    await user.field("Your answer").fill("0");
    await user.press("Enter");
    await waitForText(user.find(".panel-body"), "0 is wrong. It is what the dynamic and flat misreadings give.");
    assert.equal(await user.field("Your answer").count(), 0);

    await user.follow(link({ lang: "checked", program: "-(zero?(1), 2)", view: "type" }));
    await waitForText(user.find(".commentary"), /after your guess.*ill-typed/);
    assert.doesNotMatch(await user.find("main").innerText(), /bool|ill-typed/);
    await user.click("Show the answer");
    await user.status.getByText("ill-typed").waitFor();
  }));

test("the keys step after a click on a tab, and Ctrl-Enter runs from anywhere", () =>
  withPage({}, async (user) => {
    await user.write(DOUBLE);
    await user.tab("Scopes");
    await user.press("Control+Enter");
    await waitForText(user.status, "Value 12");
    await user.tab("Table");
    await waitForText(user.find(".panel-body"), "double");
    for (const [key, counter] of Object.entries({
      Home: /^step 1 /,
      PageDown: /^step 2 /,
      ArrowDown: /^step 3 /,
      ArrowUp: /^step 2 /,
      End: /^end/,
      "Control+Shift+Enter": /^step 1 /,
    })) {
      await user.press(key);
      await waitForText(user.find(".counter"), counter);
    }
    assert.equal(await user.button("Next call").getAttribute("title"), "Next call (c)");
    await user.button("Lessons, drafts and examples").press("ArrowDown");
    assert.equal(await user.program(), DOUBLE);
    await user.field("Dialect").selectOption("multi");
    await waitForText(user.find(".counter"), /^step 1 /);
    await user.field("Dialect").press("PageDown");
    await waitForText(user.find(".counter"), /^step 2 /);
    assert.equal(await user.field("Dialect").inputValue(), "multi");
  }));

test("the pickers change the dialect, the settings and the program", () =>
  withPage({}, async (user) => {
    await user.click("Settings");
    await user.field("scoping").selectOption("dynamic");
    await waitForText(user.status, /^Value -99$/);
    await user.field("max-calls").fill("abc");
    await user.press("Enter");
    await waitForText(user.page.getByRole("dialog"), "Not taken: max-calls takes a whole number");
    await user.press("Escape");
    assert.deepEqual(await user.find(".chip").allTextContents(), ["scoping dynamic"]);
    await user.field("Dialect").selectOption("lexaddr");
    await waitForText(user.status, "lexaddr cannot use dynamic scoping");
    await user.openFromList(/^varlang /);
    await waitForText(user.status, /^Value 3$/);
    await user.click("Back to your draft");
    await user.click("scoping dynamic");
    await waitForText(user.status, /^Value -199$/);
  }));

test("drafts that start alike can be told apart, downloaded and deleted", () =>
  withPage({}, async (user) => {
    const start = "let a = 1 in let b = 2 in let c = 3 in let d = 4 in let e = 5 in";
    await user.run(`${start} -(e, a)`, "Value 4");
    await user.openFromList("A new, empty draft");
    await user.run(`${start} let f = proc (z) a in let a = 9 in (f 0)`, "Value 1");
    await user.click("Settings");
    await user.field("scoping").selectOption("dynamic");
    await waitForText(user.status, "Value 9");
    await user.press("Escape");
    const { name, text } = await user.downloaded(() => user.click("Download this draft"));
    assert.match(rho([], `:load ${tempFile(name, text)}`).out, /\n9\n$/);
    await user.openFromList(/-\(e, a\) .* · letrec$/);
    await waitForText(user.status, "Value 4");
    await user.click("Delete this draft");
    await user.choose("Delete");
    await waitForText(user.status, "Value 9");
    await user.openFromList(/^let numbers/);
    await waitForText(user.status, "Value 2");
    await user.open(tempFile(name, text));
    await waitForText(user.status, "Value 9");
    await waitForText(user.find(".remarks"), /scoping dynamic.*From a file/);
  }));

test("definitions may stand before the program, and are stepped into and mended where they are", () =>
  withPage({}, async (user) => {
    await user.run("% é\n:let k = 7\n:let f = proc (é)\n  -(é, k)\n:let k = 1\n(f 10)", /^Value 3$/);
    await user.press("Home");
    await user.press("c");
    await waitForText(user.find(".evaluating"), /^-\(é, k\)$/);
    await user.write(":let k = 7\n:let f = proc (n) n - k\n(f 10)");
    await waitForText(user.find(".cm-lintRange-error"), /^-$/);
    await user.click("Fix it");
    await waitForText(user.status, /^Value 3$/);
    assert.equal(await user.program(), ":let k = 7\n:let f = proc (n) -(n, k)\n(f 10)");
    await user.goTo("Worksheet");
    await waitForText(user.find(".sheet-verdict"), "with no entries before it");
    await user.follow("#program=:let k = nothing%0A-(k,+1)");
    await waitForText(user.status, "nothing has no binding");
    await user.run(":let k = 7", "no program follows");
    await user.run(":lang proc\n1", "no commands but");
  }));

test("a label of a type error lights its place", () =>
  withPage({ hash: link({ lang: "inferred", program: "proc (n : ?)\nif n\nthen -(n, 1) else 0" }) }, async (user) => {
    const litLine = user.find(".cm-line:has(.lit-place)");
    await user.button(/if needs a bool here/).hover();
    await waitForText(litLine, /^if n$/);
    await user.button(/this is a bool/).focus();
    await waitForText(litLine, /^then/);
    await waitForText(user.find(".lit-place"), /^n$/);
  }));

test("the glossary finds a word, and leads to its lesson", () =>
  withPage({}, async (user) => {
    await user.page.getByRole("button", { name: "Glossary" }).click();
    await user.page.keyboard.type("closure");
    await waitForText(user.find("dt").first(), /^closure$/);
    await user.choose("Lesson: closures");
    await waitForText(user.find(".lesson"), "A procedure's value is a closure");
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
