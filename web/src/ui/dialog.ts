// Dialogs. The page draws its own, since a sandboxed frame may not use the browser's.

import { button, type Child, h } from "./dom.ts";
import { icon, iconButtonAttributes } from "./icons.ts";

/** Shows a dialog until it is closed, by its button, by Escape or by a click beside it. */
export function dialog(title: string, ...children: Child[]): HTMLDialogElement {
  const close = button(icon("close"), () => element.close(), iconButtonAttributes("Close"));
  const head = h("div", { class: "dialog-head" }, h("h2", {}, title), close);
  const element = h("dialog", { "aria-label": title }, head, h("div", { class: "dialog-body" }, ...children));
  element.addEventListener("close", () => element.remove());
  element.addEventListener("mousedown", ({ target }) => target === element && element.close());
  document.body.append(element);
  element.showModal();
  return element;
}

/** Asks before something is done that cannot be undone. `action` names that on its button. */
export function askToConfirm(question: string, action: string, ...details: Child[]): Promise<boolean> {
  return new Promise((resolve) => {
    const buttons = [
      button("Cancel", () => element.close(), { autofocus: true }),
      button(action, () => element.close(action), { class: "danger" }),
    ];
    const element = dialog(question, ...details, h("div", { class: "row end" }, ...buttons));
    element.classList.add("narrow");
    element.addEventListener("close", () => resolve(element.returnValue === action));
  });
}
