// The user's sheets, as a list shows them.

import type { Worksheet } from "../storage/schemas.ts";
import type { Choice } from "../ui/chooser.ts";
import { documentDetail } from "../ui/document-buttons.ts";
import { count } from "../ui/text.ts";
import { distinctTitles, programTitle } from "../ui/titles.ts";

/** The given frames are no part of the work. */
const progress = ({ form: { frames, cells, value }, givenFrames = 1 }: Worksheet) => [
  count(Math.max(0, frames.length - givenFrames), "frame"),
  cells.length > 0 && count(cells.length, "location"),
  value.trim() ? `value ${programTitle(value)}` : "no value yet",
];

export function sheetChoices(
  sheets: [string, Worksheet][],
  currentId: string | undefined,
  open: (id: string, sheet: Worksheet) => void,
) {
  const titles = distinctTitles(sheets.map(([, { draft }]) => draft.text));
  return sheets.map(([id, sheet], index): Choice => {
    const { draft, form, isSet } = sheet;
    const dialect = [draft.lang, ...Object.entries(draft.settings).map((setting) => setting.join("="))].join(" ");
    return {
      title: titles[index] ?? "",
      detail: documentDetail(
        id,
        dialect,
        Boolean(draft.prelude) && "prelude",
        isSet && "from a link",
        form.name.trim().slice(0, 60),
        ...progress(sheet),
      ),
      isCode: true,
      isCurrent: id === currentId,
      choose: () => open(id, sheet),
    };
  });
}
