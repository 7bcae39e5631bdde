// Worksheet: a form that is filled in, drawn, checked and handed in.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { closeBrowser, inProject, link, rho, tempFile, type User, waitForText, withPage } from "./support.ts";

after(closeBrowser);

async function addFrame(user: User, index: number, name: string, value: string, parent: string) {
  await user.click("Add a frame");
  await user.page.keyboard.type(parent);
  await user.press("Tab");
  await user.page.keyboard.type(name);
  await user.press("Tab");
  await user.page.keyboard.type(value);
  assert.equal(await user.field(`Parent of frame ${index}`).inputValue(), parent);
}

test("a sheet is filled in, drawn as written, checked, downloaded, and accepted by rho check", () =>
  withPage({}, async (user) => {
    await user.goTo("Worksheet");
    await addFrame(user, 1, "x", "200", "r0");
    await addFrame(user, 2, "f", "<proc (z) in r1>", "r1");
    await addFrame(user, 3, "x", "100", "r2");
    await addFrame(user, 4, "z", "1", "r3");
    await user.field("The value of the run").fill("-99");
    await waitForText(user.find(".picture"), /r4.*z = 1/);
    assert.equal(await user.find('.picture .parent[data-from="4"]').getAttribute("data-to"), "3");

    await user.click("Check");
    await waitForText(user.find(".sheet-verdict"), /3 of 4 frames right.*dynamic/);
    await waitForText(user.find("#at-parent-4 .remark"), "r1, and not r3");
    await waitForText(user.find("#at-value .remark"), "-199");
    assert.equal(await user.field("Parent of frame 4").getAttribute("aria-invalid"), "true");

    await user.field("Parent of frame 4").selectOption("r1");
    await user.field("The value of the run").fill("-199");
    await user.field("Your name").fill("Student 7");
    await user.click("Check");
    await waitForText(user.find(".sheet-verdict"), "The sheet is right.");
    const { name, text } = await user.downloaded(() => user.click("Download"));
    const checked = rho(["check", "--format", "json", tempFile(name, text)]);
    assert.deepEqual([checked.status, JSON.parse(checked.out).name], [0, "Student 7"]);
  }));

test("a link's sheet has a store, and no way to the answer", () =>
  withPage(
    {
      hash: link({
        worksheet: "1",
        lang: "implicit-refs",
        init: "empty",
        program: "let n = 40 in begin set n = -(n, -37); n end",
      }),
    },
    async (user) => {
      await addFrame(user, 1, "n", "@0", "r0");
      await user.click("Add a location");
      await user.page.keyboard.type("40");
      await user.field("The value of the run").fill("40");
      await user.click("Check");
      await waitForText(user.find("#at-cell-0 .remark"), "This is not right.");
      assert.doesNotMatch(await user.find("body").innerHTML(), /\b77\b(?![^<]*>)/);
      assert.equal(await user.button(/step|run/i).count(), 0);
      await waitForText(user.find(".picture .cell"), /@0\s*40/);

      await user.field("Contents in row 1").fill("77");
      await user.field("The value of the run").fill("77");
      await user.click("Check");
      await waitForText(user.find(".sheet-verdict"), "The sheet is right.");
      await user.goTo("Run");
      await waitForText(user.status, "-199");
    },
  ));

test("a sheet of version 1 opens whole", () =>
  withPage({}, async (user) => {
    const file = inProject("tests/data/worksheet-1.txt");
    await user.open(file);
    await user.click("Check");
    await waitForText(user.find(".sheet-verdict"), "The sheet is right.");
    const { name, text } = await user.downloaded(() => user.click("Download"));
    assert.equal(rho(["check", "--program", file, tempFile(name, text)]).status, 0);
  }));

test("answers with their working are as right in the form as in the file", () =>
  withPage({}, async (user) => {
    const head =
      "rho worksheet 1\nlang: implicit-refs\ninit: empty\nprogram:\n  let a = 1 in begin set a = -(7, 3); a end\nframes:";
    const store = "r1 = [a=@0, because it is the first]r0\nstore:\n@0 = 7 - 3 = 4\nvalue: 4, since a = 4";
    await user.open(tempFile("working.txt", `${head}\n${store}`));
    await user.click("Check");
    await waitForText(user.find(".sheet-verdict"), "The sheet is right.");
    assert.equal(await user.field("The value of the run").inputValue(), "4, since a = 4");
  }));

test("frames that extend each other in a circle are drawn and marked", () =>
  withPage({}, async (user) => {
    await user.goTo("Worksheet");
    await addFrame(user, 1, "x", "200", "r0");
    await addFrame(user, 2, "f", "]] what % ever", "r1");
    await addFrame(user, 3, "x", "100", "r1");
    await user.field("Parent of frame 1").selectOption("r3");
    await user.find('.picture .arrow[data-from="1"][data-to="3"]').waitFor({ state: "attached" });
    await user.click("Check");
    await waitForText(user.find("#at-parent-1 .remark"), "r0, and not r3");
    await waitForText(user.find("#at-binding-2-0 .remark"), "This cannot be read as one value.");
  }));

const CLOSURE = "let a = 2 in let f = proc (z) -(z, a) in (f 9)";
const closureSheet = { hash: link({ worksheet: "1", lang: "proc", program: CLOSURE }) };

async function fillInClosureSheet(user: User) {
  await addFrame(user, 1, "a", "2", "r0");
  await addFrame(user, 2, "f", "<proc (z) in r1>", "r1");
  await addFrame(user, 3, "z", "9", "r1");
  await user.field("The value of the run").fill("7");
}

/** Checks the sheet, and gives the labels of the fields that are marked. */
async function markedFields(user: User) {
  await user.click("Check");
  await user.find(".sheet-verdict .verdict").waitFor();
  return user.find("[aria-invalid]").evaluateAll((fields) => fields.map((field) => field.ariaLabel));
}

for (const isSet of [true, false]) {
  test(`a slip is marked on its own field, with the answers ${isSet ? "hidden" : "shown"}`, () =>
    withPage(isSet ? closureSheet : { hash: link({ lang: "proc", program: CLOSURE }) }, async (user) => {
      if (!isSet) {
        await waitForText(user.status, "7");
        await user.goTo("Worksheet");
      }
      await fillInClosureSheet(user);
      for (const [label, wrong, remark] of [
        ["Value 1 of frame 2", "<proc (z) in r1", /^This cannot be read, since a < has no >/],
        ["Value 1 of frame 1", "2, 3", /^This cannot be read as one value/],
        ["Name 1 of frame 3", "y", isSet ? /^The run makes no frame with this name at this place/ : /it binds z/],
        ["Name 1 of frame 3", "", isSet ? /^The run makes no frame with this name at this place/ : /it binds z/],
        ["Name 1 of frame 1", "let a", /^This cannot be read as a name/],
        ["Name of frame 3", "the call", /^This cannot be read as the name of a frame/],
        ["Name of frame 3", "r2", /r2 is taken/],
      ] as const) {
        const right = await user.field(label).inputValue();
        await user.field(label).fill(wrong);
        assert.deepEqual(await markedFields(user), [label], wrong);
        await waitForText(user.find(".remark"), remark);
        await user.field(label).fill(right);
      }
      assert.deepEqual(await markedFields(user), []);
    }));
}

test("with hidden answers, a frame too many looks like a frame with a wrong name", () =>
  withPage(closureSheet, async (user) => {
    for (const index of [1, 2, 3, 4, 5]) await addFrame(user, index, "q", String(index), "r0");
    assert.equal((await markedFields(user)).filter((label) => label?.startsWith("Name 1 of")).length, 5);
    assert.equal(new Set(await user.find(".frame-card .remark").allTextContents()).size, 1);
  }));

test("a wrong location is marked apart from its contents", () =>
  withPage(
    { hash: link({ worksheet: "1", lang: "explicit-refs", init: "empty", program: "deref(newref(4))" }) },
    async (user) => {
      await user.click("Add a location");
      await user.page.keyboard.type("4");
      await user.field("The value of the run").fill("4");
      await user.field("Location in row 1").fill("first");
      assert.deepEqual(await markedFields(user), ["Location in row 1"]);
    },
  ));

test("parents and closures follow a frame that is renamed, and no other", () =>
  withPage(closureSheet, async (user) => {
    await fillInClosureSheet(user);
    await user.field("Value 1 of frame 2").fill("<proc (z) -(z, a), ρ₁>");
    await addFrame(user, 4, "g", "(procedure z «-(z, r1)» r1)", "r2");
    await addFrame(user, 5, "h", "<proc (z) in r9>", "r3");
    const rename = async (frame: number, name: string) => {
      await user.field(`Name of frame ${frame}`).click();
      await user.press("Control+a");
      await user.press("Backspace");
      await user.page.keyboard.type(name);
      await user.press("Tab");
    };
    const values = (what: string, frames: number[]) =>
      Promise.all(frames.map((frame) => user.field(`${what} of frame ${frame}`).inputValue()));

    // On its way, the name is that of another frame, or of none, or what a closure names by mistake.
    for (const name of ["r25", "r90", "outer"]) {
      await rename(1, name);
      assert.deepEqual(await values("Parent", [2, 3, 4, 5]), [name, name, "r2", "r3"]);
      assert.deepEqual(await values("Value 1", [2, 4, 5]), [
        `<proc (z) -(z, a), ${name}>`,
        `(procedure z «-(z, r1)» ${name})`,
        "<proc (z) in r9>",
      ]);
    }

    await rename(2, "r3");
    assert.deepEqual(await values("Parent", [4, 5]), ["r2", "r3"]);
    await rename(3, "r2");
    assert.deepEqual(await values("Parent", [4, 5]), ["r3", "r2"]);
    await user.page.reload();
    assert.deepEqual(await values("Parent", [2, 3, 4, 5]), ["outer", "outer", "r3", "r2"]);
  }));

test("a frame that is filled in is removed only if the user says so", () =>
  withPage(closureSheet, async (user) => {
    await addFrame(user, 1, "a", "2", "r0");
    await user.click("Remove frame 1");
    await user.choose("Cancel");
    assert.equal(await user.field("Value 1 of frame 1").inputValue(), "2");
    await user.click("Remove frame 1");
    await user.choose("Remove");
    await user.field("Frame 1").waitFor({ state: "detached" });
  }));
