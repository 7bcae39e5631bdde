// Unpacks the core and the page's script.

import { showUnsupportedBrowser } from "./ui/unsupported.ts";

function unpack(packed: string) {
  const characters = atob(packed);
  const bytes = new Uint8Array(characters.length).map((_, index) => characters.charCodeAt(index));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")));
}

async function load() {
  globalThis.compiledCore = unpack(PACKED_CORE)
    .arrayBuffer()
    .then((bytes) => WebAssembly.compile(bytes));
  const script = document.createElement("script");
  script.textContent = await unpack(PACKED_SCRIPT).text();
  document.head.append(script);
}

load().catch(showUnsupportedBrowser);
