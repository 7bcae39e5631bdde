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
    await waitForText(user.find("#at-frame-2 .remark"), "This cannot be read as a frame.");
  }));
