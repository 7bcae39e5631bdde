// Worksheet: a form that is filled in, drawn, checked and handed in.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { closeBrowser, fileWith, inProject, link, type Reader, rho, shows, visit } from "./support.ts";

after(closeBrowser);

async function addFrame(reader: Reader, index: number, name: string, value: string, parent: string) {
  await reader.click("Add a frame");
  await reader.page.keyboard.type(parent);
  await reader.press("Tab");
  await reader.page.keyboard.type(name);
  await reader.press("Tab");
  await reader.page.keyboard.type(value);
  assert.equal(await reader.field(`Parent of frame ${index}`).inputValue(), parent);
}

test("a sheet is filled in, drawn as written, checked, downloaded, and accepted by rho check", () =>
  visit({}, async (reader) => {
    await reader.goTo("Worksheet");
    await addFrame(reader, 1, "x", "200", "r0");
    await addFrame(reader, 2, "f", "<proc (z) in r1>", "r1");
    await addFrame(reader, 3, "x", "100", "r2");
    await addFrame(reader, 4, "z", "1", "r3");
    await reader.field("The value of the run").fill("-99");
    await shows(reader.find(".picture"), /r4.*z = 1/);
    assert.equal(await reader.find('.picture .parent[data-from="4"]').getAttribute("data-to"), "3");

    await reader.click("Check");
    await shows(reader.find(".sheet-verdict"), /3 of 4 frames right.*dynamic/);
    await shows(reader.find("#at-parent-4 .remark"), "r1, and not r3");
    await shows(reader.find("#at-value .remark"), "-199");
    assert.equal(await reader.field("Parent of frame 4").getAttribute("aria-invalid"), "true");

    await reader.field("Parent of frame 4").selectOption("r1");
    await reader.field("The value of the run").fill("-199");
    await reader.field("Your name").fill("Student 7");
    await reader.click("Check");
    await shows(reader.find(".sheet-verdict"), "The sheet is right.");
    const { name, text } = await reader.downloaded(() => reader.click("Download"));
    const checked = rho(["check", "--format", "json", fileWith(name, text)]);
    assert.deepEqual([checked.status, JSON.parse(checked.out).name], [0, "Student 7"]);
  }));

test("a link's sheet has a store, and no way to the answer", () =>
  visit(
    {
      hash: link({
        worksheet: "1",
        lang: "implicit-refs",
        init: "empty",
        program: "let n = 40 in begin set n = -(n, -37); n end",
      }),
    },
    async (reader) => {
      await addFrame(reader, 1, "n", "@0", "r0");
      await reader.click("Add a location");
      await reader.page.keyboard.type("40");
      await reader.field("The value of the run").fill("40");
      await reader.click("Check");
      await shows(reader.find("#at-cell-0 .remark"), "This is not right.");
      assert.doesNotMatch(await reader.find("body").innerHTML(), /\b77\b(?![^<]*>)/);
      assert.equal(await reader.button(/step|run/i).count(), 0);
      await shows(reader.find(".picture .cell"), /@0\s*40/);

      await reader.field("Contents in row 1").fill("77");
      await reader.field("The value of the run").fill("77");
      await reader.click("Check");
      await shows(reader.find(".sheet-verdict"), "The sheet is right.");
      await reader.goTo("Run");
      await shows(reader.status, "-199");
    },
  ));

test("a sheet of version 1 opens whole", () =>
  visit({}, async (reader) => {
    const file = inProject("tests/data/worksheet-1.txt");
    await reader.open(file);
    await reader.click("Check");
    await shows(reader.find(".sheet-verdict"), "The sheet is right.");
    const { name, text } = await reader.downloaded(() => reader.click("Download"));
    assert.equal(rho(["check", "--program", file, fileWith(name, text)]).status, 0);
  }));

test("answers with their working are as right in the form as in the file", () =>
  visit({}, async (reader) => {
    const head =
      "rho worksheet 1\nlang: implicit-refs\ninit: empty\nprogram:\n  let a = 1 in begin set a = -(7, 3); a end\nframes:";
    const store = "r1 = [a=@0, because it is the first]r0\nstore:\n@0 = 7 - 3 = 4\nvalue: 4, since a = 4";
    await reader.open(fileWith("working.txt", `${head}\n${store}`));
    await reader.click("Check");
    await shows(reader.find(".sheet-verdict"), "The sheet is right.");
    assert.equal(await reader.field("The value of the run").inputValue(), "4, since a = 4");
  }));

test("frames that extend each other in a circle are drawn and marked", () =>
  visit({}, async (reader) => {
    await reader.goTo("Worksheet");
    await addFrame(reader, 1, "x", "200", "r0");
    await addFrame(reader, 2, "f", "]] what % ever", "r1");
    await addFrame(reader, 3, "x", "100", "r1");
    await reader.field("Parent of frame 1").selectOption("r3");
    await reader.find('.picture .arrow[data-from="1"][data-to="3"]').waitFor({ state: "attached" });
    await reader.click("Check");
    await shows(reader.find("#at-parent-1 .remark"), "r0, and not r3");
    await shows(reader.find("#at-frame-2 .remark"), "This cannot be read as a frame.");
  }));
