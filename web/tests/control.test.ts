// Chapter 5: the continuation as a stack and along the slider, a raise, and the timeline of threads.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { closeBrowser, link, read, shows, visit } from "./support.ts";

after(closeBrowser);

test("the slider shows how large the continuation of a recursion grows, and that of an iteration", () =>
  visit({ hash: link({ lang: "multi", program: "1" }) }, async (reader) => {
    await reader.run("letrec f(n) = if zero?(n) then 1 else *(n, (f sub1(n))) in (f 9)", "362880");
    await shows(reader.find(".course"), "at most 11");
    const recursive = await reader.find(".course polygon").getAttribute("points");
    await reader.run("letrec f(n, a) = if zero?(n) then a else (f sub1(n) *(n, a)) in (f 8 1)", "40320");
    await shows(reader.find(".course"), "at most 2");
    assert.notEqual(await reader.find(".course polygon").getAttribute("points"), recursive);
  }));

test("a raise strikes out what it throws away, and the stack shrinks", () =>
  visit(
    { hash: link({ lang: "exceptions", program: "try -(1, -(raise 5, 2)) catch (e) e", step: "6" }) },
    async (reader) => {
      await shows(reader.find(".waiting"), "raise1-cont");
      assert.deepEqual(await reader.find(".waiting .cont").allTextContents(), [
        "raise1-cont",
        "diff1-cont",
        "diff2-cont",
        "try-cont",
      ]);
      await reader.click("Next stop");
      await shows(reader.find(".waiting"), "thrown away");
      assert.equal(await reader.find(".waiting .thrown").count(), 2);
      await reader.click("Next stop");
      await shows(reader.find(".headline"), "e ⇒ 5");
      assert.equal(await reader.find(".waiting").count(), 0);
    },
  ));

test("a beginner sees no name of a continuation before opening the tab cont", () =>
  visit({ hash: link({ lang: "letrec", program: "let x = 5 in -(x, 3)", step: "4" }) }, async (reader) => {
    await shows(reader.find(".waiting"), "-(□, 3)");
    assert.doesNotMatch(await reader.find(".lists").innerText(), /-cont/);
    await reader.page.getByRole("tab", { name: "cont", exact: true }).click();
    await reader.page.getByRole("tab", { name: "picture" }).click();
    assert.match(await reader.find(".lists").innerText(), /diff1-cont.*end-cont/s);
  }));

test("a note on threads that are left waiting is not taken for what the program printed", () =>
  visit({ hash: link({ lang: "threads", program: "1" }) }, async (reader) => {
    await reader.run("let m = mutex() in begin wait(m); spawn(proc (d) wait(m)) end", "73");
    await shows(reader.find(".commentary .report"), "Thread 1 is at wait(m)");
    assert.doesNotMatch(await reader.find(".commentary").innerText(), /Printed/);
  }));

test("the timeline has the queues, follows the stepper, and leads it to a row", () =>
  visit(
    { hash: link({ lang: "threads", program: read("tests/figures/deadlock.threads"), view: "threads" }) },
    async (reader) => {
      await shows(reader.status, "deadlock error");
      await shows(reader.find(".timeline thead"), /thread 1\s*ready\s*mutex a\s*mutex b/);
      await shows(
        reader.find(".timeline [aria-current=step]"),
        /waits for a.*0\s*holds\s*waiting:\s*1\s*1\s*holds\s*waiting:\s*0/s,
      );
      await reader.find(".timeline").getByText("closes b").click();
      await shows(reader.find(".timeline [aria-current=step]"), "closes b");
      await shows(reader.find(".counter"), /step 13 of/);
      assert.equal(await reader.find(".timeline tr[hidden]").count(), 3);
      assert.doesNotMatch(await reader.find(".timeline").innerText(), /Left waiting/);
    },
  ));

test("the tabs of threads come with their dialect, and the time slice decides a race", () =>
  visit({}, async (reader) => {
    await shows(reader.status, "-199");
    assert.equal(await reader.page.getByRole("tab", { name: /threads|schedules/ }).count(), 0);
    await reader.field("Dialect").selectOption("threads");
    await shows(reader.find("[role=tab][aria-selected=true]"), "threads");
    const racing = { lang: "threads", program: read("tests/figures/lost-update.threads") };
    await reader.follow(link({ ...racing, "time-slice": "16", view: "threads" }));
    await shows(reader.status, "Value 1");
    await shows(reader.find(".timeline"), "loses thread 1's update");
    await reader.follow(link({ ...racing, view: "schedules" }));
    await shows(reader.status, "Value 2");
    await shows(reader.find(".panel-body"), "2 outcomes");
  }));
