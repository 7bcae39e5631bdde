// Puts the core, its worker, the script and the styles into one file.

import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { type BuildOptions, buildSync } from "esbuild";

const MAX_PAGE_BYTES = 3_000_000;
const BINDINGS = "./target/bindings/rho_web_bg";

function bundle(entry: string, options: BuildOptions) {
  const common = { bundle: true, minify: true, format: "iife", target: "es2022", outdir: "dist" } as const;
  const { outputFiles } = buildSync({ ...common, ...options, entryPoints: [entry], write: false });
  return (ending: string) => outputFiles.find(({ path }) => path.endsWith(ending))?.text ?? "";
}

const pack = (contents: string | Buffer) => JSON.stringify(gzipSync(contents, { level: 9 }).toString("base64"));

const worker = bundle("src/core/worker.ts", { alias: { "rho-bindings": `${BINDINGS}.js` } })(".js");
const page = bundle("src/main.ts", { define: { WORKER_SCRIPT: JSON.stringify(worker) } });
const define = { PACKED_CORE: pack(readFileSync(`${BINDINGS}.wasm`)), PACKED_SCRIPT: pack(page(".js")) };
const loader = bundle("src/loader.ts", { define })(".js");

/** The licences of the libraries in the script ask to be passed on with it. */
function licences() {
  const lock: { packages: Record<string, { dev?: boolean; devOptional?: boolean; optional?: boolean }> } = JSON.parse(
    readFileSync("package-lock.json", "utf8"),
  );
  const shipped = Object.entries(lock.packages).filter(
    ([path, { dev, devOptional, optional }]) => path && !(dev || devOptional || optional),
  );
  const texts = new Map<string, string[]>();
  for (const [path] of shipped) {
    const file = readdirSync(path).find((name) => /^licen[cs]e/i.test(name));
    const text = file ? readFileSync(`${path}/${file}`, "utf8").trim() : "";
    texts.set(text, [...(texts.get(text) ?? []), path.replace("node_modules/", "")]);
  }
  return [...texts].map(([text, names]) => `${names.join(", ")}:\n\n${text.replaceAll("--", "-")}`).join("\n\n");
}

const html = readFileSync("src/page.html", "utf8")
  .replace("<!-- STYLE -->", () => `<style>${page(".css")}</style>`)
  .replace("<!-- SCRIPT -->", () => `<script>${loader}</script>\n<!--\n${licences()}\n-->`);
const bytes = Buffer.byteLength(html);
if (bytes > MAX_PAGE_BYTES) throw new Error(`the page has ${bytes} bytes, and may have ${MAX_PAGE_BYTES}`);
mkdirSync("dist", { recursive: true });
writeFileSync("dist/rho.html", html);
console.log(`web/dist/rho.html has ${bytes.toLocaleString("en")} bytes.`);
