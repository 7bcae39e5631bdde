// The user's sessions, rounds or sheets, and the one that this tab has open.
// Nothing that is opened takes the place of a document, and no tab writes over another's changes.

import * as v from "valibot";
import { StoredString } from "./schemas.ts";
import { DocumentStore, type Schema, type StoredValue, sharedValue, tabValue } from "./stores.ts";

type Open<T> = { id: string } | { unsaved: T };

export class Documents<T> {
  private store: DocumentStore<T>;
  private openInTab: StoredValue<Open<T>>;
  /** The id of the one that a new tab opens with. */
  private lastId: StoredValue<string>;
  /** Whether this tab has changed the open document since it opened it. */
  private hasChanged = false;
  current?: T;
  /** There is none while the open document is not stored. */
  id?: string;

  /** A document that `isEmpty` is not stored. */
  constructor(
    name: string,
    schema: Schema<T>,
    private isEmpty: (document: T) => boolean = () => false,
  ) {
    this.store = new DocumentStore(name, schema);
    const open = v.union([v.object({ id: v.string() }), v.object({ unsaved: schema })]);
    this.openInTab = tabValue(`open-${name}`, open as Schema<Open<T>>);
    this.lastId = sharedValue(`last-${name}`, StoredString);
  }

  /** The newest is first. */
  all() {
    return this.store.all();
  }

  /** The stored document that fits: the open one, or else the last that was worked on, or else the newest. */
  find(fits: (document: T) => boolean = () => true): [id: string, document: T] | undefined {
    const fitting = this.all().filter(([, document]) => fits(document));
    const withId = (wanted?: string) => fitting.find(([id]) => id === wanted);
    return withId(this.id) ?? withId(this.lastId.get()) ?? fitting[0];
  }

  /** Opens what this tab had open before a reload, or else the last that was worked on. */
  reopen(): T | undefined {
    const open = this.openInTab.get();
    if (open && "unsaved" in open) return this.openUnsaved(open.unsaved);
    return (open && this.load(open.id)) ?? this.load(this.find()?.[0]);
  }

  /** Opens a stored document, and a new tab opens with it from now on. */
  choose(id: string): T | undefined {
    const document = this.load(id);
    if (document) this.lastId.set(id);
    return document;
  }

  /** It is stored when it is first changed. */
  openUnsaved(document: T): T {
    [this.current, this.id, this.hasChanged] = [document, undefined, false];
    this.openInTab.set({ unsaved: document });
    return document;
  }

  /** After a change that `isMinor`, a new tab still opens with what it would have. */
  change(document: T, isMinor = false) {
    if (this.isEmpty(document)) {
      this.removeOwnVersion();
      this.openUnsaved(document);
      return;
    }
    const isNew = this.id === undefined;
    [this.current, this.id, this.hasChanged] = [document, this.store.save(this.id, document), true];
    this.openInTab.set({ id: this.id });
    if (isNew || !isMinor) this.lastId.set(this.id);
  }

  /**
   * The id of another tab's newer version of the open document, unless this tab has changes of its own.
   * An unsaved document gives way to a stored one that `continues` it.
   */
  newerId(continues: (document: T) => boolean): string | undefined {
    if (this.id === undefined) return this.find(continues)?.[0];
    return !this.hasChanged && this.store.hasNewer(this.id) ? this.id : undefined;
  }

  /** Opens that version, if there is one. */
  catchUp(continues: (document: T) => boolean): T | undefined {
    return this.load(this.newerId(continues));
  }

  /** Deletes the open document, and opens the last of the others. */
  removeCurrent(): T | undefined {
    this.removeOwnVersion();
    [this.current, this.id] = [undefined, undefined];
    this.openInTab.set(null);
    return this.reopen();
  }

  /** Deletes the other documents that say nothing more than the open one. */
  removeCopies(isCopy: (document: T) => boolean) {
    for (const [id, document] of this.all()) if (id !== this.id && isCopy(document)) this.store.remove(id);
  }

  /** What another tab has made of the document since is not this tab's to delete. */
  private removeOwnVersion() {
    if (this.id !== undefined && !this.store.hasNewer(this.id)) this.store.remove(this.id);
  }

  private load(id: string | undefined): T | undefined {
    const document = id === undefined ? undefined : this.store.load(id);
    if (id === undefined || document === undefined) return undefined;
    [this.current, this.id, this.hasChanged] = [document, id, false];
    this.openInTab.set({ id });
    return document;
  }
}
