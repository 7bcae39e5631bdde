// The prelude's text, in the dialog of settings. A broken one is reported and still taken, so that it is not lost.

import type { CoreClient } from "../core/client.ts";
import type { Draft } from "../storage/schemas.ts";
import { coalesced } from "../ui/coalesced.ts";
import { h, setChildren } from "../ui/dom.ts";
import { briefReport } from "../ui/text.ts";

const MIN_ROWS = 3;
const MAX_ROWS = 12;
const ABOUT =
  "A course's language, as :lang, :set, :let and :letrec entries. The link button makes a link that carries it. " +
  "The settings below win over it, and it changes no limit.";

export class PreludeField {
  private report = h("div", { id: "prelude-report", "aria-live": "polite" });
  private area = h("textarea", {
    id: "prelude",
    class: "file-text",
    placeholder: ":lang let\n:set with arithmetic\n:let x = 4",
    autocapitalize: "off",
    spellcheck: "false",
    "aria-describedby": "about-prelude prelude-report",
  });
  /** The text that the draft has, as the field writes it. */
  private taken: string;
  readonly element = h(
    "div",
    { class: "prelude-field" },
    h("p", {}, h("label", { for: "prelude" }, "prelude"), " ", h("small", { id: "about-prelude" }, ABOUT)),
    this.area,
    this.report,
  );

  constructor(
    private core: CoreClient,
    private callbacks: { draft(): Draft; change(draft: Draft): void },
  ) {
    this.area.value = callbacks.draft().prelude ?? "";
    this.area.rows = Math.min(Math.max(this.area.value.split("\n").length, MIN_ROWS), MAX_ROWS);
    this.taken = this.area.value;
    this.area.oninput = () => this.check();
    this.area.onchange = () => this.take();
  }

  /** Reports the first mistake in what is typed. */
  check = coalesced(async () => {
    const report = (await this.ask())?.preludeReport;
    this.area.ariaInvalid = report ? "true" : null;
    setChildren(this.report, report && briefReport(report));
  });

  /** Gives the draft this text, and then the dialect that it names. */
  async take() {
    if (this.area.value === this.taken) return;
    this.taken = this.area.value;
    const { prelude } = this;
    this.callbacks.change({ ...this.callbacks.draft(), prelude });
    const lang = (await this.ask())?.preludeLang;
    const draft = this.callbacks.draft();
    if (lang && lang !== draft.lang && prelude === draft.prelude) this.callbacks.change({ ...draft, lang });
  }

  private get prelude() {
    return this.area.value.trim() ? this.area.value : undefined;
  }

  private ask() {
    const draft = { ...this.callbacks.draft(), text: "", prelude: this.prelude };
    return this.core.ask("checkSettings", { draft }).catch(() => undefined);
  }
}
