// How a list names programs, so that those which start alike can be told apart.

const MAX_CHARS = 44;
const START_CHARS = 16;
/** What is shown before the first place at which two programs differ. */
const LEAD_CHARS = 10;

const onOneLine = (text: string) => text.trim().replace(/\s+/g, " ");

function shortened(text: string, most: number) {
  const characters = [...text.slice(0, 2 * most + 2)];
  return characters.length > most ? `${characters.slice(0, most - 1).join("")}…` : text;
}

/** The start of a program. */
export const programTitle = (text: string) => shortened(onOneLine(text.slice(0, 400)), MAX_CHARS) || "(empty)";

function sharedLength(one: string, other: string) {
  let length = 0;
  while (length < one.length && one[length] === other[length]) length += 1;
  return length;
}

/** The start of each program, and where that is another's too, the place at which they part. */
export function distinctTitles(texts: string[]): string[] {
  const lines = texts.map(onOneLine);
  const sorted = [...new Set(lines)].sort();
  return lines.map((line) => {
    const at = sorted.indexOf(line);
    const shared = Math.max(...[sorted[at - 1], sorted[at + 1]].map((other) => sharedLength(line, other ?? "")));
    if (shared < MAX_CHARS - 1 || line.length <= MAX_CHARS) return programTitle(line);
    const rest = shortened(line.slice(shared - LEAD_CHARS), MAX_CHARS - START_CHARS);
    return `${shortened(line, START_CHARS)}${rest}`.toWellFormed();
  });
}

/** A moment as a list gives it, such as `25 Dec, 18:40`. */
export const shortTime = (time: Date) =>
  time.toLocaleString("en-GB", { day: "numeric", month: "short", hour: "2-digit", minute: "2-digit" });
