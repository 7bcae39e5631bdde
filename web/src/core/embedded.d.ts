// What bundle.ts puts into the page.

/** Gzipped, in base 64. */
declare const PACKED_CORE: string;
declare const PACKED_SCRIPT: string;
declare const WORKER_SCRIPT: string;

/** What loader.ts leaves for the script. */
declare var compiledCore: Promise<WebAssembly.Module>;

/** What wasm-bindgen writes. */
declare module "rho-bindings" {
  export function __wbg_set_wasm(exports: WebAssembly.Exports): void;
}

declare module "*.css";
