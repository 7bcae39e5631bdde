// A message across the top of the page, which stays until it is closed.

import { button, type Child, h } from "./dom.ts";
import { icon, iconButtonAttributes } from "./icons.ts";

export const notices = h("div", { class: "notices", role: "alert" });

export function notify(...message: Child[]) {
  const close = button(icon("close"), () => notice.remove(), iconButtonAttributes("Close this message"));
  const notice = h("div", { class: "notice" }, h("div", {}, ...message), close);
  notices.append(notice);
  return notice;
}

/** A message that is still true when something else is opened. */
export const notifyUntilClosed = (...message: Child[]) => notify(...message).classList.add("lasting");

export function clearNotices() {
  for (const notice of notices.querySelectorAll(".notice:not(.lasting)")) notice.remove();
}
