// When a frame is renamed, the parents and closures that name it follow.

import type { Form, FormFrame } from "../storage/schemas.ts";

const WORD = String.raw`[\p{L}\p{N}_'′-]+`;
const IS_WORD = new RegExp(`^${WORD}$`, "u");
const HAS_CLOSURE = /[<⟨〈]|proc|clos|lambda|λ|thunk/i;
const BEFORE_FRAME = String.raw`(?:\b(?:in|with|env[=:]?)\s|->|[,;|→@\]])\s*`;
const CLOSURE_END = String.raw`\s*(?:[>⟩〉]|$)`;
/** The frame of a closure is its last word. That could be the end of its body, unless something marks it. */
const SAVED_FRAME = new RegExp(
  [
    `(?<=${BEFORE_FRAME})${WORD}(?=${CLOSURE_END})`,
    String.raw`(?<=\s)${WORD}(?<=\p{N})(?=${CLOSURE_END})`,
    String.raw`(?<=(?:[»"”\]]|>>)\s*)${WORD}(?=\s*\)|${CLOSURE_END})`,
  ].join("|"),
  "giu",
);
/** A parent may be spelt out, as `[b=2]r0` is. */
const PARENT = /[^\]]+$/;

/** One spelling for `r1`, `R1`, `ρ₁` and `rho_1`, which the checker takes for one name. */
const plain = (name: string) =>
  name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[_\s]/g, "")
    .replace(/ρ|rho|^p(?=\d+$)/g, "r");

/** Puts what `replace` gives in the place of each pointer to a frame. */
function replacePointers(form: Form, replace: (name: string) => string) {
  for (const frame of form.frames) frame.parent = frame.parent.replace(PARENT, replace);
  for (const owner of [...form.frames.flatMap((frame) => frame.bindings), ...form.cells, form]) {
    if (HAS_CLOSURE.test(owner.value)) owner.value = owner.value.replace(SAVED_FRAME, replace);
  }
}

export class FrameRenamer {
  /** The frames whose pointers have not followed yet, each with the name that those still use. */
  private oldNames = new WeakMap<FormFrame, string>();

  constructor(private form: Form) {}

  /** Pointers wait while the name is unfit, or is another frame's. */
  rename(frame: FormFrame, name: string) {
    this.oldNames.set(frame, this.pointedAtAs(frame));
    frame.name = name;
    const ready = this.readyFrames();
    replacePointers(this.form, (pointer) => {
      const [target, ...others] = this.framesPointedAtAs(pointer);
      return target && others.length === 0 && ready.includes(target) ? target.name.trim() : pointer;
    });
    for (const each of ready) this.oldNames.delete(each);
  }

  private pointedAtAs = (frame: FormFrame) => this.oldNames.get(frame) ?? frame.name.trim();

  private framesPointedAtAs(name: string) {
    const alike = this.form.frames.filter((frame) => plain(this.pointedAtAs(frame)) === plain(name));
    return alike.length > 1 ? alike.filter((frame) => this.pointedAtAs(frame) === name) : alike;
  }

  /** The renamed frames whose names clash with none that stays in use. Two that swap names are ready together. */
  private readyFrames() {
    const { frames } = this.form;
    const hasOwnName = (frame: FormFrame) =>
      IS_WORD.test(frame.name.trim()) &&
      frames.every((other) => other === frame || plain(other.name) !== plain(frame.name));
    let ready = frames.filter((frame) => this.oldNames.has(frame) && hasOwnName(frame));
    for (;;) {
      const inUse = frames.filter((frame) => !ready.includes(frame)).map((frame) => plain(this.pointedAtAs(frame)));
      const free = ready.filter((frame) => !inUse.includes(plain(frame.name)));
      if (free.length === ready.length) return ready;
      ready = free;
    }
  }
}
