// The program in the editor, and the reader's drafts. Nothing that is opened takes the place of a draft:
// it becomes a new one when it is first changed.

import { Draft, type Origin, Shown, Word } from "../storage/schemas.ts";
import { ofThisTab, Shelf, shared } from "../storage/stores.ts";

export class Drafts {
  private shelf = new Shelf("draft", Draft);
  private shown = ofThisTab("shown", Shown);
  /** The id of the draft that a new tab opens with. */
  private home = shared("home", Word);
  current: Draft;
  /** Exactly one of these is known. */
  id?: string;
  origin?: Origin = "first";

  constructor(private first: Draft) {
    this.current = first;
    const shown = this.shown.get();
    if (shown && "draft" in shown) this.visit(shown.draft, shown.origin);
    else if (!shown || !this.choose(shown.id)) this.goHome();
  }

  all() {
    return this.shelf.all();
  }

  /** Whether the reader has a draft to go back to. */
  get isAway() {
    const home = this.home.get();
    return home !== undefined && home !== this.id;
  }

  visit(draft: Draft, origin: Origin) {
    [this.current, this.id, this.origin] = [draft, undefined, origin];
    this.shown.set({ draft, origin });
  }

  /** Tells whether there is such a draft. */
  choose(id: string): boolean {
    const draft = this.shelf.take(id);
    if (!draft) return false;
    [this.current, this.id, this.origin] = [draft, id, undefined];
    this.shown.set({ id });
    return true;
  }

  /** The same, and a new tab opens with it from now on. */
  settleOn(id: string) {
    if (this.choose(id)) this.home.set(id);
  }

  goHome() {
    const ids = [this.home.get() ?? "", ...this.all().map(([id]) => id)];
    if (!ids.some((id) => this.choose(id))) this.visit(this.first, "first");
  }

  change(draft: Draft) {
    // Work on a link's program leaves the reader's own as the one that the page opens with.
    const staysAway = this.isAway && (this.origin === "link" || this.id !== undefined);
    const id = this.shelf.put(this.id, draft);
    [this.current, this.id, this.origin] = [draft, id, undefined];
    this.shown.set({ id });
    if (!staysAway) this.home.set(id);
  }

  removeCurrent() {
    if (this.id === undefined) return;
    if (!this.isAway) this.home.set(null);
    this.shelf.remove(this.id);
    this.goHome();
  }
}
