// Work that must not pile up, and work that may take long.

import type { Core } from "../core/client.ts";
import { button, h } from "./dom.ts";
import { icon } from "./icons.ts";
import { count } from "./text.ts";

/** However often it is called while the work goes on, that is done only once more. */
export function coalesced(work: () => Promise<void>): () => Promise<void> {
  let working: Promise<void> | undefined;
  let isWanted = false;
  const untilDone = async () => {
    try {
      while (isWanted) {
        isWanted = false;
        await work();
      }
    } finally {
      working = undefined;
    }
  };
  return () => {
    isWanted = true;
    working ??= untilDone();
    return working;
  };
}

/** A button to stop a core, with the calls that it has made. It appears once the wait can be felt. */
export class Stopper {
  private progress = h("span", { class: "t-dim" });
  private button: HTMLButtonElement;
  private waits = 0;
  readonly element: HTMLElement;

  constructor(
    core: Core,
    private afterwards: () => HTMLElement | null,
  ) {
    const stop = () => {
      core.stop();
      // What is typed while the run ends is not to be lost on this button.
      afterwards()?.focus();
    };
    this.button = button([icon("stop"), "Stop"], stop, { class: "danger" });
    this.element = h("div", { class: "stopper", hidden: true }, this.button, this.progress);
    core.onProgress = (calls) => {
      this.progress.textContent = calls > 0 ? count(calls, "call") : "";
    };
  }

  async during<T>(work: Promise<T>): Promise<T> {
    this.waits += 1;
    this.progress.textContent = "";
    const timer = setTimeout(() => this.element.removeAttribute("hidden"), 150);
    try {
      return await work;
    } finally {
      clearTimeout(timer);
      this.waits -= 1;
      if (this.waits === 0 && document.activeElement === this.button) this.afterwards()?.focus();
      if (this.waits === 0) this.element.hidden = true;
    }
  }
}
