// The buttons with which Prompt, Practice and Worksheet list, download and delete the user's work.

import { createdAt } from "../storage/stores.ts";
import { button } from "./dom.ts";
import { icon, iconButtonAttributes } from "./icons.ts";
import { shortTime } from "./titles.ts";

export const listButton = (label: string, showList: () => unknown) =>
  button([label, icon("down")], showList, { "aria-haspopup": "dialog" });

export const downloadButton = (save: () => unknown) => button([icon("download"), "Download"], save);

export const deleteButton = (label: string, remove: () => unknown) =>
  button(icon("remove"), remove, iconButtonAttributes(label));

/** The line under a document's title in a list: when it was begun, and what else tells it from its like. */
export function documentDetail(id: string, ...facts: (string | false | null | undefined)[]) {
  const time = createdAt(id);
  return [time.getTime() > 0 ? shortTime(time) : "from an earlier visit", ...facts].filter(Boolean).join(" · ");
}
