// The built page in Chromium, opened from a file, and the terminal's rho to compare it with.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { type BrowserContextOptions, chromium, type Locator, type Page } from "playwright-core";

export const PAGE = new URL("../dist/rho.html", import.meta.url).href;
export const LAPTOP = { width: 1280, height: 720 };
export const PHONE = { width: 390, height: 800 };

export const inProject = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
export const readProjectFile = (path: string) => readFileSync(inProject(path), "utf8");

/** A program that a variable of the environment names, or else the first of some names on the path. */
export function findProgram(variable: string, ...names: string[]): string {
  const candidates = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => names.map((name) => join(folder, name)));
  return (
    process.env[variable] ?? candidates.find(existsSync) ?? assert.fail(`Install ${names[0]}, or set ${variable}.`)
  );
}

export function launch() {
  const args = ["--disable-background-networking", "--disable-component-update", "--disable-sync"];
  return chromium.launch({ executablePath: findProgram("CHROMIUM", "chromium", "google-chrome"), args });
}

/** What the terminal's rho prints, with its reports after its output. */
export function rho(args: string[], input = "") {
  const binary = process.env.RHO ?? inProject("target/debug/rho");
  const { stdout, stderr, status, error } = spawnSync(binary, args, {
    input,
    encoding: "utf8",
    env: { COLUMNS: "80" },
  });
  assert.ifError(error);
  return { out: stdout, err: stderr, status };
}

const scratch = mkdtempSync(join(tmpdir(), "rho-web-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

export function tempFile(name: string, contents: string | Buffer) {
  writeFileSync(join(scratch, name), contents);
  return join(scratch, name);
}

export const link = (fields: Record<string, string>) => `#${new URLSearchParams(fields)}`;

/** Waits until the text of an element is as wanted. */
export async function waitForText(element: Locator, wanted: string | RegExp, timeout = 20_000) {
  const fits = (text: string) => (typeof wanted === "string" ? text.includes(wanted) : wanted.test(text));
  for (const end = Date.now() + timeout; ; await element.page().waitForTimeout(15)) {
    const text = (await element.allTextContents()).join("\n");
    if (fits(text)) return text;
    assert.ok(Date.now() < end, `expected ${wanted}, and found: ${text.slice(-2000)}`);
  }
}

/** A user of the page. */
export class User {
  constructor(readonly page: Page) {}

  get status() {
    return this.page.getByRole("status");
  }

  get editor() {
    return this.page.getByLabel("Program");
  }

  get sessionLog() {
    return this.page.getByRole("log", { name: "Session" });
  }

  find = (selector: string) => this.page.locator(selector);
  field = (name: string) => this.page.getByLabel(name, { exact: true });
  button = (name: string | RegExp) => this.page.getByRole("main").getByRole("button", { name, exact: true });
  click = (name: string | RegExp) => this.button(name).click();
  press = (key: string) => this.page.keyboard.press(key);
  goTo = (screen: string) => this.page.getByRole("navigation").getByRole("button", { name: screen }).click();

  /** Selects a tab by its title, in the row or else under More. */
  async tab(name: string) {
    const tab = this.page.getByRole("tab", { name, exact: true });
    if (await tab.isVisible()) return tab.click();
    await this.click("More");
    await this.page.getByRole("dialog").getByText(name, { exact: true }).click();
  }

  /** Opens a lesson, a draft or an example. */
  async openFromList(name: string | RegExp) {
    await this.click("Lessons, drafts and examples");
    await this.choose(name);
  }

  /** Presses a button of the dialog that is open. */
  choose = (name: string | RegExp) => this.page.getByRole("dialog").getByRole("button", { name }).first().click();

  /** Follows a link in the page that is already open. */
  follow = (hash: string) => this.page.goto(PAGE + hash);

  program() {
    return this.editor.evaluate((editor) => [...editor.children].map((line) => line.textContent).join("\n"));
  }

  /** Puts a text in the place of the editor's, key by key or as a paste. */
  async write(text: string, how: "type" | "insertText" = "insertText") {
    await this.editor.click();
    await this.press("Control+a");
    await this.page.keyboard[how](text);
  }

  /** As from the clipboard, which a test cannot fill. */
  async paste(text: string) {
    await this.editor.click();
    await this.press("Control+a");
    await this.editor.evaluate((editor, pasted) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", pasted);
      editor.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
    }, text);
  }

  async run(text: string, outcome: string | RegExp) {
    await this.write(text);
    await this.click("Run");
    await waitForText(this.status, outcome, 120_000);
  }

  async enter(...entries: string[]) {
    for (const entry of entries) {
      await this.field("Entry").focus();
      await this.page.keyboard.insertText(entry);
      await this.press("Enter");
    }
  }

  async downloaded(action: () => Promise<unknown>) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), action()]);
    return { name: download.suggestedFilename(), text: readFileSync(await download.path(), "utf8") };
  }

  async choosing(path: string, action: () => Promise<unknown>) {
    const [chooser] = await Promise.all([this.page.waitForEvent("filechooser"), action()]);
    await chooser.setFiles(path);
  }

  /** Presses a button of the header, which on a phone is in its menu. */
  async pressInHeader(name: string) {
    if (await this.field("Menu").isVisible()) await this.field("Menu").click();
    await this.page.getByRole("button", { name, exact: true }).click();
  }

  open = (path: string) => this.choosing(path, () => this.pressInHeader("Open a file"));
}

export type PageOptions = BrowserContextOptions & { hash?: string; initScript?: string };
let browser: ReturnType<typeof launch> | undefined;
export const closeBrowser = async () => (await browser)?.close();

/** Opens the page with empty storage. It fails if the page throws, raises an alert or makes a request. */
export async function withPage(
  { hash = "", initScript, ...options }: PageOptions,
  act: (user: User) => Promise<unknown>,
) {
  browser ??= launch();
  const context = await (await browser).newContext({ viewport: LAPTOP, ...options });
  const errors: string[] = [];
  context.on("weberror", (error) => errors.push(String(error.error())));
  context.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  context.on(
    "request",
    (request) => /^(blob|data):/.test(request.url()) || request.url() === PAGE || errors.push(request.url()),
  );
  context.on("dialog", (dialog) => {
    if (dialog.type() !== "confirm") errors.push(dialog.message());
    return dialog.accept();
  });
  if (initScript) await context.addInitScript(initScript);
  try {
    const page = await context.newPage();
    await page.goto(PAGE + hash);
    await page.getByRole("navigation").waitFor();
    await act(new User(page));
    assert.deepEqual(errors, []);
  } finally {
    await context.close();
  }
}

/** A script that takes suspension away from the page and from its workers, as Safari lacks it. */
export const WITHOUT_SUSPENDING = `
  const removal = "delete WebAssembly.Suspending; delete WebAssembly.promising;";
  eval(removal);
  globalThis.Blob = class extends Blob {
    constructor(parts, options) {
      super(options?.type === "text/javascript" ? [removal, ...parts] : parts, options);
    }
  };`;
