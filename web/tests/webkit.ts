// WebKitGTK's MiniBrowser on a display of its own, driven by W3C WebDriver.

import assert from "node:assert/strict";
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { findProgram } from "./support.ts";

export const Key = { enter: "\ue007", home: "\ue011", right: "\ue014" };

const PATIENCE_MS = 60_000;
/** Safari has given its workers about this much, where Linux gives megabytes. */
const STACK_BYTES = 450 * 1024;

/** Tries until it no longer throws. */
async function eventually<T>(attempt: () => Promise<T>): Promise<T> {
  for (const end = Date.now() + PATIENCE_MS; ; await sleep(50)) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > end) throw error;
    }
  }
}

async function request<Reply>(method: string, url: string, body?: object): Promise<Reply> {
  const response = await fetch(url, { method, body: JSON.stringify(body), signal: AbortSignal.timeout(PATIENCE_MS) });
  const { value } = await response.json();
  assert.ok(response.ok, `${url}: ${JSON.stringify(value)}`);
  return value;
}

class WebKit {
  constructor(private session: string) {}

  private post = <Reply>(path: string, body: object = {}) => request<Reply>("POST", `${this.session}/${path}`, body);

  /** `script` is the body of a function, which gets `args` as its `arguments`. */
  evaluate = <Reply>(script: string, ...args: unknown[]) => this.post<Reply>("execute/sync", { script, args });

  open = (url: string) => this.post("url", { url });

  private async clickFirst(using: string, value: string) {
    const [element] = await this.post<Record<string, string>[]>("elements", { using, value });
    if (element) await this.post(`element/${Object.values(element)[0]}/click`);
    return element !== undefined;
  }

  click = (selector: string) =>
    eventually(async () => assert.ok(await this.clickFirst("css selector", selector), `there is no ${selector}`));

  /** A button that is hidden cannot be clicked, which is no failure here. */
  pressIfShown = (label: string) => this.clickFirst("xpath", `//button[normalize-space()="${label}"]`).catch(() => {});

  type(keys: string) {
    const actions = [...keys].flatMap((value) => ["keyDown", "keyUp"].map((type) => ({ type, value })));
    return this.post("actions", { actions: [{ type: "key", id: "keyboard", actions }] });
  }

  waitForText(selector: string, wanted: RegExp, meanwhile?: () => Promise<unknown>) {
    const script = "return [...document.querySelectorAll(arguments[0])].map((each) => each.textContent).join('\\n')";
    return eventually(async () => {
      await meanwhile?.();
      assert.match(await this.evaluate<string>(script, selector), wanted);
    });
  }
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

/** Xvfb chooses a free display, and writes its number when it is ready. */
async function displayOf(xvfb: ChildProcess) {
  const [number] = await once(xvfb.stdout ?? assert.fail(), "data", { signal: AbortSignal.timeout(PATIENCE_MS) });
  return `:${Number(String(number))}`;
}

export async function withWebKit(act: (browser: WebKit) => Promise<unknown>) {
  const driverProgram = findProgram("WEBKIT_DRIVER", "WebKitWebDriver");
  const xvfb = spawn(findProgram("XVFB", "Xvfb"), ["-displayfd", "1", "-nolisten", "tcp"], {
    stdio: ["ignore", "pipe", "ignore"],
  });
  let driver: ChildProcess | undefined;
  try {
    const [port, DISPLAY] = [await freePort(), await displayOf(xvfb)];
    const env = { ...process.env, DISPLAY, GDK_BACKEND: "x11", JSC_maxPerThreadStackUsage: String(STACK_BYTES) };
    driver = spawn(driverProgram, [`--port=${port}`, "--host=127.0.0.1"], { env, stdio: "ignore" });
    const address = `http://127.0.0.1:${port}`;
    await eventually(() => request("GET", `${address}/status`));
    const { sessionId } = await request<{ sessionId: string }>("POST", `${address}/session`, { capabilities: {} });
    const session = `${address}/session/${sessionId}`;
    try {
      await act(new WebKit(session));
    } finally {
      await request("DELETE", session).catch(() => {});
    }
  } finally {
    // The browser ends with its display.
    driver?.kill();
    xvfb.kill();
  }
}
