// The form of a sheet: frames with their bindings and parents, locations, and the value.

import type { FieldMistake, FormField, RenderedSheet } from "../core/protocol.ts";
import type { Form, FormFrame } from "../storage/schemas.ts";
import { askToConfirm } from "../ui/dialog.ts";
import { button, type Child, field, h, option, setChildren } from "../ui/dom.ts";
import { icon, iconButtonAttributes } from "../ui/icons.ts";
import { renderText } from "../ui/text.ts";
import { FrameRenamer } from "./renaming.ts";

const idOf = (at: FormField) =>
  ["at", at.field, "frame" in at && at.frame, "binding" in at && at.binding, "cell" in at && at.cell]
    .filter((part) => part !== false)
    .join("-");

/** Where a field is that shares its line, and its remarks, with another. */
function lineOf(at: FormField): FormField {
  if (at.field === "frameName") return { ...at, field: "parent" };
  if (at.field === "bindingName") return { ...at, field: "binding" };
  return at.field === "location" ? { ...at, field: "cell" } : at;
}

/** The first number after those that end some names. */
const nextNumber = (names: string[]) => Math.max(-1, ...names.map((name) => Number(/\d+$/.exec(name)?.[0] ?? -1))) + 1;

export class FormEditor {
  readonly element = h("div", { class: "fields" });
  private form: Form = { name: "", frames: [], cells: [], value: "" };
  private renamer = new FrameRenamer(this.form);
  /** Each makes one control show what the form now holds. */
  private refreshers: (() => void)[] = [];
  private hasStore = false;
  private givenFrames = 1;
  /** What a name is bound to. */
  private valuePlaceholder = "";

  /** It changes the form that it is given, and then calls `onChange`. */
  constructor(private onChange: () => void) {}

  show(form: Form, { hasStore, namesLocations, givenFrames }: RenderedSheet) {
    [this.form, this.hasStore, this.valuePlaceholder] = [form, hasStore, namesLocations ? "location" : "value"];
    this.givenFrames = givenFrames;
    this.renamer = new FrameRenamer(form);
    this.draw();
  }

  /** Puts each mistake under its field, and takes the earlier marks away. */
  mark(marks: FieldMistake[]) {
    for (const old of this.element.querySelectorAll(".remark")) old.remove();
    for (const old of this.element.querySelectorAll("[aria-invalid]")) {
      for (const name of ["aria-invalid", "aria-describedby"]) old.removeAttribute(name);
    }
    marks.forEach(({ at, message, isUnfinished }, index) => {
      const around = "frame" in at ? idOf({ field: "frame", frame: at.frame }) : idOf({ field: "frames" });
      const line = lineOf(at);
      const fieldGroup = this.element.querySelector(`#${idOf(line)}`) ?? this.element.querySelector(`#${around}`);
      const id = `remark-${index}`;
      fieldGroup?.append(h("p", { id, class: isUnfinished ? "remark unfinished" : "remark" }, renderText(message)));
      // A parent that is left out has no place in the text, so its mistake is the whole frame's.
      const lacksParent = at.field === "frame" && at.frame > 0 && this.form.frames[at.frame]?.parent === "";
      const own = `:scope > .line > ${line === at ? ".judged" : "input:first-child"}`;
      const control = fieldGroup?.querySelector(lacksParent ? "select, .judged" : own);
      control?.setAttribute("aria-invalid", "true");
      control?.setAttribute("aria-describedby", `${control.getAttribute("aria-describedby") ?? ""} ${id}`.trim());
    });
  }

  private draw(focusOn?: string) {
    const { form } = this;
    this.refreshers = [];
    const addFrame = () => {
      const name = `r${Math.max(1, nextNumber(form.frames.map((frame) => frame.name)))}`;
      form.frames.push({ name, bindings: [{ name: "", value: "" }], parent: "", line: null });
      return `#${idOf({ field: "parent", frame: form.frames.length - 1 })} select`;
    };
    const addCell = () => {
      form.cells.push({ location: `@${nextNumber(form.cells.map((cell) => cell.location))}`, value: "" });
      return `#${idOf({ field: "cell", cell: form.cells.length - 1 })} .judged`;
    };
    const frames = form.frames.map((frame, index) => this.frame(frame, index));
    const cells = form.cells.map((cell, index) => this.cell(cell, index));
    const value = this.input(form, "value", "The value of the run", {
      class: "judged grows",
      placeholder: "a value, or error",
    });
    setChildren(
      this.element,
      h("h2", {}, "Frames, in the order in which they are made"),
      h("div", { id: idOf({ field: "frames" }) }, ...frames, this.addButton("Add a frame", addFrame, "add-frame")),
      (this.hasStore || cells.length > 0) && h("h2", {}, "The store at the end"),
      (this.hasStore || cells.length > 0) &&
        h("div", { id: idOf({ field: "store" }) }, ...cells, this.addButton("Add a location", addCell, "add-cell")),
      h("h2", {}, "The value"),
      this.fieldGroup({ field: "value" }, value),
    );
    if (focusOn) this.element.querySelector<HTMLElement>(focusOn)?.focus();
  }

  /** A change that adds or removes fields. It gives a selector for what is to have the focus then. */
  private changeFields(change: () => string) {
    this.draw(change());
    this.onChange();
  }

  private addButton(label: string, change: () => string, id: string) {
    return button([icon("plus"), label], () => this.changeFields(change), { id });
  }

  private removeButton(label: string, items: unknown[], index: number, focusOn: string) {
    const remove = () => {
      items.splice(index, 1);
      return focusOn;
    };
    return button(icon("close"), () => this.changeFields(remove), {
      ...iconButtonAttributes(label),
      class: "square quiet",
    });
  }

  private fieldGroup(at: FormField, ...controls: Child[]) {
    return h("div", { id: idOf(at) }, h("div", { class: "line" }, ...controls));
  }

  private input<Key extends string>(
    owner: Record<Key, string | null>,
    key: Key,
    label: string,
    attributes: Record<string, string>,
  ) {
    const onInput = (value: string) => {
      owner[key] = value;
      this.onChange();
    };
    const input = field(owner[key] ?? "", onInput, { "aria-label": label, ...attributes });
    this.refreshers.push(() => {
      input.value = owner[key] ?? "";
    });
    return input;
  }

  private frame(frame: FormFrame, index: number) {
    const at = { field: "frame", frame: index } as const;
    const removeFrame = async () => {
      const isFilled = frame.line !== null || frame.bindings.some(({ name, value }) => name || value);
      const question = `Remove the frame ${frame.name}, with all that is in it?`;
      if (isFilled && !(await askToConfirm(question, "Remove"))) return;
      // A link may have opened another sheet meanwhile.
      if (this.form.frames[index] !== frame) return;
      this.form.frames.splice(index, 1);
      this.changeFields(() => "#add-frame");
    };
    const remove = button(icon("remove"), removeFrame, {
      ...iconButtonAttributes(`Remove frame ${index}`),
      class: "square quiet",
    });
    const card = (...children: Child[]) =>
      h("div", { id: idOf(at), class: "frame-card", role: "group", "aria-label": `Frame ${index}` }, ...children);
    if (frame.line !== null) {
      return card(
        h(
          "div",
          { class: "line" },
          this.input(frame, "line", `Line of frame ${index}`, { class: "judged grows" }),
          remove,
        ),
      );
    }
    const bindings = frame.bindings.map((binding, row) =>
      this.fieldGroup(
        { field: "binding", frame: index, binding: row },
        this.input(binding, "name", `Name ${row + 1} of frame ${index}`, { class: "short", placeholder: "name" }),
        "=",
        this.input(binding, "value", `Value ${row + 1} of frame ${index}`, {
          class: "judged grows",
          placeholder: this.valuePlaceholder,
        }),
        this.removeButton(`Remove binding ${row + 1} of frame ${index}`, frame.bindings, row, `#add-binding-${index}`),
      ),
    );
    const name = this.frameName(frame, index);
    const addBinding = () =>
      `#${idOf({ field: "binding", frame: index, binding: frame.bindings.push({ name: "", value: "" }) - 1 })} input`;
    const add = button([icon("plus"), "binding"], () => this.changeFields(addBinding), {
      id: `add-binding-${index}`,
      class: "quiet",
      "aria-label": `Add a binding to frame ${index}`,
    });
    const head = this.fieldGroup({ field: "parent", frame: index }, name, "extends", this.parent(frame, index));
    // They stand beside the head, but Tab goes from the parent straight to the bindings.
    const buttons = h("div", { class: "row frame-buttons" }, add, remove);
    if (index >= this.givenFrames) return card(head, ...bindings, buttons);
    const given = h("code");
    this.keepFresh(() => {
      const all = frame.bindings.map((binding) => (binding.name ? `${binding.name}=${binding.value}` : binding.value));
      given.textContent = `${frame.name} = [${all.join(", ")}]${frame.parent}`;
    });
    const summary = h("summary", {}, given, h("small", {}, index === 0 ? " the starting frame" : " from the prelude"));
    return card(h("details", {}, summary, head, ...bindings, add));
  }

  private keepFresh(refresh: () => void) {
    refresh();
    this.refreshers.push(refresh);
  }

  /** The form gets the name only when it is complete, since its first letters may be another frame's. */
  private frameName(frame: FormFrame, index: number) {
    const attributes = { "aria-label": `Name of frame ${index}`, class: "short frame-name" };
    const input = field(frame.name, () => this.onChange(), attributes);
    input.onchange = () => {
      this.renamer.rename(frame, input.value);
      for (const refresh of this.refreshers) refresh();
      this.onChange();
    };
    return input;
  }

  private parent(frame: FormFrame, index: number) {
    const select = h("select", { class: "judged", "aria-label": `Parent of frame ${index}` });
    select.onchange = () => {
      frame.parent = select.value;
      this.onChange();
    };
    this.keepFresh(() => this.fillParentOptions(select, frame));
    return select;
  }

  private fillParentOptions(select: HTMLSelectElement, frame: FormFrame) {
    const others = this.form.frames.filter((other) => other !== frame).map(({ name }) => name.trim());
    setChildren(
      select,
      option("", "pick…"),
      ...[...new Set([...others, frame.parent])].filter(Boolean).map((name) => option(name)),
    );
    select.value = frame.parent;
  }

  private cell(cell: Form["cells"][number], index: number) {
    return this.fieldGroup(
      { field: "cell", cell: index },
      this.input(cell, "location", `Location in row ${index + 1}`, { class: "short" }),
      "=",
      this.input(cell, "value", `Contents in row ${index + 1}`, {
        class: "judged grows",
        placeholder: "what it holds",
      }),
      this.removeButton(`Remove row ${index + 1} of the store`, this.form.cells, index, "#add-cell"),
    );
  }
}
