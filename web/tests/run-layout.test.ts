// On a short laptop and on a phone, the current frame and the next thing to press are in sight.

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { after, test } from "node:test";
import type { Locator } from "playwright-core";
import { closeBrowser, inProject, LAPTOP, link, readProjectFile, waitForText, withPage } from "./support.ts";

after(closeBrowser);

const VIEWPORTS = [LAPTOP, { width: 1366, height: 650 }, { width: 390, height: 720 }, { width: 320, height: 568 }];

/** Whether points just inside the top and the bottom of an element are on the screen, and under nothing else. */
const IS_IN_SIGHT = `(element, owner = element) => {
  const { left, width, top, bottom } = element.getBoundingClientRect();
  return [top + 2, bottom - 2].every((y) => owner.contains(document.elementFromPoint(left + width / 2, y)));
}`;

async function assertInSight(locator: Locator) {
  await locator.waitFor();
  assert.ok(
    await locator.evaluate((element, code) => new Function(`return ${code}`)()(element), IS_IN_SIGHT),
    `${locator}`,
  );
}

/** Goes through every stop, and gives how many had a current frame, and those at which something is out of sight. */
const EVERY_STOP = `(async () => {
  const isInSight = ${IS_IN_SIGHT};
  const find = (selector) => document.querySelector(selector);
  const [next, result] = [find('[aria-label="Next stop"]'), { framed: 0, faults: [] }];
  while (next.ariaDisabled !== "true") {
    const [frame, waiting] = [find(".picture .current"), find(".waiting li")];
    result.framed += Number(frame !== null);
    const seen = [isInSight(next), !frame || isInSight(frame, find(".canvas")), !waiting || isInSight(waiting)];
    if (seen.includes(false)) result.faults.push(find(".counter").textContent + ": " + seen);
    await new Promise((done) => {
      new MutationObserver(done).observe(find("[role=status]"), { childList: true });
      next.click();
    });
  }
  return result;
})()`;

for (const viewport of VIEWPORTS) {
  const size = `${viewport.width}×${viewport.height}`;

  test(`at each stop of each figure, the frame, what waits and Next are in sight at ${size}`, () =>
    withPage({ viewport }, async (user) => {
      for (const file of readdirSync(inProject("tests/figures"))) {
        const program = readProjectFile(`tests/figures/${file}`);
        await user.follow(link({ lang: file.split(".")[1] ?? "", program, step: "1" }));
        await waitForText(user.find(".counter"), /^step 1 of/);
        await user.find(".stage:not(.stale)").waitFor();
        const { framed, faults }: { framed: number; faults: string[] } = await user.page.evaluate(EVERY_STOP);
        assert.ok(framed > 0, file);
        assert.deepEqual(faults, [], file);
      }
    }));

  test(`Step through, Fix it, Go on and Stop are in sight at ${size}`, () =>
    withPage({ viewport }, async (user) => {
      await waitForText(user.status, "-199");
      for (const each of [user.status, user.button("Step through"), user.button("More")]) await assertInSight(each);
      const words = await user.find("nav button").evaluateAll((all) =>
        all.map((each) => {
          const range = document.createRange();
          range.selectNodeContents(each);
          return range.getBoundingClientRect().toJSON();
        }),
      );
      assert.ok(words.length === 4 && words.slice(1).every((word, at) => word.left - words[at].right >= 10));
      await user.write("let a = 5\nlet f = proc (a, b) a + b\nin f(a, 2)");
      await assertInSight(user.button("Fix it"));
      const type = await user.editor.evaluate((editor) => Number.parseFloat(getComputedStyle(editor).fontSize));
      assert.ok(viewport.width > 700 || type >= 16, "iOS zooms in on smaller type");
      await user.openFromList("13. ");
      await waitForText(user.status, "Value");
      for (const each of [user.status, user.button("Go on")]) await assertInSight(each);
      await user.write("letrec f(n) = (f n) in (f 0)");
      await user.click("Step through");
      for (const each of [user.button("Stop"), user.button("Next stop")]) await assertInSight(each);
    }));
}

test("on a phone, Go on stays in its place, and the timeline shows its current row", () =>
  withPage({ viewport: VIEWPORTS[3] }, async (user) => {
    await user.openFromList("18. ");
    const places = new Set();
    for (let part = 1; part < 6; part++) {
      await user.click("Go on");
      await waitForText(user.status, /Value|error/);
      places.add(Math.round((await user.button("Go on").boundingBox())?.y ?? 0));
    }
    assert.equal(places.size, 1);
    await user.click("Step through");
    await waitForText(user.find(".counter"), /^step 1 /);
    await user.click("Last stop");
    await waitForText(user.status, "deadlock");
    await user.page.waitForTimeout(100);
    await assertInSight(user.find(".timeline [aria-current] .event"));
  }));

test("no style of the page reaches into the picture", () =>
  withPage(
    { hash: link({ program: readProjectFile("tests/figures/two-closures.proc"), step: "15" }) },
    async (user) => {
      await user.find(".picture .lit").first().waitFor({ state: "attached" });
      const outlines = await user
        .find(".picture *")
        .evaluateAll((all) => all.map((each) => getComputedStyle(each).outlineStyle));
      assert.deepEqual([...new Set(outlines)], ["none"]);
    },
  ));

test("on a phone, a button lists all that waits, and Edit brings the toolbar back", () =>
  withPage(
    { viewport: VIEWPORTS[2], hash: link({ program: readProjectFile("tests/figures/double.letrec"), step: "30" }) },
    async (user) => {
      await user.click("All 5");
      assert.equal(await user.page.getByRole("dialog").getByRole("listitem").count(), 5);
      await user.choose("Close");
      await user.click("Edit");
      await assertInSight(user.button("Settings"));
    },
  ));

test("one long definition is wrapped, and does not make a lesson's program small", () =>
  withPage({}, async (user) => {
    await user.openFromList("13. ");
    await waitForText(user.editor, ":let swap");
    const type = await user.editor.evaluate((editor) => Number.parseFloat(getComputedStyle(editor).fontSize));
    assert.ok(type >= 16, `${type}px`);
  }));
