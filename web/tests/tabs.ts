// What the tests of stored work share: more tabs, the lists of documents, and what the browser holds.

import { PAGE, rho, User } from "./support.ts";

/** Opens the page in another tab of the same browser, at a screen or at a link. */
export async function newTab(user: User, place: string) {
  const other = new User(await user.page.context().newPage());
  await other.page.goto(PAGE + (place.startsWith("#") ? place : ""));
  if (!place.startsWith("#")) await other.goTo(place);
  return other;
}

/** The lines of a list's stored documents, each without its time. */
export async function listed(user: User, list: string) {
  await user.click(list);
  const lines = await user.find("dialog h3 + ul button").allTextContents();
  await user.press("Escape");
  return lines.map((line) => line.replace(/\d+ \w+,? (at )?\d\d:\d\d/, "TIME"));
}

export async function pick(user: User, list: string, choice: string | RegExp) {
  await user.click(list);
  await user.choose(choice);
}

export const storedKeys = (user: User, start: string): Promise<string[]> =>
  user.page.evaluate(`Object.keys(localStorage).filter((key) => key.startsWith("rho:1:${start}")).sort()`);

export type ExportedQuestion = { program: string; answer: string; misreadings: Record<string, string> };

export const questions = (topic: string, seed: string): ExportedQuestion[] =>
  rho(["practice", "--format", "json", "--topic", topic, "--seed", seed])
    .out.trim()
    .split("\n")
    .map((line) => JSON.parse(line));

export async function answer(user: User, typed: string) {
  await user.field("Your answer").fill(typed);
  await user.press("Enter");
}
