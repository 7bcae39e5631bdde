// Keeping things in the browser. Where it refuses, or is full, they are kept until the page closes.

import * as v from "valibot";
import { notifyUntilClosed } from "../ui/notice.ts";

const PREFIX = "rho:1:";

/** `localStorage` is for all tabs, and `sessionStorage` is for one and lasts through a reload. */
type Area = "localStorage" | "sessionStorage";
export type Schema<T> = v.GenericSchema<unknown, T>;

/** What the browser did not take. */
const unsaved = { localStorage: new Map<string, string>(), sessionStorage: new Map<string, string>() };
let hasWarned = false;

/** Even to name an area may throw. */
function withStorage<T>(area: Area, use: (storage: Storage) => T): T | undefined {
  try {
    return use(window[area]);
  } catch {
    return undefined;
  }
}

const readText = (area: Area, key: string) =>
  unsaved[area].get(key) ?? withStorage(area, (storage) => storage.getItem(PREFIX + key));

function read<T>(area: Area, key: string, schema: Schema<T>): T | undefined {
  const parsed = v.safeParse(v.pipe(v.string(), v.parseJson(), schema), readText(area, key));
  return parsed.success ? parsed.output : undefined;
}

function write(area: Area, key: string, value: unknown): boolean {
  const text = JSON.stringify(value);
  const isSaved = withStorage(area, (storage) => {
    storage.setItem(PREFIX + key, text);
    return true;
  });
  if (isSaved) unsaved[area].delete(key);
  else unsaved[area].set(key, text);
  return isSaved ?? false;
}

function writeLocal(key: string, value: unknown) {
  if (write("localStorage", key, value) || hasWarned) return;
  hasWarned = true;
  notifyUntilClosed(
    "This browser will not store your work, or has no room for it. Download what you need before you leave.",
  );
}

function erase(area: Area, key: string) {
  unsaved[area].delete(key);
  withStorage(area, (storage) => storage.removeItem(PREFIX + key));
}

export type StoredValue<T> = { get(): T | undefined; set(value: T | null): void; remove(): void };

/** One value for all tabs. */
export const sharedValue = <T>(key: string, schema: Schema<T>): StoredValue<T> => ({
  get: () => read("localStorage", key, schema),
  set: (value) => writeLocal(key, value),
  remove: () => erase("localStorage", key),
});

/** A value of this tab alone. */
export const tabValue = <T>(key: string, schema: Schema<T>): StoredValue<T> => ({
  get: () => read("sessionStorage", key, schema),
  set: (value) => void write("sessionStorage", key, value),
  remove: () => erase("sessionStorage", key),
});

/** What an id starts with if nobody knows when its document was made. */
export const UNKNOWN_TIME = "0".repeat(13);

export const createdAt = (id: string) => new Date(Number.parseInt(id, 10));

/** Some documents, each under an id of its own. */
export class DocumentStore<T> {
  /** Each document as this tab last saw it. */
  private seen = new Map<string, string | null | undefined>();

  constructor(
    private name: string,
    private schema: Schema<T>,
  ) {}

  private key = (id: string) => `${this.name}:${id}`;

  /** The newest is first. */
  all(): [id: string, document: T][] {
    const stored = withStorage("localStorage", (storage) => Object.keys(storage)) ?? [];
    const keys = [...stored, ...[...unsaved.localStorage.keys()].map((key) => PREFIX + key)];
    const start = PREFIX + this.key("");
    const ids = new Set(keys.filter((key) => key.startsWith(start)).map((key) => key.slice(start.length)));
    const found = (id: string): [string, T][] => {
      const document = read("localStorage", this.key(id), this.schema);
      return document === undefined ? [] : [[id, document]];
    };
    return [...ids].sort().reverse().flatMap(found);
  }

  load(id: string): T | undefined {
    this.seen.set(id, readText("localStorage", this.key(id)));
    return read("localStorage", this.key(id), this.schema);
  }

  /** Gives the id. That is a new one if there was none, or if another tab has changed the document. */
  save(id: string | undefined, document: T): string {
    const text = JSON.stringify(document);
    // Two tabs that make the same change still have one document.
    const isOurs = id !== undefined && [this.seen.get(id), text].includes(readText("localStorage", this.key(id)));
    const own = isOurs ? id : `${Date.now()}-${Math.random().toString(36).slice(2, 6)}`;
    writeLocal(this.key(own), document);
    this.seen.set(own, text);
    return own;
  }

  /** Stores a document under a given id, unless there is one. Tells whether the browser now has it. */
  addOnce(id: string, document: T): boolean {
    if (!readText("localStorage", this.key(id))) writeLocal(this.key(id), document);
    return !unsaved.localStorage.has(this.key(id));
  }

  /** Whether another tab has changed a document since this one loaded or saved it. */
  hasNewer(id: string): boolean {
    const text = readText("localStorage", this.key(id));
    return Boolean(text) && text !== this.seen.get(id);
  }

  remove(id: string) {
    erase("localStorage", this.key(id));
  }
}
