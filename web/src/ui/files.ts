// Files into the page, and out of it.

import type { Download } from "../core/protocol.ts";
import type { Upload } from "../storage/schemas.ts";
import { dialog } from "./dialog.ts";
import { button, h } from "./dom.ts";
import { notify } from "./notice.ts";

/** The core refuses a text of this size in any encoding, so it needs no more of a file. */
const MAX_UPLOAD_BYTES = 9 << 20;

export async function upload(file: File): Promise<Upload> {
  const bytes = new Uint8Array(await file.slice(0, MAX_UPLOAD_BYTES).arrayBuffer());
  const pieces = [];
  for (let at = 0; at < bytes.length; at += 8192) pieces.push(String.fromCharCode(...bytes.subarray(at, at + 8192)));
  return { name: file.name, bytes: pieces.join("") };
}

/** Gives no file if the user cancels. */
export function chooseFiles(multiple: boolean): Promise<File[]> {
  const input = h("input", { type: "file", multiple });
  return new Promise((resolve) => {
    input.onchange = input.oncancel = () => resolve([...(input.files ?? [])]);
    input.click();
  });
}

export function download({ name, text }: Download) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  if (window.parent !== window) offerText({ name, text });
}

let lastOffer: HTMLElement | undefined;

/** The page around a frame may forbid downloads, and the frame is not told. */
function offerText({ name, text }: Download) {
  const showText = () => {
    const area = h(
      "textarea",
      { class: "file-text", readonly: true, rows: "14", "aria-label": "The file's text" },
      text,
    );
    dialog(name, h("p", {}, "Copy this, and paste it into a file."), area);
    area.focus();
    area.select();
  };
  lastOffer?.remove();
  lastOffer = notify(
    `If ${name} has not arrived, the site around this page forbids downloads. `,
    button("Show its text", showText, { class: "quiet" }),
  );
}
