// The first release kept one session and one round for all tabs, and a copy in each tab. Each becomes a document.

import * as v from "valibot";
import { digest } from "./digest.ts";
import { isEmptyRound, Journal, PracticeState, Session, StoredString } from "./schemas.ts";
import { DocumentStore, type Schema, sharedValue, tabValue, UNKNOWN_TIME } from "./stores.ts";

/** Moves an old value, if there is one. `toId` gives nothing if it could not be stored, and then it stays. */
function move<Old>(oldKey: string, schema: Schema<Old>, name: string, toId: (old: Old) => string | undefined) {
  const places = [
    [sharedValue(oldKey, schema), (id: string) => sharedValue(`last-${name}`, StoredString).set(id)],
    [tabValue(oldKey, schema), (id: string) => tabValue(`open-${name}`, v.unknown()).set({ id })],
  ] as const;
  for (const [stored, open] of places) {
    const old = stored.get();
    const id = old === undefined ? undefined : toId(old);
    if (id === undefined) continue;
    open(id);
    stored.remove();
  }
}

/** The id comes from the contents, so two tabs that move the same value make one document. */
function add<T>(store: DocumentStore<T>, document: T) {
  const id = `${UNKNOWN_TIME}-${digest(document)}`;
  return store.addOnce(id, document) ? id : undefined;
}

export function migrate() {
  const [sessions, rounds] = [new DocumentStore("session", Session), new DocumentStore("round", PracticeState)];
  move("session", Journal, "session", (journal) =>
    journal.length > 0 ? add(sessions, { name: null, journal }) : undefined,
  );
  move("practice", PracticeState, "round", (round) => (isEmptyRound(round) ? undefined : add(rounds, round)));
  move("sheet", StoredString, "sheet", (id) => id);
}
