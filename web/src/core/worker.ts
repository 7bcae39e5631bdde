// Runs the core, one request at a time. `core/lib.rs` has the other side of `host`.

import * as bindings from "rho-bindings";
import type { FromWorker, ToWorker } from "./messages.ts";

type Pause = (calls: number) => Promise<number>;
/** JavaScript Promise Integration: some browsers can suspend WebAssembly until a promise resolves. */
const jspi = WebAssembly as unknown as {
  Suspending?: new (pause: Pause) => WebAssembly.ImportValue;
  promising: (work: unknown) => () => Promise<void>;
};

const post = (message: FromWorker) => postMessage(message);

let work: Promise<() => unknown>;
let request = "";
let panic = "";
let isStopped = false;
/** The arguments of `hasStack`'s call. It has no holes, which would make that call slow. */
let filler: number[] = [];

const host = {
  request: () => request,
  respond: (response: string) => post({ response }),
  panicked: (message: string) => {
    panic = message;
  },
  milliseconds: () => performance.now(),
  /** A call puts its arguments on the stack, at eight bytes each, and throws if they do not fit. */
  hasStack: (bytes: number) => {
    if (filler.length !== bytes / 8) filler = new Array(bytes / 8).fill(0);
    try {
      Reflect.apply(() => {}, undefined, filler);
      return true;
    } catch {
      return false;
    }
  },
  pause: (calls: number) => {
    post({ calls: calls >>> 0 });
    return 0;
  },
};
Object.assign(globalThis, { host });

/** Lets the messages that wait be read, among which may be a Stop. */
const suspendingPause: Pause = (calls) =>
  new Promise((resume) => {
    host.pause(calls);
    setTimeout(() => {
      if (isStopped) post({ stopping: true });
      resume(Number(isStopped));
    });
  });

async function start(module: WebAssembly.Module) {
  const { Suspending, promising } = jspi;
  const imports: WebAssembly.Imports = {};
  for (const { module: from, name } of WebAssembly.Module.imports(module)) {
    const suspends = Suspending && name.startsWith("__wbg_pause");
    const binding = (bindings as unknown as WebAssembly.ModuleImports)[name] as WebAssembly.ImportValue;
    imports[from] = { ...imports[from], [name]: suspends ? new Suspending(suspendingPause) : binding };
  }
  const { exports } = await WebAssembly.instantiate(module, imports);
  bindings.__wbg_set_wasm(exports);
  (exports.__wbindgen_start as (() => void) | undefined)?.();
  return Suspending ? promising(exports.work) : (exports.work as () => void);
}

self.onmessage = async ({ data }: MessageEvent<ToWorker>) => {
  if ("module" in data) work = start(data.module);
  else if ("stop" in data) isStopped = true;
  else {
    [request, isStopped] = [data.request, false];
    try {
      await (await work)();
    } catch (error) {
      post({ trap: panic || String(error) });
    }
  }
};
