// The four places, and the ways into them: the header, a link, and a file.

import { type Core, Failure } from "./core/client.ts";
import type { Catalogue, Link } from "./core/protocol.ts";
import { PracticePlace } from "./practice/screen.ts";
import { PromptPlace } from "./prompt/screen.ts";
import { RunPlace } from "./run/screen.ts";
import { PlaceName, Word } from "./storage/schemas.ts";
import { ofThisTab } from "./storage/stores.ts";
import { switchTheme } from "./theme.ts";
import { button, fill, h } from "./ui/dom.ts";
import { chooseFiles, upload } from "./ui/files.ts";
import { icon, named } from "./ui/icons.ts";
import { ownAddress } from "./ui/links.ts";
import { clearNotices, notices, notify } from "./ui/notice.ts";
import { marked } from "./ui/text.ts";
import { WorksheetPlace } from "./worksheet/screen.ts";

const TITLES: Record<PlaceName, string> = {
  run: "Run",
  prompt: "Prompt",
  practice: "Practice",
  worksheet: "Worksheet",
};

function complain(lead: string, error: unknown) {
  const { title, hints } = Failure.of(error).report;
  notify(h("strong", {}, lead), marked(title), ". ", ...hints.map((hint) => h("span", {}, marked(hint), " ")));
}

export class App {
  private main = h("main");
  private nav = h("nav", { "aria-label": "Places" });
  private storedPlace = ofThisTab("place", PlaceName);
  /** The last link that this tab followed. A reload goes on from where the reader was, and not from the link. */
  private followed = ofThisTab("link", Word);
  private places: { run: RunPlace; prompt: PromptPlace; practice: PracticePlace; worksheet: WorksheetPlace };

  constructor(
    private core: Core,
    catalogue: Catalogue,
  ) {
    const changed = () => this.dropLink();
    const inRun = () => this.goTo("run");
    const playLesson = (name: string) => inRun().playLesson(name);
    this.places = {
      run: new RunPlace(core, catalogue, changed),
      prompt: new PromptPlace(catalogue),
      practice: new PracticePlace(core, catalogue, {
        openRun: (draft, step) => inRun().visit(draft, "question", { step }),
        openPanel: (draft, panel) => inRun().visit(draft, "question", "first", panel),
        playLesson,
        changed,
      }),
      worksheet: new WorksheetPlace(core, catalogue, {
        draft: () => this.places.run.draft,
        openRun: (draft) => inRun().visit(draft, "sheet", "first"),
        playLesson,
        changed,
      }),
    };
    const go = (name: PlaceName) => this.goTo(name).appear();
    fill(this.nav, ...PlaceName.options.map((name) => button(TITLES[name], () => go(name), { "data-place": name })));
    const open = button(icon("open"), async () => this.open((await chooseFiles(false))[0]), named("Open a file"));
    const theme = button(icon("theme"), switchTheme, named("Switch between light and dark"));
    const title = h(
      "h1",
      { title: `rho ${catalogue.version}` },
      h("span", { "aria-hidden": "true" }, "ρ"),
      h("span", {}, "rho"),
    );
    fill(document.body, h("header", {}, title, this.nav, h("div", { class: "row" }, open, theme)), notices, this.main);
  }

  async start() {
    addEventListener("hashchange", () => this.followLink());
    addEventListener("popstate", ({ state }) => {
      const name = PlaceName.options.find((each) => each === state);
      if (name && !location.hash) void this.turnTo(name).appear();
    });
    addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
    const onDrop = (event: DragEvent) => {
      const file = event.dataTransfer?.files[0];
      if (!file) return;
      event.preventDefault();
      event.stopPropagation();
      void this.open(file);
    };
    addEventListener("drop", onDrop, { capture: true });
    const [navigation] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
    const isResumed = navigation?.type === "reload" && this.followed.get() === location.hash;
    if (!isResumed && (await this.followLink())) return;
    await this.turnTo((navigation?.type === "navigate" ? undefined : this.storedPlace.get()) ?? "run").appear();
  }

  /** The reader chooses a place, and the browser's Back leads to the one before. */
  private goTo<Name extends PlaceName>(name: Name) {
    const from = this.storedPlace.get();
    this.dropLink();
    if (from !== name) {
      history.replaceState(from, "");
      history.pushState(name, "");
    }
    return this.turnTo(name);
  }

  private turnTo<Name extends PlaceName>(name: Name) {
    const place = this.places[name];
    this.storedPlace.set(name);
    document.title = `${TITLES[name]} · rho`;
    for (const each of this.nav.querySelectorAll("button"))
      each.ariaCurrent = each.dataset.place === name ? "page" : null;
    if (!place.element.isConnected) fill(this.main, place.element);
    return place;
  }

  /** The address no longer says what is on the screen. */
  private dropLink() {
    if (location.hash) history.replaceState(null, "", ownAddress());
  }

  /** Tells whether there was one that could be followed. */
  private async followLink(): Promise<boolean> {
    const hash = location.hash;
    if (hash.length <= 1) return false;
    clearNotices();
    try {
      const link = await this.core.ask("link", { fields: [...new URLSearchParams(hash.slice(1))] });
      await this.arriveBy(link);
      for (const remark of link.remarks) notify(marked(remark));
      if (/[=(, ]\+\(|%20\+\(/.test(hash)) notify("In a link, + stands for a space. Write %2B for the sign.");
      this.followed.set(hash);
      return true;
    } catch (error) {
      complain("This link cannot be opened: ", error);
      return false;
    }
  }

  private async arriveBy(link: Link) {
    if (link.place === "run") {
      this.turnTo("run").visit(
        link.draft,
        "link",
        link.step === null ? "last" : { step: link.step, later: link.later },
        link.panel ?? undefined,
      );
    } else if (link.place === "practice") await this.turnTo("practice").start(link.round);
    else {
      await this.places.worksheet.start(link.draft, true);
      this.turnTo("worksheet");
    }
  }

  private async open(chosen: File | undefined) {
    if (!chosen) return;
    clearNotices();
    try {
      const file = await upload(chosen);
      const opened = await this.core.ask("open", { file });
      this.dropLink();
      if (opened.remark) notify(opened.remark);
      if (opened.kind === "program") {
        const { lang, settings } = this.places.run.draft;
        this.turnTo("run").visit(
          { text: opened.text, lang: opened.lang ?? lang, settings: opened.lang ? {} : settings },
          "file",
        );
      } else if (opened.kind === "transcript") await this.turnTo("run").play(file.name, opened.text);
      else if (opened.kind === "entries") await this.turnTo("prompt").load(file);
      else {
        await this.places.worksheet.add({ draft: opened.draft, form: opened.form, isSet: false });
        this.turnTo("worksheet");
        const slips = opened.slips.slice(0, 5).map((slip) => h("p", {}, marked(slip)));
        if (slips.length > 0)
          notify(h("strong", {}, "The file has these slips, which the form may not show:"), ...slips);
      }
    } catch (error) {
      complain(`${chosen.name} cannot be opened: `, error);
    }
  }
}
