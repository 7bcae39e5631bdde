// What the prompt says when it has made a session from a transcript.

import type { StyledText } from "../core/protocol.ts";
import { programTitle } from "../ui/titles.ts";
import { entryCount } from "./list.ts";

const REASONS = {
  needsFile: "it needs a file",
  failed: "it failed this time",
  stopped: "it was stopped",
  afterStop: "it comes after the one that was stopped",
};

/** An entry of the transcript that could not be run again. */
export type MissedEntry = { entry: string; reason: keyof typeof REASONS };

export function resumeReport(name: string, total: number, missed: MissedEntry[]): StyledText {
  const start = `This is a new session, from ${name}.`;
  if (total === 0) return [["dim", `${start} That has no entries.\n`]];
  if (missed.length === 0) return [["dim", `${start} Every entry was run again.\n`]];
  const lines = missed.map(({ entry, reason }) => `  ${programTitle(entry)} (${REASONS[reason]})\n`);
  const many = `${missed.length.toLocaleString("en")} of its ${entryCount(total)}`;
  return [
    ["bad", `${start} ${many} could not be run again:\n`],
    ["", lines.join("")],
  ];
}
