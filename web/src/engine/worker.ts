// The worker's entry: it answers the page's calls, one at a time.

import { Engine, Refusal } from "./engine.ts";
import type { CallName, Chunk, Ending, FromWorker, Job, MoreInput, Request, ToWorker } from "./protocol.ts";
import { Streams } from "./streams.ts";

// WebAssembly never gives memory back, so an engine that has grown past this is dropped.
const keptMemoryBytes = 64 << 20;

let module: WebAssembly.Module;
let idleEngine: Engine | undefined;
let lastCall = Promise.resolve();
let receiveInput: ((input: MoreInput) => void) | undefined;

function post(message: FromWorker): void {
  self.postMessage(message);
}

function postOutput(chunks: Chunk[]): void {
  post({ kind: "output", chunks });
}

/** Only sending shared memory needs special headers: a thread may make its own, and wait on it. */
function makePause(): (milliseconds: number) => void {
  try {
    const cell = new Int32Array(new WebAssembly.Memory({ initial: 1, maximum: 1, shared: true }).buffer);
    Atomics.wait(cell, 0, 0, 0);
    return (milliseconds) => Atomics.wait(cell, 0, 0, milliseconds);
  } catch {
    return (milliseconds) => {
      for (const end = performance.now() + milliseconds; performance.now() < end;);
    };
  }
}
const pause = makePause();

async function run(engine: Engine, job: Job): Promise<Ending> {
  const streams = new Streams(job, postOutput, pause);
  const awaitInput = async () => {
    streams.flush();
    post({ kind: "waiting" });
    streams.give(await new Promise((resolve) => (receiveInput = resolve)));
  };
  try {
    if (job.waits && Engine.canSuspend) return await engine.runSuspending(job, streams, awaitInput);
    for (;;) {
      const ending = engine.call("run", job, streams);
      if (ending.kind !== "waiting") return ending;
      await awaitInput();
      streams.rewind();
    }
  } finally {
    streams.flush();
  }
}

function call(engine: Engine, name: CallName, request: Request<CallName>): unknown {
  if (!("waits" in request)) return engine.call(name, request);
  // Of the debugger's replays, only the recording shows its output.
  const streams = new Streams(request, name === "record" ? postOutput : () => undefined);
  try {
    return engine.call(name, request, streams);
  } finally {
    streams.flush();
  }
}

function explainCrash(failure: unknown): string {
  const text = failure instanceof Error ? failure.message : String(failure);
  if (failure instanceof Refusal) return text;
  if (/call stack|recursion/i.test(text)) return "the program nests too deeply for this browser's stack";
  return `the engine stopped unexpectedly: ${text}`;
}

async function answer(name: CallName, request: Request<CallName>): Promise<void> {
  try {
    const engine = idleEngine ?? (await Engine.start(module));
    idleEngine = undefined;
    const reply = name === "run" ? await run(engine, request as Job) : call(engine, name, request);
    if (engine.memoryBytes <= keptMemoryBytes) idleEngine = engine;
    post({ kind: "reply", reply });
  } catch (failure) {
    post({ kind: "crash", message: explainCrash(failure) });
  }
}

self.onmessage = ({ data }: MessageEvent<ToWorker>) => {
  if (data.kind === "module") module = data.module;
  else if (data.kind === "input") receiveInput?.(data.input);
  else lastCall = lastCall.then(() => answer(data.name, data.request));
};
