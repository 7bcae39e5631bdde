// The four screens, and the ways into them: the header, a link, and a file.

import { type CoreClient, CoreError } from "./core/client.ts";
import type { Catalogue, ParsedLink } from "./core/protocol.ts";
import { header } from "./header.ts";
import { linkWithPlusSigns } from "./plus-signs.ts";
import { PracticeScreen } from "./practice/screen.ts";
import { PromptScreen } from "./prompt/screen.ts";
import { RunScreen } from "./run/screen.ts";
import { migrate } from "./storage/migration.ts";
import { type Draft, ScreenName, StoredString } from "./storage/schemas.ts";
import { tabValue } from "./storage/stores.ts";
import { button, h, setChildren } from "./ui/dom.ts";
import { chooseFiles, upload } from "./ui/files.ts";
import { pageAddress } from "./ui/links.ts";
import { clearNotices, notices, notify } from "./ui/notice.ts";
import { renderText } from "./ui/text.ts";
import { WorksheetScreen } from "./worksheet/screen.ts";

const TITLES: Record<ScreenName, string> = {
  run: "Run",
  prompt: "Prompt",
  practice: "Practice",
  worksheet: "Worksheet",
};

function notifyError(lead: string, error: unknown) {
  const { title, hints } = CoreError.of(error).report;
  notify(h("strong", {}, lead), renderText(title), ". ", ...hints.map((hint) => h("span", {}, renderText(hint), " ")));
}

export class App {
  private main = h("main");
  private nav = h("nav", { "aria-label": "Places" });
  private storedScreen = tabValue("place", ScreenName);
  /** The last link that this tab followed. A reload goes on from where the user was, and not from the link. */
  private lastLink = tabValue("link", StoredString);
  private screens: { run: RunScreen; prompt: PromptScreen; practice: PracticeScreen; worksheet: WorksheetScreen };

  constructor(
    private core: CoreClient,
    catalogue: Catalogue,
  ) {
    migrate();
    const changed = () => this.clearLink();
    const inRun = () => this.goTo("run");
    const playLesson = (name: string) => inRun().playLesson(name);
    this.screens = {
      run: new RunScreen(core, catalogue, { changed, resume: (name, transcript) => this.resume(name, transcript) }),
      prompt: new PromptScreen(catalogue),
      practice: new PracticeScreen(core, catalogue, {
        openRun: (draft, step) => inRun().openUnsaved(draft, "question", { step }),
        openPanel: (draft, panel) => inRun().openUnsaved(draft, "question", "first", panel),
        playLesson,
        changed,
      }),
      worksheet: new WorksheetScreen(core, catalogue, {
        draft: () => this.screens.run.draft,
        openRun: (draft) => inRun().openUnsaved(draft, "sheet", "first"),
        playLesson,
        changed,
      }),
    };
    const go = (name: ScreenName) => this.goTo(name).activate();
    setChildren(
      this.nav,
      ...ScreenName.options.map((name) => button(TITLES[name], () => go(name), { "data-screen": name })),
    );
    const openFile = async () => this.open((await chooseFiles(false))[0]);
    setChildren(document.body, header(catalogue, this.nav, { openFile, playLesson }), notices, this.main);
  }

  async start() {
    addEventListener("hashchange", () => this.followLink());
    addEventListener("popstate", ({ state }) => {
      const name = ScreenName.options.find((each) => each === state);
      if (name && !location.hash) void this.show(name).activate();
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
    const isResumed = navigation?.type === "reload" && this.lastLink.get() === location.hash;
    if (!isResumed && (await this.followLink())) return;
    await this.show((navigation?.type === "navigate" ? undefined : this.storedScreen.get()) ?? "run").activate();
  }

  /** The user chooses a screen, and the browser's Back leads to the one before. */
  private goTo<Name extends ScreenName>(name: Name) {
    const from = this.storedScreen.get();
    this.clearLink();
    try {
      if (from !== name) {
        history.replaceState(from, "");
        history.pushState(name, "");
      }
    } catch {
      // A sandboxed frame may have no history, and then only Back is lost.
    }
    return this.show(name);
  }

  private show<Name extends ScreenName>(name: Name) {
    const screen = this.screens[name];
    this.storedScreen.set(name);
    document.title = `${TITLES[name]} · rho`;
    for (const each of this.nav.querySelectorAll("button"))
      each.ariaCurrent = each.dataset.screen === name ? "page" : null;
    if (!screen.element.isConnected) setChildren(this.main, screen.element);
    return screen;
  }

  /** The address no longer says what is on the screen. */
  private clearLink() {
    if (!location.hash) return;
    try {
      history.replaceState(null, "", pageAddress());
    } catch {
      location.replace(`${pageAddress()}#`);
    }
  }

  /** Tells whether there was one that could be followed. */
  private async followLink(): Promise<boolean> {
    const hash = location.hash;
    if (hash.length <= 1) return false;
    clearNotices();
    try {
      const link = await this.core.ask("link", { fields: [...new URLSearchParams(hash.slice(1))] });
      if (link.place !== "practice") await this.offerPlusSigns(hash, link.draft);
      await this.openLink(link);
      if (link.preludeEntry) this.screens.prompt.usePrelude(link.preludeEntry);
      for (const remark of link.remarks) notify(renderText(remark));
      this.lastLink.set(hash);
      return true;
    } catch (error) {
      notifyError("This link cannot be opened: ", error);
      return false;
    }
  }

  private async offerPlusSigns(hash: string, draft: Draft) {
    const mended = await linkWithPlusSigns(this.core, hash, draft);
    if (mended === undefined) return;
    notify(
      "In a link, + stands for a space. Write %2B for the sign. ",
      button("Open it with + as the sign", () => location.replace(pageAddress() + mended), { class: "quiet" }),
    );
  }

  private async resume(name: string, transcript: string) {
    try {
      const entries = await this.core.ask("recordedEntries", { transcript });
      await this.goTo("prompt").resume(name, entries);
    } catch (error) {
      notifyError(`The prompt cannot go on from ${name}: `, error);
    }
  }

  private async openLink(link: ParsedLink) {
    if (link.place === "run") {
      this.show("run").openUnsaved(
        link.draft,
        "link",
        link.step === null ? "last" : { step: link.step, later: link.later },
        link.panel ?? undefined,
      );
    } else if (link.place === "practice") await this.show("practice").start(link.round);
    else {
      await this.screens.worksheet.start(link.draft, true);
      this.show("worksheet");
    }
  }

  private async open(chosen: File | undefined) {
    if (!chosen) return;
    clearNotices();
    try {
      const file = await upload(chosen);
      const opened = await this.core.ask("open", { file });
      this.clearLink();
      if (opened.remark) notify(opened.remark);
      if (opened.kind === "program") {
        // A prelude says what the language is, whatever the file's ending.
        const { draft } = this.screens.run;
        const language = opened.lang && !draft.prelude ? { ...draft, lang: opened.lang, settings: {} } : draft;
        this.show("run").openUnsaved({ ...language, text: opened.text }, "file");
      } else if (opened.kind === "draft") this.show("run").openUnsaved(opened.draft, "file");
      else if (opened.kind === "transcript") await this.show("run").play(file.name, opened.text);
      else if (opened.kind === "entries") await this.show("prompt").load(file);
      else {
        await this.screens.worksheet.openFile(opened);
        this.show("worksheet");
        const mistakes = opened.slips.slice(0, 5).map((mistake) => h("p", {}, renderText(mistake)));
        if (mistakes.length > 0)
          notify(h("strong", {}, "The file has these slips, which the form may not show:"), ...mistakes);
      }
    } catch (error) {
      notifyError(`${chosen.name} cannot be opened: `, error);
    }
  }
}
