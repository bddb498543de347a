// The engine's thread. Each run gets a new instance of the module, so nothing of one is left for the next.

import { parentPort } from "node:worker_threads";
import { Exchange, type Request, type Start } from "./exchange.ts";
import { Exit, Wasi } from "./wasi.ts";

function ask(request: Request): void {
  parentPort?.postMessage(request);
}

parentPort?.on("message", (start: Start) => {
  const wasi = new Wasi(start, new Exchange(start.shared), ask);
  const { exports } = new WebAssembly.Instance(start.module, wasi.importsFor(start.module));
  wasi.memory = exports.memory as WebAssembly.Memory;
  let status = 0;
  try {
    (exports._start as () => void)();
  } catch (failure) {
    if (!(failure instanceof Exit)) throw failure;
    status = failure.status;
  } finally {
    wasi.closeAll();
  }
  ask({ kind: "exit", status, memoryBytes: wasi.memory.buffer.byteLength });
});
