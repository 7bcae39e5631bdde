// Links, and what the page keeps in the browser. Both are promised to later releases.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { closeBrowser, link, PAGE, Reader, read, shows, visit } from "./support.ts";

after(closeBrowser);

const LOOP = "letrec f(n) = (f n) in (f 0)";

test("each link of version 1 opens what it did", () =>
  visit({}, async (reader) => {
    const links: { link: string; at: string; shows: string }[] = JSON.parse(read("web/tests/data/links-1.json"));
    for (const each of links) {
      await reader.follow(each.link);
      await shows(reader.find(each.at), each.shows);
    }
  }));

test("a link that the page makes leads back to that stop", () =>
  visit({}, async (reader) => {
    await reader.field("Dialect").selectOption("multi");
    await reader.run("+(1, 2) % & #=é", /^Value 3$/);
    await reader.press("ArrowLeft");
    await reader.click("Make a link");
    const address = await reader.field("This run, after step 3").inputValue();
    await visit({ hash: new URL(address).hash }, async (other) => {
      await shows(other.find(".counter"), "after step 3 of 3");
      assert.equal(await other.program(), "+(1, 2) % & #=é");
    });
  }));

test("a link cannot lift a limit, and a broken one gets a message", () =>
  visit({}, async (reader) => {
    const alert = reader.page.getByRole("alert");
    await reader.follow(
      link({ program: "1", "max-calls": "0", "max-time": "60", "max-trace": "20000", "max-depth": "9" }),
    );
    await shows(alert, /max-calls is passed over.*max-trace is passed over.*max-time is passed over/);
    assert.deepEqual(await reader.find(".chip").allTextContents(), ["max-depth 9"]);
    await reader.follow(link({ program: LOOP, "max-calls": "50" }));
    await shows(reader.status, "more than 50 procedure calls");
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
      await reader.follow(hash);
      await shows(alert, message);
    }
  }));

test("no link, and no other tab, takes the place of a draft", () =>
  visit({}, async (reader) => {
    await reader.run("-(50, 8)", "42");
    await reader.follow(link({ program: "-(9, 2)" }));
    await shows(reader.status, /^Value 7$/);
    await reader.run("-(9, 3)", /^Value 6$/);
    const other = new Reader(await reader.page.context().newPage());
    await other.page.goto(PAGE);
    await shows(other.status, "42");
    await reader.click("Back to your draft");
    await other.run("-(50, 7)", "43");
    await reader.run("-(50, 6)", "44");
    await reader.field("Examples, lessons and drafts").focus();
    const drafts = await reader.find('[label="Your drafts"] option').allTextContents();
    assert.deepEqual(drafts, ["A new, empty draft", "-(50, 6)", "-(9, 3)", "-(50, 7)"]);
  }));

test("a reload loses nothing", () =>
  visit({}, async (reader) => {
    await reader.field("Dialect").selectOption("proc");
    await reader.run("-(50, -(9, 1))", "42");
    await reader.press("ArrowLeft");
    await reader.goTo("Worksheet");
    await reader.field("The value of the run").fill("41");
    await reader.goTo("Practice");
    await reader.field("Your answer").fill("17");
    const question = await reader.find(".listing").innerText();
    await reader.goTo("Prompt");
    await reader.enter(
      ":lang implicit-refs",
      ":let n = 1",
      "set n = 5",
      ":practice let",
      "skip",
      "quit",
      ":step n",
      "-(n,",
    );
    const screen = await shows(reader.screen, /-\(n,\n.*error/s);
    await reader.page.keyboard.type("half typed");

    await reader.page.reload();
    await shows(reader.screen, screen);
    await shows(reader.field("Entry"), "half typed");
    await reader.press("Control+c");
    await reader.enter("quit", "n");
    await shows(reader.screen, /\n5\n$/);
    for (const _ of [1, 2]) await reader.press("ArrowUp");
    await shows(reader.field("Entry"), ":step n");
    await reader.goTo("Run");
    await shows(reader.find(".counter"), "after step 5 of 5");
    assert.deepEqual([await reader.program(), await reader.field("Dialect").inputValue()], ["-(50, -(9, 1))", "proc"]);
    await reader.goTo("Practice");
    assert.deepEqual(
      [await reader.field("Your answer").inputValue(), await reader.find(".listing").innerText()],
      ["17", question],
    );
    await reader.goTo("Worksheet");
    assert.equal(await reader.field("The value of the run").inputValue(), "41");
  }));

test("what a browser stored in version 1 opens whole", () => {
  const fill = `if (location.protocol === "file:") for (const [key, value] of Object.entries(${read("web/tests/data/storage-1.json")}))
    localStorage.setItem(key, JSON.stringify(value))`;
  return visit({ before: fill }, async (reader) => {
    await shows(reader.status, /^Value -99$/);
    assert.equal(await reader.find("html").getAttribute("data-theme"), "dark");
    await reader.goTo("Prompt");
    await reader.enter("-(k, m)");
    await shows(reader.screen, /\(not run again\).*\n4\n$/s);
    for (const _ of [1, 2]) await reader.press("ArrowUp");
    await shows(reader.field("Entry"), ":load defs.txt");
    await reader.goTo("Practice");
    await shows(reader.find(".practice"), /Question 3 of 5.*closures1 of 3 right.*dynamic \(2 times\)/s);
    await reader.goTo("Worksheet");
    await reader.click("Check");
    await shows(reader.find(".sheet-verdict"), "The sheet is right.");
  });
});

const STORAGES = {
  refused: `for (const area of ["localStorage", "sessionStorage"])
    Object.defineProperty(window, area, { get() { throw new DOMException("no", "SecurityError") } })`,
  full: `Storage.prototype.setItem = () => { throw new DOMException("full", "QuotaExceededError") }`,
  damaged: `Storage.prototype.getItem = (key) => ["{", "7", "[[]]", '{"text":1}'][key.length % 4]`,
};

for (const [state, before] of Object.entries(STORAGES)) {
  test(`the page works with storage that is ${state}`, () =>
    visit({ before }, async (reader) => {
      await reader.run("-(50, 8)", "42");
      if (state !== "damaged") await shows(reader.page.getByRole("alert"), "will not store your work");
      await reader.goTo("Prompt");
      await reader.enter(":let k = 6", "k");
      await shows(reader.screen, /\n6\n$/);
      await reader.goTo("Practice");
      await shows(reader.find(".question"), "Question 1 of 5");
      await reader.goTo("Run");
      assert.equal(await reader.program(), "-(50, 8)");
    }));
}
