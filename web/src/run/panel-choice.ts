// Which tab is selected, and which others are in the row: those that the dialect's chapter is about.

import type { Catalogue, DialectInfo, PanelInfo } from "../core/protocol.ts";
import { StoredString } from "../storage/schemas.ts";
import { tabValue } from "../storage/stores.ts";
import type { ChoiceGroup } from "../ui/chooser.ts";
import type { Tab } from "./tabs.ts";

export const PICTURE = "picture";

export const followsTheStepper = ({ kind }: PanelInfo) => ["picture", "timeline", "solving", "stop"].includes(kind);

export class PanelChoice {
  private stored = tabValue("tab", StoredString);
  private dialect?: DialectInfo;
  /** The last one that was taken from the list of all. It keeps a place in the row. */
  private added?: string;
  /** Whether the user picked the selected one, and it did not only come with a program. */
  private isPicked = false;
  selected = PICTURE;
  /** The one that was selected before a reload. */
  readonly storedName = this.stored.get();

  constructor(private catalogue: Catalogue) {}

  /** The lesson's tab has none. */
  get panel() {
    return this.named(this.selected);
  }

  /** The one that the dialect's programs open with. */
  get first() {
    return this.dialect?.mainPanels[0] ?? PICTURE;
  }

  /** The one in which to step through. */
  get forStepping() {
    return this.isPicked && this.panel && followsTheStepper(this.panel) ? this.selected : this.first;
  }

  /** A student who has not come to types is not shown any. */
  get isAboutTypes() {
    return this.dialect?.hasTypes || this.panel?.isAboutTypes;
  }

  /** The selected tab stays, unless it came with the old dialect or does not work in the new. */
  setDialect(lang: string) {
    const [old, wasFirst] = [this.dialect, this.selected === this.first];
    this.dialect = this.catalogue.dialects.find(({ name }) => name === lang);
    if (old === this.dialect) return;
    this.added = undefined;
    if (this.panel && (wasFirst || !this.dialect?.panels.includes(this.selected))) this.select(this.first);
  }

  select(name: string, isPicked = false) {
    [this.selected, this.isPicked] = [name, isPicked];
    this.stored.set(name);
  }

  row(lesson?: Tab): Tab[] {
    if (!this.panel && this.selected !== lesson?.name) this.select(this.first);
    const main = this.dialect?.mainPanels ?? [PICTURE];
    if (this.panel && !main.includes(this.selected)) this.added = this.selected;
    const panels = [...main, this.added].flatMap((name) => this.named(name) ?? []);
    return lesson ? [lesson, ...panels] : panels;
  }

  groups(choose: (name: string) => void): ChoiceGroup[] {
    const usable = this.catalogue.panels.filter(({ name }) => this.dialect?.panels.includes(name));
    return [...Map.groupBy(usable, ({ group }) => group)].map(([heading, panels]) => ({
      heading,
      choices: panels.map(({ name, title, summary }) => ({
        title,
        detail: summary,
        isCurrent: name === this.selected,
        choose: () => choose(name),
      })),
    }));
  }

  private named(name?: string) {
    return this.catalogue.panels.find((panel) => panel.name === name);
  }
}
