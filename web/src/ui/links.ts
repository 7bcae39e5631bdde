// Links to what is on the screen.

import { CoreClient, CoreError } from "../core/client.ts";
import type { StepPosition } from "../run/run-stepper.ts";
import type { Draft } from "../storage/schemas.ts";
import { dialog } from "./dialog.ts";
import { button, field, h } from "./dom.ts";
import { renderText } from "./text.ts";

/** The address of the page, with no link after it. */
export const pageAddress = () => location.href.split("#")[0];

function linkTo(fields: Record<string, string | undefined>) {
  const given = Object.entries(fields).filter((entry): entry is [string, string] => entry[1] !== undefined);
  return `${pageAddress()}#${new URLSearchParams(given)}`;
}

/** A link in a field, with a button that copies it. */
export function linkField(label: string, fields: Record<string, string | undefined>) {
  const input = field(linkTo(fields), () => {}, { readonly: true });
  const copy = button("Copy", async () => {
    input.select();
    try {
      await navigator.clipboard.writeText(input.value);
      copy.textContent = "Copied";
    } catch {
      copy.textContent = "Press Ctrl-C";
    }
  });
  return h("div", { class: "link-field" }, h("label", {}, label, input), copy);
}

/** The field gives way to the reason if no sheet can be made. That takes a run, so it has a worker of its own. */
function worksheetField(draft: Draft, fields: Record<string, string | undefined>) {
  const element = linkField("A blank worksheet, which gives no answer away", { worksheet: "1", ...fields });
  const core = new CoreClient();
  const decline = (error: unknown) => {
    const reason = renderText(CoreError.of(error).report.title);
    element.replaceWith(h("p", { class: "t-dim" }, "There is no link to a worksheet: ", reason, "."));
  };
  void core
    .ask("blankSheet", { draft })
    .catch(decline)
    .finally(() => core.terminate());
  return element;
}

export function showLinks(draft: Draft, position?: StepPosition, view?: string) {
  const { text, lang, settings, prelude } = draft;
  const { step, later } = position ?? {};
  const where = view === "equations" ? "before move" : later ? "after step" : "at step";
  const programFields = { lang, program: text, ...settings, prelude };
  dialog(
    "Links",
    (prelude ?? settings.with) &&
      linkField("This language, with an empty editor", { ...programFields, program: undefined }),
    linkField(step === undefined ? "This run" : `This run, ${where} ${step}`, {
      ...programFields,
      step: step?.toString(),
      later: later ? String(later) : undefined,
      view,
    }),
    worksheetField(draft, programFields),
    location.protocol === "file:" &&
      h(
        "p",
        { class: "t-dim" },
        "This page is a file on your computer. For others, put it on a site and make the link there.",
      ),
  );
}
