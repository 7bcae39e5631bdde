// What a client and its worker post to each other. A request and a response are JSON, of the types in protocol.ts.

export type ToWorker = { module: WebAssembly.Module } | { request: string } | { stop: true };
export type FromWorker = { response: string } | { calls: number } | { stopping: true } | { trap: string };
