// Types: the outcome, the three tabs, the solving, and the type under the pointer.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { closeBrowser, link, type Reader, rho, shows, visit } from "./support.ts";

after(closeBrowser);

const TWO_CALLS = "proc (f : ?) proc (é : ?) -((f 3), (f é))";
const inferred = (program: string, fields = {}) => ({ hash: link({ lang: "inferred", program, ...fields }) });

/** Rests the pointer on the last place in the editor that has some text. */
async function pointAt(reader: Reader, text: string) {
  const box = await reader.editor.evaluate((editor, wanted) => {
    const [walker, range] = [document.createTreeWalker(editor, NodeFilter.SHOW_TEXT), document.createRange()];
    for (let node = walker.nextNode(); node; node = walker.nextNode()) {
      const at = node.textContent?.lastIndexOf(wanted) ?? -1;
      if (at < 0) continue;
      range.setStart(node, at);
      range.setEnd(node, at + 1);
    }
    return range.getBoundingClientRect().toJSON();
  }, text);
  await reader.page.mouse.move(box.x + box.width / 3, box.y + box.height / 2, { steps: 2 });
}

test("a type stands before its value, and a disagreement is underlined on both sides", () =>
  visit(inferred("(proc (n : ?) zero?(n) 3)"), async (reader) => {
    await shows(reader.status, /^Type bool Value #f$/);
    await reader.run("proc (n : ?) if n then -(n, 1) else 0", "ill-typed error");
    await shows(reader.find(".labels"), "if needs a bool here, so n is one");
    await shows(reader.find(".cm-lintRange-error"), /^n$/);
    await reader.write("proc (n) zero?(n)");
    await reader.click("Fix it");
    assert.equal(await reader.program(), "proc (n : int) zero?(n)");
  }));

test("the solving is stepped through by the buttons and the keys, and marks where an equation comes from", () =>
  visit(inferred(TWO_CALLS, { view: "equations" }), async (reader) => {
    await shows(reader.find(".move"), "t0 = ((int -> int) -> (int -> int))");
    await reader.click("Step through");
    await shows(reader.find(".counter"), "move 0 of 9");
    await shows(reader.field("Substitution and variables"), "empty");
    await reader.press("ArrowRight");
    await shows(reader.find(".move"), "t0 is a variable, and is not in the other side, so bind it.");
    await reader.field("Move of the solving").fill("7");
    await shows(reader.find(".move"), "Both are procedure types");
    await shows(reader.find(".giving"), /^\(f é\)$/);
    await shows(reader.find("[aria-current=step]"), "t_f = (t_é -> t4)");
    await reader.tab("picture");
    assert.equal(await reader.find(".giving").count(), 0);
    await shows(reader.find(".counter"), /^end, step 1 of/);
    await reader.tab("equations");
    await shows(reader.find(".counter"), "move 7 of 9");
    assert.doesNotMatch(await reader.find(".commentary").innerText(), /int/);
    await reader.click("Make a link");
    assert.match(
      await reader.page.getByRole("dialog").getByRole("textbox").first().inputValue(),
      /step=8&view=equations/,
    );
    await reader.press("Escape");
    await reader.follow(link({ lang: "inferred", program: TWO_CALLS, view: "equations", step: "3" }));
    await shows(reader.find(".counter"), "move 2 of 9");
  }));

test("a solving that fails ends at the move that cannot be made", () =>
  visit(inferred("proc (f : ?) (f f)", { view: "equations" }), async (reader) => {
    await shows(reader.find(".move"), /occurs inside the other side.*the program has no type/);
    await reader.field("Dialect").selectOption("varlang");
    await shows(reader.find(".move"), "does not apply to varlang");
  }));

test("a guess is judged", () =>
  visit(inferred("proc (a : ?) a", { view: "type" }), async (reader) => {
    await reader.field("Your answer").fill("int -> int");
    await reader.press("Enter");
    await shows(reader.find(".panel-body"), "only an instance");
  }));

test("the type of what is under the pointer shows, and so does that at the cursor", () =>
  visit(inferred(TWO_CALLS), async (reader) => {
    await shows(reader.status, "Type ");
    for (const [text, tip] of [
      ["é", "é : int"],
      ["f", "f : (int -> int)"],
      ["?", "? : int"],
    ] as const) {
      await pointAt(reader, text);
      await shows(reader.find(".type-tip"), tip);
    }
    await reader.editor.click();
    await reader.press("Control+Home");
    await reader.press("Control+i");
    await shows(reader.find(".type-tip"), ": ((int -> int) -> (int -> int))");
  }));

test("after a miss on a type, a button opens the equations", () =>
  visit({ hash: link({ practice: "types", seed: "4" }) }, async (reader) => {
    const [first = ""] = rho(["practice", "--topic", "types", "--seed", "4", "--format", "json"]).out.split("\n");
    await reader.field("Your answer").fill("error");
    await reader.press("Enter");
    await shows(reader.find(".verdict"), `No, it is ${JSON.parse(first).answer}.`);
    await reader.click("Open its equations");
    await shows(reader.find(".counter"), "move 0 of");
  }));
