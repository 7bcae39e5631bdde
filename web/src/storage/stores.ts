// Keeping things in the browser. Where it refuses, or is full, they are kept until the page closes.

import * as v from "valibot";
import { notify } from "../ui/notice.ts";

const PREFIX = "rho:1:";

/** `localStorage` is for all tabs, and `sessionStorage` is for one and lasts through a reload. */
type Area = "localStorage" | "sessionStorage";
type Schema<T> = v.GenericSchema<unknown, T>;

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
  notify("This browser will not store your work, or has no room for it. Download what you need before you leave.");
}

export type StoredValue<T> = { get(): T | undefined; set(value: T | null): void };

/** One value for all tabs. */
export const sharedValue = <T>(key: string, schema: Schema<T>): StoredValue<T> => ({
  get: () => read("localStorage", key, schema),
  set: (value) => writeLocal(key, value),
});

/** A value of this tab alone. */
export const tabValue = <T>(key: string, schema: Schema<T>): StoredValue<T> => ({
  get: () => read("sessionStorage", key, schema),
  set: (value) => void write("sessionStorage", key, value),
});

/** A value of this tab. A new tab starts with the last that any has set. */
export function inheritedValue<T>(key: string, schema: Schema<T>): StoredValue<T> {
  const [own, last] = [tabValue(key, schema), sharedValue(key, schema)];
  return {
    get: () => own.get() ?? last.get(),
    set: (value) => {
      own.set(value);
      last.set(value);
    },
  };
}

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
    const isOurs = id !== undefined && this.seen.get(id) === readText("localStorage", this.key(id));
    const own = isOurs ? id : `${Date.now()}-${Math.random().toString(36).slice(2, 6)}`;
    writeLocal(this.key(own), document);
    this.seen.set(own, JSON.stringify(document));
    return own;
  }

  remove(id: string) {
    unsaved.localStorage.delete(this.key(id));
    withStorage("localStorage", (storage) => storage.removeItem(PREFIX + this.key(id)));
  }
}
