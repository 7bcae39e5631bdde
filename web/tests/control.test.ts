// Chapter 5: the continuation as a stack and along the slider, a raise, and the timeline of threads.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { closeBrowser, link, readProjectFile, waitForText, withPage } from "./support.ts";

after(closeBrowser);

test("the slider shows how large the continuation of a recursion grows, and that of an iteration", () =>
  withPage({ hash: link({ lang: "multi", program: "1" }) }, async (user) => {
    await user.run("letrec f(n) = if zero?(n) then 1 else *(n, (f sub1(n))) in (f 9)", "362880");
    await waitForText(user.find(".slider-track"), "at most 11");
    const recursive = await user.find(".slider-track polygon").getAttribute("points");
    await user.run("letrec f(n, a) = if zero?(n) then a else (f sub1(n) *(n, a)) in (f 8 1)", "40320");
    await waitForText(user.find(".slider-track"), "at most 2");
    assert.notEqual(await user.find(".slider-track polygon").getAttribute("points"), recursive);
  }));

test("a raise strikes out what it throws away, and the stack shrinks", () =>
  withPage(
    { hash: link({ lang: "exceptions", program: "try -(1, -(raise 5, 2)) catch (e) e", step: "6" }) },
    async (user) => {
      await waitForText(user.find(".waiting"), "raise1-cont");
      assert.deepEqual(await user.find(".waiting .cont").allTextContents(), [
        "raise1-cont",
        "diff1-cont",
        "diff2-cont",
        "try-cont",
      ]);
      await user.click("Next stop");
      await waitForText(user.find(".waiting"), "thrown away");
      assert.equal(await user.find(".waiting .thrown").count(), 2);
      await user.click("Next stop");
      await waitForText(user.find(".headline"), "e ⇒ 5");
      assert.equal(await user.find(".waiting").count(), 0);
    },
  ));

test("a beginner sees no name of a continuation before opening the tab Continuations", () =>
  withPage({ hash: link({ lang: "letrec", program: "let x = 5 in -(x, 3)", step: "4" }) }, async (user) => {
    await waitForText(user.find(".waiting"), "-(□, 3)");
    assert.doesNotMatch(await user.find(".continuation").innerText(), /-cont/);
    await user.tab("Continuations");
    await user.tab("Picture");
    assert.match(await user.find(".continuation").innerText(), /diff1-cont.*end-cont/s);
  }));

test("a note on threads that are left waiting is not taken for what the program printed", () =>
  withPage({ hash: link({ lang: "threads", program: "1" }) }, async (user) => {
    await user.run("let m = mutex() in begin wait(m); spawn(proc (d) wait(m)) end", "73");
    await waitForText(user.find(".commentary .report"), "Thread 1 is at wait(m)");
    assert.doesNotMatch(await user.find(".commentary").innerText(), /Printed/);
  }));

test("the timeline has the queues, follows the stepper, and leads it to a row", () =>
  withPage(
    { hash: link({ lang: "threads", program: readProjectFile("tests/figures/deadlock.threads"), view: "threads" }) },
    async (user) => {
      await waitForText(user.status, "deadlock error");
      await waitForText(user.find(".timeline thead"), /thread 1\s*ready\s*mutex a\s*mutex b/);
      await waitForText(
        user.find(".timeline [aria-current=step]"),
        /waits for a.*0\s*holds\s*waiting:\s*1\s*1\s*holds\s*waiting:\s*0/s,
      );
      await user.find(".timeline").getByText("closes b").click();
      await waitForText(user.find(".timeline [aria-current=step]"), "closes b");
      await waitForText(user.find(".counter"), /step 13 of/);
      assert.equal(await user.find(".timeline tr[hidden]").count(), 3);
      assert.doesNotMatch(await user.find(".timeline").innerText(), /Left waiting/);
    },
  ));

test("the tabs of threads come with their dialect, and the time slice decides a race", () =>
  withPage({}, async (user) => {
    await waitForText(user.status, "-199");
    assert.equal(await user.page.getByRole("tab", { name: /Timeline|Time slices/ }).count(), 0);
    await user.field("Dialect").selectOption("threads");
    await waitForText(user.find("[role=tab][aria-selected=true]"), "Timeline");
    const racing = { lang: "threads", program: readProjectFile("tests/figures/lost-update.threads") };
    await user.follow(link({ ...racing, "time-slice": "16", view: "threads" }));
    await waitForText(user.status, "Value 1");
    await waitForText(user.find(".timeline"), "loses thread 1's update");
    await user.follow(link({ ...racing, view: "schedules" }));
    await waitForText(user.status, "Value 2");
    await waitForText(user.find(".panel-body"), "2 outcomes");
    await user.click("Time slice 16");
    await waitForText(user.status, "Value 1");
    await waitForText(user.find(".timeline"), "loses thread 1's update");
    await waitForText(user.find(".chip"), "time-slice 16");
  }));

test("the time slices say so if the entries above the program make threads too", () =>
  withPage({}, async (user) => {
    const slicesAfter = async (entry: string, outcomes: string) => {
      const program = `:let add = proc (d) let old = x in set x = -(old, -1)\n${entry}`;
      await user.follow(link({ lang: "threads", program, view: "schedules" }));
      return waitForText(user.find(".panel-body"), outcomes);
    };
    const race = "begin spawn(add); spawn(add) end";
    assert.match(await slicesAfter(`${race}\nx`, "value   12"), /entries above the program may make threads/);
    assert.doesNotMatch(await slicesAfter(race, "value   73"), /entries above/);
  }));
