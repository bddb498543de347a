// Runs one command line on the WebAssembly engine, and serves its streams.
//
//   cli.ts, index.ts   the `esokit` command and `run()`, which both call `execute`
//   engine.ts          the main thread: workers, streams and stopping
//   exchange.ts        what passes between the threads
//   worker.ts          the engine's thread, with wasi.ts and descriptors.ts as its operating system
//   ../main.cpp        the engine's `main`

import { readFileSync } from "node:fs";
import { Worker } from "node:worker_threads";
import { errno } from "./errno.ts";
import { Exchange, type Invocation, type OutputNumber, type Request, type Start, Transfer } from "./exchange.ts";

export interface Streams {
  /** Called when the engine wants input. Gives nothing at its end. */
  read(): Promise<Uint8Array | undefined>;
  write(stream: OutputNumber, bytes: Uint8Array): Promise<void>;
  /** The failure as the engine should hear of it, if it is the engine's to report. */
  errnoOf?(failure: unknown): number | undefined;
}

const limitStatus = 4;
const interruptedStatus = 130;
/** After an interrupt. The engine gives a slow reader two seconds; any longer, it is inside one huge operation. */
const millisecondsToStop = 3000;
/** A worker that grew more is not kept, because its memory would come back only at its next collection. */
const mostKeptBytes = 64 << 20;
const mostIdleWorkers = 4;

let compiled: WebAssembly.Module | undefined;
const idleWorkers: Worker[] = [];

/** Such a run does not wait for a slow reader. */
export function wasStopped(status: number): boolean {
  return status === limitStatus || status === interruptedStatus;
}

function takeWorker(): Worker {
  const options = { execArgv: [], resourceLimits: { stackSizeMb: 64 } };
  const worker = idleWorkers.pop() ?? new Worker(new URL("worker.js", import.meta.url), options);
  worker.ref();
  return worker;
}

/**
 * Gives the exit status. The last write may still be on its way.
 * It rejects if the engine traps, or if `streams` does with a failure that has no errno.
 */
export function execute(invocation: Invocation, streams: Streams, signal?: AbortSignal): Promise<number> {
  if (signal?.aborted) return Promise.resolve(interruptedStatus);
  const worker = takeWorker();
  const exchange = new Exchange();
  let unread: Uint8Array = new Uint8Array();
  let timer: NodeJS.Timeout | undefined;
  let isReusable = false;
  const finished = new AbortController();

  const ending = new Promise<number>((resolve, reject) => {
    const fail = (stream: number, transfer: number) => (failure: Error) => {
      const number = streams.errnoOf?.(failure);
      exchange.setTransfer(stream, transfer, number ?? errno.EIO);
      if (number === undefined) reject(failure);
    };
    const supplyInput = async () => {
      while (unread.length === 0) {
        const bytes = await streams.read();
        if (!bytes) break;
        unread = bytes;
      }
      unread = exchange.putInput(unread);
    };

    worker.on("error", reject).on("message", (request: Request) => {
      if (request.kind === "read") {
        supplyInput().catch(fail(0, Transfer.arrived));
      } else if (request.kind === "write") {
        const { stream, bytes } = request;
        streams
          .write(stream, bytes)
          .then(() => exchange.setTransfer(stream, Transfer.idle), fail(stream, Transfer.idle));
      } else {
        isReusable = request.memoryBytes <= mostKeptBytes;
        resolve(request.status);
      }
    });
    const interrupt = () => {
      exchange.interrupt();
      timer = setTimeout(resolve, millisecondsToStop, interruptedStatus);
    };
    signal?.addEventListener("abort", interrupt, { once: true, signal: finished.signal });

    compiled ??= new WebAssembly.Module(readFileSync(new URL("esokit.wasm", import.meta.url)));
    worker.postMessage({ ...invocation, module: compiled, shared: exchange.shared } satisfies Start);
  });

  return ending.finally(() => {
    finished.abort();
    clearTimeout(timer);
    worker.removeAllListeners("message").unref();
    if (isReusable && idleWorkers.length < mostIdleWorkers) idleWorkers.push(worker.removeAllListeners("error"));
    else void worker.terminate();
  });
}
