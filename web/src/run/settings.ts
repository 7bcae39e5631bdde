// The dialog of settings. A value is taken only once the core can read it.

import { type CoreClient, CoreError } from "../core/client.ts";
import type { SettingInfo } from "../core/protocol.ts";
import type { Draft } from "../storage/schemas.ts";
import { dialog } from "../ui/dialog.ts";
import { field, h, option, setChildren } from "../ui/dom.ts";
import { renderText } from "../ui/text.ts";

type SettingsCallbacks = { draft(): Draft; change(draft: Draft): void };

function row({ name, summary, usual, choices }: SettingInfo, core: CoreClient, callbacks: SettingsCallbacks) {
  const about = h("small", { id: `about-${name}`, "aria-live": "polite" }, summary);
  const attributes = { id: `setting-${name}`, "aria-describedby": about.id };
  const control: HTMLSelectElement | HTMLInputElement =
    choices.length > 0
      ? h("select", attributes, ...choices.map((each) => option(each)))
      : field("", () => check(), { ...attributes, inputmode: "decimal" });
  const changedDraft = () => {
    const draft = callbacks.draft();
    const { [name]: _old, ...others } = draft.settings;
    const chosen = control.value.trim() || usual;
    return { ...draft, settings: chosen === usual ? others : { ...others, [name]: chosen } };
  };
  const check = async () => {
    const draft = { ...changedDraft(), text: "" };
    const refusal = await core.ask("checkSettings", { draft }).catch((error) => CoreError.of(error).report);
    control.ariaInvalid = refusal ? "true" : null;
    setChildren(about, refusal ? h("span", { class: "t-bad" }, "Not taken: ", renderText(refusal.title)) : summary);
    if (refusal) about.scrollIntoView({ block: "nearest" });
    return !refusal;
  };
  control.value = callbacks.draft().settings[name] ?? usual;
  control.onchange = async () => (await check()) && callbacks.change(changedDraft());
  return [h("label", { for: attributes.id }, name), control, about];
}

export function showSettings(settings: SettingInfo[], core: CoreClient, callbacks: SettingsCallbacks) {
  dialog("Settings", h("div", { class: "settings" }, ...settings.flatMap((setting) => row(setting, core, callbacks))));
}
