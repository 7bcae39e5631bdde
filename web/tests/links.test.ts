// Links, and what the page keeps in the browser. Both are promised to later releases.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { closeBrowser, link, PAGE, readProjectFile, User, waitForText, withPage } from "./support.ts";

after(closeBrowser);

const LOOP = "letrec f(n) = (f n) in (f 0)";

test("each link of version 1 opens what it did", () =>
  withPage({}, async (user) => {
    const links: { link: string; at: string; shows: string }[] = JSON.parse(
      readProjectFile("web/tests/data/links-1.json"),
    );
    for (const each of links) {
      await user.follow(each.link);
      await waitForText(user.find(each.at), each.shows);
    }
  }));

test("a link that the page makes leads back to that stop", () =>
  withPage({}, async (user) => {
    await user.field("Dialect").selectOption("multi");
    await user.run("+(1, 2) % & #=é", /^Value 3$/);
    await user.press("ArrowLeft");
    await user.click("Make a link");
    const address = await user.field("This run, after step 3").inputValue();
    await withPage({ hash: new URL(address).hash }, async (other) => {
      await waitForText(other.find(".counter"), "after step 3 of 3");
      assert.equal(await other.program(), "+(1, 2) % & #=é");
    });
  }));

test("no link is offered to a worksheet that cannot be made", () =>
  withPage({ hash: link({ program: ":let a = 1\n-(a, 1)" }) }, async (user) => {
    await user.click("Make a link");
    const dialog = user.page.getByRole("dialog");
    await waitForText(dialog, "There is no link to a worksheet: a sheet is about one program");
    assert.equal(await dialog.getByRole("textbox").count(), 1);
  }));

test("a link cannot lift a limit, and a broken one gets a message", () =>
  withPage({}, async (user) => {
    const alert = user.page.getByRole("alert");
    await user.follow(
      link({ program: "1", "max-calls": "0", "max-time": "60", "max-trace": "20000", "max-depth": "9" }),
    );
    await waitForText(alert, /max-calls is passed over.*max-trace is passed over.*max-time is passed over/);
    assert.deepEqual(await user.find(".chip").allTextContents(), ["max-depth 9"]);
    await user.follow(link({ program: LOOP, "max-calls": "50" }));
    await waitForText(user.status, "more than 50 procedure calls");
    for (const [hash, message] of Object.entries({
      "#lang=prok&program=1": "Did you mean proc?",
      "#lang=proc": "it has no program=",
      "#program=1&view=nothing": "there is no view nothing",
      "#program=1&step=two": "two is not the number of a step",
      "#program=1&step=9": "There is no step 9",
      "#program=1&scopng=dynamic": "Did it mean scoping?",
      "#lang=multi&program=+(1,2)": "Write %2B for the sign",
      "#practice=closures&seed=-1": "takes a whole number",
      "#worksheet=1&program=-(1": "This link cannot be opened",
      "#%E0%A4%A": "This link cannot be opened",
    })) {
      await user.follow(hash);
      await waitForText(alert, message);
    }
  }));

test("a + that was meant as a sign gets a notice, and a button that opens that reading", () =>
  withPage({}, async (user) => {
    const alert = user.page.getByRole("alert");
    const openAsSign = () => alert.getByRole("button", { name: "Open it with + as the sign" }).click();
    for (const [hash, value] of Object.entries({
      "#lang=varlang&program=(+ 1 2)": "3",
      "#program=(* 2 (+ 3 4))&lang=varlang": "14",
      "#lang=multi&program=let y = 1 in%0A+ (y, 4)": "5",
    })) {
      await user.follow(hash);
      await openAsSign();
      await waitForText(user.status, new RegExp(`^Value ${value}$`));
      assert.equal(await alert.textContent(), "");
    }
    await user.follow("#worksheet=1&lang=multi&program=+(1, 2)");
    await openAsSign();
    await waitForText(user.find(".task"), "+(1, 2)");
    for (const [hash, outcome] of [
      [link({ lang: "multi", program: " (1,2)" }), "syntax error"],
      ["#program=let+y+=+1+in+(proc+(z)+z+y)", "Value 1"],
      ["#program=let+y+=+in+(y)", "syntax error"],
    ] as const) {
      await user.follow(hash);
      await waitForText(user.status, outcome);
      assert.equal(await alert.textContent(), "");
    }
  }));

test("no link, and no other tab, takes the place of a draft", () =>
  withPage({}, async (user) => {
    await user.run("-(50, 8)", "42");
    await user.follow(link({ program: "-(9, 2)" }));
    await waitForText(user.status, /^Value 7$/);
    await user.run("-(9, 3)", /^Value 6$/);
    const other = new User(await user.page.context().newPage());
    await other.page.goto(PAGE);
    await waitForText(other.status, "42");
    await user.click("Back to your draft");
    await other.run("-(50, 7)", "43");
    await user.run("-(50, 6)", "44");
    await user.click("Lessons, drafts and examples");
    assert.deepEqual(await user.find(".choices code").allTextContents(), ["-(50, 6)", "-(9, 3)", "-(50, 7)"]);
  }));

test("a reload loses nothing", () =>
  withPage({}, async (user) => {
    await user.field("Dialect").selectOption("proc");
    await user.run("-(50, -(9, 1))", "42");
    await user.press("ArrowLeft");
    await user.goTo("Worksheet");
    await user.field("The value of the run").fill("41");
    await user.goTo("Practice");
    await user.field("Your answer").fill("17");
    const question = await user.find(".listing").innerText();
    await user.goTo("Prompt");
    await user.enter(
      ":lang implicit-refs",
      ":let n = 1",
      "set n = 5",
      ":practice let",
      "skip",
      "quit",
      ":step n",
      "-(n,",
    );
    const sessionLog = await waitForText(user.sessionLog, /-\(n,\n.*error/s);
    await user.page.keyboard.type("half typed");

    await user.page.reload();
    await waitForText(user.sessionLog, sessionLog);
    await waitForText(user.field("Entry"), "half typed");
    await user.press("Control+c");
    await user.enter("quit", "n");
    await waitForText(user.sessionLog, /\n5\n$/);
    for (const _ of [1, 2]) await user.press("ArrowUp");
    await waitForText(user.field("Entry"), ":step n");
    await user.goTo("Run");
    await waitForText(user.find(".counter"), "after step 5 of 5");
    assert.deepEqual([await user.program(), await user.field("Dialect").inputValue()], ["-(50, -(9, 1))", "proc"]);
    await user.goTo("Practice");
    assert.deepEqual(
      [await user.field("Your answer").inputValue(), await user.find(".listing").innerText()],
      ["17", question],
    );
    await user.goTo("Worksheet");
    assert.equal(await user.field("The value of the run").inputValue(), "41");
  }));

test("what a browser stored in version 1 opens whole", () => {
  const fill = `if (location.protocol === "file:") for (const [key, value] of Object.entries(${readProjectFile("web/tests/data/storage-1.json")}))
    localStorage.setItem(key, JSON.stringify(value))`;
  return withPage({ initScript: fill }, async (user) => {
    await waitForText(user.status, /^Value -99$/);
    assert.equal(await user.find("html").getAttribute("data-theme"), "dark");
    await user.goTo("Prompt");
    await user.enter("-(k, m)");
    await waitForText(user.sessionLog, /\(not run again\).*\n4\n$/s);
    for (const _ of [1, 2]) await user.press("ArrowUp");
    await waitForText(user.field("Entry"), ":load defs.txt");
    await user.goTo("Practice");
    await waitForText(user.find(".practice"), /Question 3 of 5.*closures1 of 3 right.*dynamic \(2 times\)/s);
    await user.goTo("Worksheet");
    await user.click("Check");
    await waitForText(user.find(".sheet-verdict"), "The sheet is right.");
  });
});

const STORAGES = {
  refused: `for (const area of ["localStorage", "sessionStorage"])
    Object.defineProperty(window, area, { get() { throw new DOMException("no", "SecurityError") } })`,
  full: `Storage.prototype.setItem = () => { throw new DOMException("full", "QuotaExceededError") }`,
  damaged: `Storage.prototype.getItem = (key) => ["{", "7", "[[]]", '{"text":1}'][key.length % 4]`,
};

for (const [state, initScript] of Object.entries(STORAGES)) {
  test(`the page works with storage that is ${state}`, () =>
    withPage({ initScript }, async (user) => {
      await user.run("-(50, 8)", "42");
      if (state !== "damaged") await waitForText(user.page.getByRole("alert"), "will not store your work");
      await user.goTo("Prompt");
      await user.enter(":let k = 6", "k");
      await waitForText(user.sessionLog, /\n6\n$/);
      await user.goTo("Practice");
      await waitForText(user.find(".question"), "Question 1 of 5");
      await user.goTo("Run");
      assert.equal(await user.program(), "-(50, 8)");
    }));
}
