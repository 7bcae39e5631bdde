// The page in a sandboxed frame, as a course system shows it.

import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { after, test } from "node:test";
import { inProject, LAPTOP, launch, link, readProjectFile, tempFile, waitForText } from "./support.ts";

const browser = await launch();
const server = createServer(({ url = "" }, response) => {
  const sandbox = new URLSearchParams(url.split("?")[1]).get("sandbox");
  const course = `<!DOCTYPE html><link rel="icon" href="data:,"><body style="margin: 0">
    <iframe sandbox="${sandbox}" src="/rho.html#practice=let&seed=1" style="border: 0; width: 100vw; height: 98vh"></iframe>`;
  response.setHeader("Content-Type", "text/html; charset=utf-8");
  response.end(url === "/rho.html" ? readProjectFile("web/dist/rho.html") : course);
}).listen(0, "127.0.0.1");
await once(server, "listening");
const site = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

after(async () => {
  await browser.close();
  server.close();
});

const WITHOUT_HISTORY = `History.prototype.pushState = History.prototype.replaceState = () => {
  throw new DOMException("no", "SecurityError") }`;

const FRAMES = [
  { sandbox: "allow-scripts", hasHistory: true },
  { sandbox: "allow-scripts", hasHistory: false },
  { sandbox: "allow-scripts allow-same-origin allow-forms allow-downloads allow-popups", hasHistory: true },
];

for (const { sandbox, hasHistory } of FRAMES) {
  test(`all screens, links and files work with ${sandbox}${hasHistory ? "" : ", and no history"}`, async () => {
    const context = await browser.newContext({ viewport: LAPTOP });
    const errors: string[] = [];
    context.on("weberror", (error) => errors.push(String(error.error())));
    if (!hasHistory) await context.addInitScript(WITHOUT_HISTORY);
    const page = await context.newPage();
    await page.goto(`${site}/course?${new URLSearchParams({ sandbox })}`);
    const frame = page.frames()[1] ?? assert.fail("there is no frame");
    const click = (name: string | RegExp, within = "main") =>
      frame.locator(within).getByRole("button", { name, exact: true }).click();
    const shows = (selector: string, text: string | RegExp) => waitForText(frame.locator(selector), text);
    const follow = (hash: string) => frame.evaluate(`location.hash = ${JSON.stringify(hash)}`);
    const type = async (label: string, keys: string) => {
      await frame.getByLabel(label, { exact: true }).click();
      await page.keyboard.type(keys);
    };
    const choosing = async (path: string, action: () => Promise<unknown>) => {
      const [chooser] = await Promise.all([page.waitForEvent("filechooser"), action()]);
      await chooser.setFiles(path);
    };

    await type("Your answer", "123456\n");
    await shows(".verdict", "No,");
    await click("closures");
    await shows(".topics [aria-current]", "closures");
    await follow("#practice=let&seed=1");
    await shows(".verdict", "You wrote 123456");
    const canStore = sandbox.includes("allow-same-origin");
    assert.equal((await frame.locator(".notices").innerText()).includes("will not store your work"), !canStore);

    await click("Prompt", "nav");
    await choosing(tempFile("defs.txt", ":let k = 6"), () => type("Entry", ":load\n"));
    await shows(".session-log", "k=6");
    const arrival = sandbox.includes("allow-downloads") && page.waitForEvent("download");
    await click("Download");
    if (arrival) assert.equal((await arrival).suggestedFilename(), "session.txt");
    await shows(".notices", "If session.txt has not arrived");
    await click("Show its text", ".notices");
    assert.match(await frame.getByLabel("The file's text").inputValue(), /^rho transcript 1\n.*:let k = 6\n/s);
    await page.keyboard.press("Escape");
    await click("Delete this session");
    await click("Delete", "dialog");
    await shows(".session-log", /^$/);

    await choosing(inProject("tests/data/worksheet-1.txt"), () => click("Open a file", "header"));
    await click("Check");
    await shows(".sheet-verdict", "The sheet is right.");
    await click("Delete this sheet");
    await click("Delete", "dialog");
    await shows(".task", "let x = 200");

    await follow(link({ program: "-(50, 8)" }));
    await shows("[role=status]", "Value 42");
    await follow("#lang=varlang&program=(+ 1 2)");
    await click("Open it with + as the sign", ".notices");
    await shows("[role=status]", "Value 3");
    assert.deepEqual(errors, []);
    await context.close();
  });
}
