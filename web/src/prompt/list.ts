// The user's sessions, as a list shows them.

import type { Session } from "../storage/schemas.ts";
import type { Choice } from "../ui/chooser.ts";
import { documentDetail } from "../ui/document-buttons.ts";
import { distinctTitles, programTitle } from "../ui/titles.ts";

export const entryCount = (number: number) => `${number.toLocaleString("en")} ${number === 1 ? "entry" : "entries"}`;

export const entriesOf = ({ journal }: Session) => journal.flatMap((each) => ("entry" in each ? [each.entry] : []));

export function sessionChoices(
  sessions: [string, Session][],
  currentId: string | undefined,
  open: (id: string) => void,
) {
  const ownEntries = (session: Session) => entriesOf(session).filter((entry) => entry !== session.preludeEntry);
  const titles = distinctTitles(sessions.map(([, session]) => ownEntries(session).join(" · ")));
  return sessions.map(([id, session], index): Choice => {
    const entries = ownEntries(session);
    const last = entries.length > 1 && `ends with ${programTitle(entries.at(-1) ?? "")}`;
    return {
      title: titles[index] ?? "",
      detail: documentDetail(
        id,
        session.name,
        Boolean(session.preludeEntry) && "prelude",
        entryCount(entries.length),
        last,
      ),
      isCode: true,
      isCurrent: id === currentId,
      choose: () => open(id),
    };
  });
}
