// Earlier entries, for the arrow keys. All tabs add to one list.

import { History } from "../storage/schemas.ts";
import { sharedValue } from "../storage/stores.ts";

const MAX_ENTRIES = 1000;
/** A longer entry could fill the browser's storage, and leave no room for a draft. */
const MAX_ENTRY_CHARS = 50_000;

export class EntryHistory {
  private stored = sharedValue("history", History);
  private entries = this.stored.get() ?? [];
  private at = this.entries.length;
  /** What was being typed before the first earlier entry was shown. */
  private typed = "";

  add(entry: string) {
    if (entry.trim() && entry !== this.entries.at(-1)) {
      this.entries.push(entry);
      if (entry.length <= MAX_ENTRY_CHARS) this.stored.set([...(this.stored.get() ?? []), entry].slice(-MAX_ENTRIES));
    }
    this.rewind();
  }

  rewind() {
    this.at = this.entries.length;
  }

  /** The entry before, or with `isSearch` the last before that holds what was typed. */
  earlier(shown: string, isSearch: boolean): string | undefined {
    if (this.at === this.entries.length) this.typed = shown;
    const found = this.entries.findLastIndex((entry, at) => at < this.at && (!isSearch || entry.includes(this.typed)));
    if (found >= 0) this.at = found;
    return this.entries[found];
  }

  later(): string | undefined {
    if (this.at === this.entries.length) return undefined;
    this.at += 1;
    return this.entries[this.at] ?? this.typed;
  }
}
