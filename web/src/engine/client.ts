// The page's side of the engine. Programs run in one worker and analysis in another, so typing never waits for a run.

import { Engine, Refusal } from "./engine.ts";
import type { CallName, Chunk, FromWorker, MoreInput, Reply, Request, ToWorker } from "./protocol.ts";

/** The build gives these files names that change with their contents. */
declare const ASSETS: { engine: string; worker: string };

export interface Listener {
  onOutput?(chunks: Chunk[]): void;
  onWaiting?(): void;
}

/** What a call is rejected with when its worker is stopped. */
export class Stopped extends Error {}

async function fetchAsset(path: string): Promise<Response> {
  const response = await fetch(path);
  if (!response.ok) throw new Error(`${path} gave status ${response.status}`);
  return response;
}

// Compiled once: all workers share the machine code, so one that replaces a stopped one is as warm as that was.
// The bytes are fetched whole because streaming needs a media type that plain hosts may not send.
const compiled = fetchAsset(ASSETS.engine).then(async (response) => WebAssembly.compile(await response.arrayBuffer()));
// Kept in memory, so that Stop needs no network.
const workerAddress = fetchAsset(ASSETS.worker).then(async (response) =>
  URL.createObjectURL(new Blob([await response.text()], { type: "text/javascript" })),
);

interface PendingCall extends Listener {
  resolve(reply: unknown): void;
  reject(reason: Error): void;
}

class EngineWorker {
  private pending: PendingCall[] = [];
  private worker = this.spawn();

  call<Name extends CallName>(name: Name, request: Request<Name>, listener: Listener = {}): Promise<Reply<Name>> {
    return new Promise((resolve, reject) => {
      this.pending.push({ ...listener, resolve, reject });
      this.post({ kind: "call", name, request });
    });
  }

  giveInput(input: MoreInput): void {
    this.post({ kind: "input", input });
  }

  /** A busy worker hears no messages, so the one way to stop it is to replace it. */
  stop(reason: Error = new Stopped()): void {
    if (this.pending.length === 0) return;
    const { worker, pending } = this;
    this.pending = [];
    this.worker = this.spawn();
    void worker.then((stopped) => stopped?.terminate());
    for (const call of pending) call.reject(reason);
  }

  private post(message: ToWorker): void {
    void this.worker.then((worker) => {
      if (worker) worker.postMessage(message);
      else this.stop(new Error("the engine could not be loaded"));
    });
  }

  private async spawn(): Promise<Worker | undefined> {
    const { pending } = this;
    try {
      const [module, address] = await Promise.all([compiled, workerAddress]);
      const worker = new Worker(address);
      worker.postMessage({ kind: "module", module } satisfies ToWorker);
      worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
        if (pending === this.pending) this.receive(data);
      };
      worker.onerror = () => this.stop(new Error("the engine's worker failed"));
      return worker;
    } catch {
      return undefined; // `engineLoaded` reports why.
    }
  }

  private receive(message: FromWorker): void {
    if (message.kind === "output") this.pending[0]?.onOutput?.(message.chunks);
    else if (message.kind === "waiting") this.pending[0]?.onWaiting?.();
    else if (message.kind === "reply") this.pending.shift()?.resolve(message.reply);
    else this.pending.shift()?.reject(new Error(message.message));
  }
}

export const runner = new EngineWorker();
export const analyser = new EngineWorker();

// The next key may come before a worker could answer, so the keys that edit ask an engine on the page's own thread.
let localEngine: Engine | undefined;
export let isEngineLoading = true;
export const engineLoaded = Promise.all([compiled, workerAddress])
  .then(async ([module]) => {
    localEngine = await Engine.start(module);
  })
  .finally(() => (isEngineLoading = false));
/** For what waits for the engine, and has its own way to tell of a failure. */
export const engineSettled = engineLoaded.catch(() => undefined);

/** Undefined until the engine has loaded, and for a text that it refuses. */
export function askAtOnce<Name extends CallName>(name: Name, request: Request<Name>): Reply<Name> | undefined {
  try {
    return localEngine?.call(name, request);
  } catch (failure) {
    if (failure instanceof Refusal) return undefined;
    throw failure;
  }
}
