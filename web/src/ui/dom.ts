// Making elements. A string that is given as a child is always text.

export type Child = Node | string | false | null | undefined;
type Attributes = Record<string, string | boolean | undefined>;

export function setChildren(parent: Element, ...children: Child[]) {
  parent.replaceChildren(...children.filter((child): child is Node | string => Boolean(child)));
}

export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined && value !== false) element.setAttribute(name, value === true ? "" : value);
  }
  setChildren(element, ...children);
  return element;
}

export function button(label: Child | Child[], action: () => unknown, attributes: Attributes = {}) {
  const element = h("button", { type: "button", ...attributes }, ...[label].flat());
  element.addEventListener("click", action);
  return element;
}

/** A field for code, which the browser is not to correct. */
export function field(value: string, onInput: (value: string) => unknown, attributes: Attributes = {}) {
  const uncorrected = { type: "text", autocomplete: "off", autocapitalize: "off", spellcheck: "false" };
  const element = h("input", { ...uncorrected, ...attributes });
  element.value = value;
  element.addEventListener("input", () => onInput(element.value));
  return element;
}

export const titledSection = (heading: string, ...children: Child[]) =>
  h("div", { class: "part" }, h("h2", {}, heading), ...children);

export const option = (value: string, label = value) => h("option", { value }, label);

/** Fields and a button with no action of its own. A sandboxed frame lets no form be submitted, so this one never is. */
export function form(onSubmit: () => unknown, attributes: Attributes, ...children: Child[]) {
  const element = h("form", attributes, ...children);
  // Enter in a field clicks that button.
  element.addEventListener("click", (event) => {
    if ((event.target as Element).closest("button")?.type !== "submit") return;
    event.preventDefault();
    onSubmit();
  });
  return element;
}

/** The characters that fit on one line of an element, in its own font. */
export function columnsOf(element: HTMLElement): number {
  const probe = h("span", { class: "width-probe" }, "0".repeat(100));
  element.append(probe);
  const { paddingLeft, paddingRight } = getComputedStyle(element);
  const width = element.clientWidth - Number.parseFloat(paddingLeft) - Number.parseFloat(paddingRight);
  const columns = Math.floor((100 * width) / probe.getBoundingClientRect().width);
  probe.remove();
  return columns > 0 ? columns : 80;
}
