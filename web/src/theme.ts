// Light or dark: as the system has it, until the user chooses.

import type { Catalogue } from "./core/protocol.ts";
import { Theme } from "./storage/schemas.ts";
import { sharedValue } from "./storage/stores.ts";
import { h } from "./ui/dom.ts";

const chosen = sharedValue("theme", Theme);
const prefersDark = matchMedia("(prefers-color-scheme: dark)");
const systemTheme = () => (prefersDark.matches ? "dark" : "light");

export function applyTheme() {
  document.documentElement.dataset.theme = chosen.get() ?? systemTheme();
}

prefersDark.addEventListener("change", applyTheme);

/** To choose the system's theme is to follow the system again. */
export function switchTheme() {
  const other = document.documentElement.dataset.theme === "dark" ? "light" : "dark";
  chosen.set(other === systemTheme() ? null : other);
  applyTheme();
}

export function stylePictures({ light, dark }: Catalogue["pictureStyle"]) {
  document.head.append(h("style", {}, `.picture { ${light} } [data-theme="dark"] .picture { ${dark} }`));
}
