// Stopping work that may take long.

import type { CoreClient } from "../core/client.ts";
import { button, h } from "./dom.ts";
import { icon } from "./icons.ts";
import { count } from "./text.ts";

/** A button to stop a core, with the calls that it has made. It appears once the wait can be felt. */
export class StopButton {
  private progress = h("span", { class: "t-dim" });
  private button: HTMLButtonElement;
  private pendingCount = 0;
  readonly element: HTMLElement;

  constructor(
    core: Pick<CoreClient, "stop" | "onProgress">,
    private nextFocus: () => HTMLElement | null,
  ) {
    const stop = () => {
      core.stop();
      // What is typed while the run ends is not to be lost on this button.
      nextFocus()?.focus();
    };
    this.button = button([icon("stop"), "Stop"], stop, { class: "danger" });
    this.element = h("div", { class: "stop-button", hidden: true }, this.button, this.progress);
    core.onProgress = (calls) => {
      this.progress.textContent = calls > 0 ? count(calls, "call") : "";
    };
  }

  async showDuring<T>(work: Promise<T>): Promise<T> {
    this.pendingCount += 1;
    this.progress.textContent = "";
    const timer = setTimeout(() => this.element.removeAttribute("hidden"), 150);
    try {
      return await work;
    } finally {
      clearTimeout(timer);
      this.pendingCount -= 1;
      if (this.pendingCount === 0 && document.activeElement === this.button) this.nextFocus()?.focus();
      if (this.pendingCount === 0) this.element.hidden = true;
    }
  }
}
