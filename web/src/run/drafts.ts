// The program in the editor, and the user's drafts. Nothing that is opened takes the place of a draft:
// it becomes a new one when it is first changed.

import { Draft, OpenProgram, type Origin, StoredString } from "../storage/schemas.ts";
import { DocumentStore, sharedValue, tabValue } from "../storage/stores.ts";

export class Drafts {
  private store = new DocumentStore("draft", Draft);
  private openProgram = tabValue("shown", OpenProgram);
  /** The id of the draft that a new tab opens with. */
  private defaultId = sharedValue("home", StoredString);
  current: Draft;
  /** Exactly one of these is known. */
  id?: string;
  origin?: Origin = "first";

  constructor(private first: Draft) {
    this.current = first;
    const openProgram = this.openProgram.get();
    if (openProgram && "draft" in openProgram) this.openUnsaved(openProgram.draft, openProgram.origin);
    else if (!openProgram || !this.choose(openProgram.id)) this.openDefaultDraft();
  }

  all() {
    return this.store.all();
  }

  /** Whether the user has a draft to go back to. */
  get hasOtherDefaultDraft() {
    const defaultId = this.defaultId.get();
    return defaultId !== undefined && defaultId !== this.id;
  }

  openUnsaved(draft: Draft, origin: Origin) {
    [this.current, this.id, this.origin] = [draft, undefined, origin];
    this.openProgram.set({ draft, origin });
  }

  /** Tells whether there is such a draft. */
  choose(id: string): boolean {
    const draft = this.store.load(id);
    if (!draft) return false;
    [this.current, this.id, this.origin] = [draft, id, undefined];
    this.openProgram.set({ id });
    return true;
  }

  /** The same, and a new tab opens with it from now on. */
  chooseAsDefault(id: string) {
    if (this.choose(id)) this.defaultId.set(id);
  }

  openDefaultDraft() {
    const ids = [this.defaultId.get() ?? "", ...this.all().map(([id]) => id)];
    if (!ids.some((id) => this.choose(id))) this.openUnsaved(this.first, "first");
  }

  change(draft: Draft) {
    // Work on a link's program leaves the user's own as the one that the page opens with.
    const keepsDefault = this.hasOtherDefaultDraft && (this.origin === "link" || this.id !== undefined);
    const id = this.store.save(this.id, draft);
    [this.current, this.id, this.origin] = [draft, id, undefined];
    this.openProgram.set({ id });
    if (!keepsDefault) this.defaultId.set(id);
  }

  removeCurrent() {
    if (this.id === undefined) return;
    if (!this.hasOtherDefaultDraft) this.defaultId.set(null);
    this.store.remove(this.id);
    this.openDefaultDraft();
  }
}
