// A course's language: one link gives it to Run, Prompt and Worksheet, and nothing that a student does there loses it.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { closeBrowser, link, rho, tempFile, type User, waitForText, withPage } from "./support.ts";
import { listed, newTab, pick, storedKeys } from "./tabs.ts";

after(closeBrowser);

const PRELUDE = `% CS <b>301</b>
:lang proc
:set with arithmetic
:set init empty
:let forty = 40
:let double = proc (n) *(n, 2)`;
const COURSE = link({ prelude: PRELUDE });
const ENDLESS = ":letrec loop(n) = (loop n)\n:let never = (loop 0)";

const chips = (user: User) => user.find(".chip").allTextContents();
const closeDialog = (user: User) => user.choose("Close");

async function linkNamed(user: User, label: string | RegExp) {
  await user.click("Make a link");
  const address = await user.page.getByLabel(label).inputValue();
  await closeDialog(user);
  return address.slice(address.indexOf("#"));
}

test("a link with only a prelude opens an empty editor in its language, and loses no draft", () =>
  withPage({}, async (user) => {
    await user.run("-(77, 1)", "76");
    await user.follow(COURSE);
    await waitForText(user.find(".remarks"), "From a link.");
    assert.equal(await user.find(".cm-placeholder").count(), 1);
    assert.equal(await user.field("Dialect").inputValue(), "proc");
    assert.deepEqual(await chips(user), ["prelude"]);
    await user.run("+((double forty), 1)", "81");
    await user.page.reload();
    await waitForText(user.status, "81");
    await user.openFromList("A new, empty draft");
    await user.run("(double 6)", "12");
    await user.write("(dou", "type");
    await user.press("Control+Space");
    await waitForText(user.find(".cm-tooltip-autocomplete"), "double");
    await user.openFromList("-(77, 1)");
    await waitForText(user.status, "76");
    assert.deepEqual(await chips(user), []);
  }));

test("the prelude lasts through a fix, another dialect, a file, a download and a link", () =>
  withPage({ hash: link({ prelude: PRELUDE, program: "forty + 2" }) }, async (user) => {
    await user.click("Fix it");
    await waitForText(user.status, "42");
    await user.field("Dialect").selectOption("implicit-refs");
    await user.run("begin set forty = 3; (double forty) end", "6");
    await user.open(tempFile("homework.let", "(double 11)"));
    await waitForText(user.status, "22");
    const shared = await linkNamed(user, /^This run/);
    const { name, text } = await user.downloaded(() => user.click("Download this draft"));
    assert.match(rho(["--prelude", tempFile("course.rho", PRELUDE)], `:load ${tempFile(name, text)}\n`).out, /\b22\b/);
    await withPage({ hash: shared }, (other) => waitForText(other.status, "22"));
    await withPage({}, async (other) => {
      await other.open(tempFile(name, text));
      await waitForText(other.status, "22");
      assert.equal(await other.field("Dialect").inputValue(), "implicit-refs");
    });
    await user.click("prelude");
    assert.equal(await user.field("prelude").inputValue(), PRELUDE);
  }));

test("a link's fields win over its prelude, and the prelude changes no limit", () =>
  withPage({ hash: link({ prelude: PRELUDE, lang: "letrec", init: "book", program: "+(x, forty)" }) }, async (user) => {
    await waitForText(user.status, "50");
    assert.equal(await user.field("Dialect").inputValue(), "letrec");
    await user.click("init book");
    await waitForText(user.status, /unbound|not bound/);
    const program = "letrec f(n) = if zero?(n) then 33 else (f -(n, 1)) in (f 50)";
    await user.follow(link({ prelude: ":set max-calls 3", program }));
    await waitForText(user.status, "Value 33");
  }));

test("a time slice that is opened wins over the prelude's", () => {
  const program = "let n = 0 in begin spawn(proc (d) set n = 1); -(-(-(0, 0), 0), 0); n end";
  return withPage(
    { hash: link({ prelude: ":lang threads\n:set time-slice 7", program, view: "schedules" }) },
    async (user) => {
      await user.find(".tool button").filter({ hasText: /^1$/ }).first().click();
      await waitForText(user.find(".remarks"), "time-slice 1");
      assert.deepEqual(await chips(user), ["prelude", "time-slice 1"]);
    },
  );
});

test("a broken prelude is reported with its line, and nothing runs", () =>
  withPage({}, async (user) => {
    for (const line of [":let b = -(1, <i>)", ":let b = -(1, nope)", ":env"]) {
      await user.follow(link({ prelude: `:lang let\n\n${line}`, program: "-(90, 1)" }));
      await waitForText(user.find(".commentary"), `Line 3 of the prelude: ${line}`);
      assert.doesNotMatch(await waitForText(user.status, "error"), /89/);
    }
    await user.follow(link({ worksheet: "1", prelude: ":let b = nope", program: "1" }));
    await waitForText(user.find(".notice"), "Line 1 of the prelude: :let b = nope");
    await user.goTo("Prompt");
    await user.enter("-(x, 1)");
    assert.doesNotMatch(await waitForText(user.sessionLog, /\n9\n/), /prelude/);
  }));

test("an endless prelude can be stopped, and holds up neither the editor nor the other screens", () =>
  withPage({ hash: link({ prelude: ENDLESS, program: "1" }) }, async (user) => {
    await user.click(/^Stop/);
    await waitForText(user.status, "stopped");
    await user.write("let a = 1 in a");
    await waitForText(user.find(".editor .t-keyword"), "let", 5000);
    await user.goTo("Worksheet");
    await waitForText(user.find(".sheet-verdict"), "this prelude is too slow for a worksheet");
    await user.goTo("Prompt");
    await pick(user, "Your sessions", "A session without the prelude");
    await user.enter("-(x, 1)");
    await waitForText(user.sessionLog, /\n9\n/);
  }));

test("a teacher makes the link in Settings", () =>
  withPage({}, async (user) => {
    await user.write("list((double forty))");
    await user.click("Settings");
    await user.field("prelude").fill(":let a = (");
    await waitForText(user.find("#prelude-report"), "Line 1 of the prelude");
    await user.press("Escape");
    await user.click("prelude");
    assert.equal(await user.field("prelude").inputValue(), ":let a = (");
    await user.field("prelude").fill(PRELUDE);
    await user.field("prelude").blur();
    const box = (name: string) => user.page.getByRole("checkbox", { name: new RegExp(`^${name}`) });
    await box("arithmetic").and(user.find(":checked")).waitFor();
    assert.equal(await user.field("init").inputValue(), "empty");
    await box("arrays").check();
    await waitForText(user.find("#about-with"), "with arrays does not apply to proc");
    await waitForText(user.find(".toolbar"), "with arrays does not apply to proc");
    await box("arrays").uncheck();
    await box("lists").check();
    await closeDialog(user);
    await waitForText(user.status, "(80)");
    assert.deepEqual(await chips(user), ["prelude", "with arithmetic,lists"]);
    await withPage({ hash: await linkNamed(user, "This language") }, async (student) => {
      await student.run("car(list((double 4)))", "Value 8");
      await student.goTo("Prompt");
      await student.enter("list(forty, 2)");
      await waitForText(student.sessionLog, "(40 2)");
    });
  }));

test("the prompt gets one session in the link's language, beside the student's own", () =>
  withPage({}, async (user) => {
    await user.goTo("Prompt");
    await user.enter(":let mine = 123", "mine");
    await waitForText(user.sessionLog, /\n123\n/);
    await user.follow(link({ with: "lists", program: "list(1)" }));
    await waitForText(user.status, "(1)");
    await user.goTo("Prompt");
    await user.enter("-(mine, 1)");
    await waitForText(user.sessionLog, "122");

    await user.follow(COURSE);
    await waitForText(user.find(".chip"), "prelude");
    await user.goTo("Prompt");
    await user.page.reload();
    await user.enter(":let own = (double forty)", "+(own, 1)");
    await waitForText(user.sessionLog, /proc> \+\(own, 1\).*\n81\n/s);
    const other = await newTab(user, COURSE);
    await waitForText(other.find(".chip"), "prelude");
    await other.goTo("Prompt");
    await waitForText(other.sessionLog, "81");
    await other.page.close();

    await user.page.reload();
    await user.enter(":lang letrec", ":reset", "*(forty, 3)");
    await waitForText(user.sessionLog, /proc> \*\(forty, 3\).*\n120\n/s);
    const { name, text } = await user.downloaded(() => user.click("Download"));
    assert.match(text, /\n120\n/);
    assert.equal(rho(["replay", "--check", tempFile(name, text)]).status, 0);
    assert.equal((await storedKeys(user, "session:")).length, 2);

    await user.click("New session");
    await user.enter("(double 50)");
    assert.doesNotMatch(await waitForText(user.sessionLog, /proc> \(double 50\).*\n100\n/s), /own/);
    await pick(user, "Your sessions", ":let mine");
    await user.enter("-(mine, 2)");
    await waitForText(user.sessionLog, /letrec> -\(mine, 2\).*\n121\n/s);
  }));

test("Compare says that it has not misread the prelude", () =>
  withPage({ hash: link({ prelude: PRELUDE, program: "(double forty)", view: "compare" }) }, async (user) => {
    await user.click("Run");
    const text = await waitForText(user.find(".tool"), /The prelude's definitions ran once/);
    assert.match(text, /No row runs/);
  }));

test("a sheet has the prelude's frames as given, and its download opens again", () =>
  withPage({ hash: link({ worksheet: "1", prelude: PRELUDE, program: "(double 4)" }) }, async (user) => {
    await waitForText(user.find(".sheet-prelude"), ":let double = proc (n) *(n, 2)");
    await waitForText(user.find(".frame-card summary"), /^r0 = .*\nr1 = \[forty=40\]r0.*\nr2 = \[double=.*prelude$/);
    assert.equal(await user.button(/^Remove frame/).count(), 0);
    await user.click("Add a frame");
    await user.field("Parent of frame 3").selectOption("r1");
    await user.field("Name 1 of frame 3").fill("n");
    await user.field("Value 1 of frame 3").fill("4");
    await user.field("The value of the run").fill("8");
    await user.click("Check");
    await waitForText(user.find(".sheet-verdict"), "The sheet is right.");
    const { name, text } = await user.downloaded(() => user.click("Download"));
    assert.equal(rho(["check", tempFile(name, text)]).status, 0);
    await user.goTo("Run");
    await user.open(tempFile(name, text));
    await user.button("Check").waitFor();
    assert.deepEqual(await listed(user, "Your sheets"), [
      "(double 4) TIME · proc · prelude · from a link · 1 frame · value 8",
    ]);
    const withoutGivenFrames = text.replace(/^ {2}r[012] = .*\n/gm, "");
    assert.notEqual(withoutGivenFrames, text);
    for (const file of [text, withoutGivenFrames]) {
      await withPage({}, async (other) => {
        await other.open(tempFile(name, file));
        await other.click("Check");
        await waitForText(other.find(".sheet-verdict"), "The sheet is right.");
        assert.equal(await other.find(".frame-card").count(), 4);
      });
    }
  }));

test("a link with no program gives a sheet in its language, until Run has a program", () =>
  withPage({ hash: COURSE }, async (user) => {
    await waitForText(user.find(".remarks"), "From a link.");
    await user.goTo("Worksheet");
    await waitForText(user.find(".sheet-verdict"), "since Run's editor is empty");
    await waitForText(user.find(".sheet-prelude"), ":let forty = 40");
    await user.goTo("Run");
    await user.run("(double 21)", "42");
    await user.goTo("Worksheet");
    await waitForText(user.find(".task"), "(double 21)");
  }));
