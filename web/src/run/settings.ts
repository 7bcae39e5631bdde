// The dialog of settings. A value is taken only once the core can read it.

import { type CoreClient, CoreError } from "../core/client.ts";
import type { SettingInfo, SettingsCheck } from "../core/protocol.ts";
import type { Draft } from "../storage/schemas.ts";
import { coalesced } from "../ui/coalesced.ts";
import { dialog } from "../ui/dialog.ts";
import { field, h, option, setChildren } from "../ui/dom.ts";
import { renderText } from "../ui/text.ts";
import { PreludeField } from "./prelude-field.ts";

type SettingsCallbacks = { draft(): Draft; change(draft: Draft): void };

/** What a value is chosen with. */
type Control = { element: HTMLElement; value: string };

/** A box for each name that the value may have. */
function checkboxes({ name, usual, members }: SettingInfo, attributes: Record<string, string>): Control {
  const boxes = members.map((member) => ({ ...member, box: h("input", { type: "checkbox" }) }));
  const labels = boxes.map(({ name, summary, box }) =>
    h("label", {}, box, h("span", {}, name, " ", summary !== name && h("small", {}, summary))),
  );
  return {
    element: h("div", { ...attributes, class: "members", role: "group", "aria-label": name }, ...labels),
    get value() {
      return boxes.flatMap(({ name, box }) => (box.checked ? [name] : [])).join(",") || usual;
    },
    set value(value) {
      for (const { name, box } of boxes) box.checked = value.split(",").includes(name);
    },
  };
}

function control(setting: SettingInfo, attributes: Record<string, string>, typed: () => void): Control {
  if (setting.members.length > 0) return checkboxes(setting, attributes);
  const element =
    setting.choices.length > 0
      ? h("select", attributes, ...setting.choices.map((each) => option(each)))
      : field("", typed, { ...attributes, inputmode: "decimal" });
  return {
    element,
    get value() {
      return element.value.trim();
    },
    set value(value) {
      element.value = value;
    },
  };
}

class SettingRow {
  private about: HTMLElement;
  private control: Control;
  /** The value unless the draft changes it. A prelude may have its own. */
  private usual: string;
  readonly elements: HTMLElement[];

  constructor(
    private setting: SettingInfo,
    private core: CoreClient,
    private callbacks: SettingsCallbacks,
  ) {
    const { name, summary, usual, members } = setting;
    const id = `setting-${name}`;
    this.usual = usual;
    this.about = h("small", { id: `about-${name}`, "aria-live": "polite" }, members.length === 0 && summary);
    this.control = control(setting, { id, "aria-describedby": this.about.id }, () => this.check());
    this.control.element.onchange = async () => (await this.check()) && callbacks.change(this.changedDraft());
    this.showValue();
    this.elements =
      members.length > 0
        ? [h("span", { class: "name" }, name), h("div", { class: "wide" }, this.control.element, this.about)]
        : [h("label", { for: id }, name), this.control.element, this.about];
  }

  update({ usual, lostAddition }: SettingsCheck) {
    const { name, members } = this.setting;
    if (members.length > 0)
      setChildren(this.about, lostAddition && h("span", { class: "t-bad" }, renderText(lostAddition)));
    if (usual[name] === undefined || usual[name] === this.usual) return;
    this.usual = usual[name];
    this.showValue();
  }

  private showValue() {
    this.control.value = this.callbacks.draft().settings[this.setting.name] ?? this.usual;
  }

  private changedDraft() {
    const draft = this.callbacks.draft();
    const { [this.setting.name]: _old, ...others } = draft.settings;
    const chosen = this.control.value || this.usual;
    return { ...draft, settings: chosen === this.usual ? others : { ...others, [this.setting.name]: chosen } };
  }

  private async check() {
    // Boxes cannot give a wrong value.
    if (this.setting.members.length > 0) return true;
    const draft = { ...this.changedDraft(), text: "", prelude: undefined };
    const refusal = await this.core.ask("checkSettings", { draft }).then(
      () => null,
      (error) => CoreError.of(error).report,
    );
    this.control.element.ariaInvalid = refusal ? "true" : null;
    const complaint = refusal && h("span", { class: "t-bad" }, "Not taken: ", renderText(refusal.title));
    setChildren(this.about, complaint ?? this.setting.summary);
    if (refusal) this.about.scrollIntoView({ block: "nearest" });
    return !refusal;
  }
}

export function showSettings(settings: SettingInfo[], core: CoreClient, outer: SettingsCallbacks) {
  const update = coalesced(async () => {
    const check = await core.ask("checkSettings", { draft: { ...outer.draft(), text: "" } }).catch(() => undefined);
    if (check) for (const row of rows) row.update(check);
    await prelude.check();
  });
  const change = (draft: Draft) => {
    outer.change(draft);
    void update();
  };
  const callbacks = { draft: outer.draft, change };
  const rows = settings.map((setting) => new SettingRow(setting, core, callbacks));
  const prelude = new PreludeField(core, callbacks);
  const table = h("div", { class: "settings" }, ...rows.flatMap((row) => row.elements));
  dialog("Settings", prelude.element, table).addEventListener("close", () => prelude.take());
  void update();
}
