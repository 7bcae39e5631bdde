// Types: the outcome, the three tabs, the solving, and the type under the pointer.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { closeBrowser, link, rho, type User, waitForText, withPage } from "./support.ts";

after(closeBrowser);

const TWO_CALLS = "proc (f : ?) proc (é : ?) -((f 3), (f é))";
const inferred = (program: string, fields = {}) => ({ hash: link({ lang: "inferred", program, ...fields }) });

/** Rests the pointer on the last place in the editor that has some text. */
async function pointAt(user: User, text: string) {
  const box = await user.editor.evaluate((editor, wanted) => {
    const [walker, range] = [document.createTreeWalker(editor, NodeFilter.SHOW_TEXT), document.createRange()];
    for (let node = walker.nextNode(); node; node = walker.nextNode()) {
      const at = node.textContent?.lastIndexOf(wanted) ?? -1;
      if (at < 0) continue;
      range.setStart(node, at);
      range.setEnd(node, at + 1);
    }
    return range.getBoundingClientRect().toJSON();
  }, text);
  await user.page.mouse.move(box.x + box.width / 3, box.y + box.height / 2, { steps: 2 });
}

test("a type stands before its value, and a disagreement is underlined on both sides", () =>
  withPage(inferred("(proc (n : ?) zero?(n) 3)"), async (user) => {
    await waitForText(user.status, /^Type bool Value #f$/);
    await user.run("proc (n : ?) if n then -(n, 1) else 0", "ill-typed error");
    await waitForText(user.find(".labels"), "if needs a bool here, so n is one");
    await waitForText(user.find(".cm-lintRange-error"), /^n$/);
    await user.write("proc (n) zero?(n)");
    await user.click("Fix it");
    assert.equal(await user.program(), "proc (n : int) zero?(n)");
  }));

test("the solving is stepped through by the buttons and the keys, and marks where an equation comes from", () =>
  withPage(inferred(TWO_CALLS, { view: "equations" }), async (user) => {
    await waitForText(user.find(".move"), "t0 = ((int -> int) -> (int -> int))");
    await user.click("Step through");
    await waitForText(user.find(".counter"), "move 0 of 9");
    await waitForText(user.field("Substitution and variables"), "empty");
    await user.press("ArrowRight");
    await waitForText(user.find(".move"), "t0 is a variable, and is not in the other side, so bind it.");
    await user.field("Move of the solving").fill("7");
    await waitForText(user.find(".move"), "Both are procedure types");
    await waitForText(user.find(".equation-source"), /^\(f é\)$/);
    await waitForText(user.find("[aria-current=step]"), "t_f = (t_é -> t4)");
    await user.tab("Picture");
    assert.equal(await user.find(".equation-source").count(), 0);
    await waitForText(user.find(".counter"), /^end, step 1 of/);
    await user.tab("Equations");
    await waitForText(user.find(".counter"), "move 7 of 9");
    assert.doesNotMatch(await user.find(".commentary").innerText(), /int/);
    await user.click("Make a link");
    assert.match(
      await user.page.getByRole("dialog").getByRole("textbox").first().inputValue(),
      /step=8&view=equations/,
    );
    await user.press("Escape");
    await user.follow(link({ lang: "inferred", program: TWO_CALLS, view: "equations", step: "3" }));
    await waitForText(user.find(".counter"), "move 2 of 9");
  }));

test("the equations that a split makes are listed under their own, as they arise", () =>
  withPage(inferred(TWO_CALLS, { view: "equations", step: "7" }), async (user) => {
    const labels = async () =>
      (await user.page.getByRole("group", { name: "Equations" }).locator("li > :first-child").allTextContents()).join(
        " ",
      );
    await waitForText(user.find(".counter"), "move 6 of 9");
    await waitForText(user.find("[aria-current=step]"), /^6/);
    assert.equal(await labels(), "1 2 3 4 5 6 7");
    for (const current of [/^7t_f = /, /^7\.1int = t_é$/, /^7\.2int = int$/]) {
      await user.click("Next stop");
      await waitForText(user.find("[aria-current=step]"), current);
      assert.equal(await labels(), "1 2 3 4 5 6 7 7.1 7.2");
    }

    const nested = "(proc (f : ((int -> int) -> bool)) 1 proc (g : (int -> int)) zero?(1))";
    await user.follow(link({ lang: "inferred", program: nested, view: "equations" }));
    await waitForText(user.page.getByRole("group", { name: "Equations" }), "5.4");
    assert.ok((await labels()).startsWith("1 2 3 3.1 3.2 4 5 5.1 5.3 5.4 5.2"));
  }));

/** Notes whether the outcome is ever to be seen. */
const WATCH_OUTCOME = `new MutationObserver(() => {
  const status = document.querySelector("[role=status]");
  if (status?.checkVisibility() && status.textContent.includes("int")) globalThis.wasOutcomeSeen = true;
}).observe(document, { subtree: true, childList: true, attributes: true });`;

test("a reload goes on at the same move, and the outcome is not seen meanwhile", () =>
  withPage({ ...inferred(TWO_CALLS, { view: "equations" }), initScript: WATCH_OUTCOME }, async (user) => {
    await user.write(`${TWO_CALLS} `);
    await user.click("Step through");
    await waitForText(user.find(".counter"), "move 0 of 9");
    await user.press("ArrowRight");
    await waitForText(user.find(".counter"), "move 1 of 9");
    await user.page.reload();
    await waitForText(user.find(".counter"), "move 1 of 9");
    await waitForText(user.find("[role=status]"), "int");
    assert.equal(await user.page.evaluate("globalThis.wasOutcomeSeen"), undefined);
    await user.click("Last stop");
    await user.page.waitForFunction("globalThis.wasOutcomeSeen");
  }));

test("on a phone the move comes first, and scrolls with the lists", () =>
  withPage(
    { ...inferred(TWO_CALLS, { view: "equations", step: "9" }), viewport: { width: 320, height: 568 } },
    async (user) => {
      await waitForText(user.find(".move"), "7.1");
      const scrolling = await user
        .find(".panel-body")
        .evaluate((body) =>
          [body, ...body.querySelectorAll("*")]
            .filter((each) => each.scrollHeight > each.clientHeight && getComputedStyle(each).overflowY !== "visible")
            .map((each) => [each === body, each.scrollTop]),
        );
      assert.deepEqual(scrolling, [[true, 0]]);
    },
  ));

test("a solving that fails ends at the move that cannot be made", () =>
  withPage(inferred("proc (f : ?) (f f)", { view: "equations" }), async (user) => {
    await waitForText(user.find(".move"), /occurs inside the other side.*the program has no type/);
    await user.follow(link({ lang: "varlang", program: "1", view: "equations" }));
    await waitForText(user.find(".move"), "does not apply to varlang");
  }));

test("a guess is judged", () =>
  withPage(inferred("proc (a : ?) a", { view: "type" }), async (user) => {
    await user.field("Your answer").fill("int -> int");
    await user.press("Enter");
    await waitForText(user.find(".panel-body"), "only an instance");
  }));

test("the type of what is under the pointer shows, and so does that at the cursor", () =>
  withPage(inferred(TWO_CALLS), async (user) => {
    await waitForText(user.status, "Type ");
    for (const [text, tip] of [
      ["é", "é : int"],
      ["f", "f : (int -> int)"],
      ["?", "? : int"],
    ] as const) {
      await pointAt(user, text);
      await waitForText(user.find(".type-tip"), tip);
    }
    await user.editor.click();
    await user.press("Control+Home");
    await user.press("Control+i");
    await waitForText(user.find(".type-tip"), ": ((int -> int) -> (int -> int))");
  }));

test("after a miss on a type, a button opens the equations", () =>
  withPage({ hash: link({ practice: "types", seed: "4" }) }, async (user) => {
    const [first = ""] = rho(["practice", "--topic", "types", "--seed", "4", "--format", "json"]).out.split("\n");
    await user.field("Your answer").fill("error");
    await user.press("Enter");
    await waitForText(user.find(".verdict"), `No, it is ${JSON.parse(first).answer}.`);
    await user.click("Open its equations");
    await waitForText(user.find(".counter"), "move 0 of");
  }));
