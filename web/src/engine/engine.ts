import type { CallName, Reply, Request } from "./protocol.ts";
import { type Clock, wasiImports } from "./wasi.ts";

/** What a running program is connected to. */
export interface Surroundings extends Clock {
  /** At most `capacity` bytes, none at the end of input, or null to give up the run because it would have to wait. */
  read(capacity: number): Uint8Array | null;
  write(stream: "output" | "errors", bytes: Uint8Array): void;
}

interface Exports {
  memory: WebAssembly.Memory;
  _initialize(): void;
  request_buffer(size: number): number;
  answer: () => void;
}

/** JavaScript promise integration, which lets the engine wait in mid-run. Not every browser has it. */
const { Suspending, promising } = WebAssembly as {
  Suspending?: new (wait: () => Promise<void>) => WebAssembly.ImportValue;
  promising?: (entry: () => void) => () => Promise<void>;
};

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

const nothing: Surroundings = {
  now: () => performance.now(),
  sleep: () => undefined,
  read: () => new Uint8Array(),
  write: () => undefined,
};

/** The engine's own error about a request, such as a text that cannot be a program. */
export class Refusal extends Error {}

/** One instance of the WebAssembly module. After a call has thrown, it must not be used again. */
export class Engine {
  static readonly canSuspend = Suspending !== undefined;

  private exports!: Exports;
  private surroundings = nothing;
  private awaitInput: (() => Promise<void>) | undefined;
  private reply = "";

  static async start(module: WebAssembly.Module): Promise<Engine> {
    const engine = new Engine();
    const instance = await WebAssembly.instantiate(module, engine.imports(module));
    engine.exports = instance.exports as unknown as Exports;
    engine.exports._initialize();
    return engine;
  }

  get memoryBytes(): number {
    return this.exports.memory.buffer.byteLength;
  }

  call<Name extends CallName>(name: Name, request: Request<Name>, surroundings = nothing): Reply<Name> {
    this.send({ ...request, name }, surroundings);
    this.exports.answer();
    return this.receive() as Reply<Name>;
  }

  /** Runs a program that, instead of giving up when there is nothing to read, waits for `awaitInput`. */
  async runSuspending(
    job: Request<"run">,
    surroundings: Surroundings,
    awaitInput: () => Promise<void>,
  ): Promise<Reply<"run">> {
    this.awaitInput = awaitInput;
    this.send({ ...job, name: "run", suspends: true }, surroundings);
    await promising?.(this.exports.answer)();
    return this.receive() as Reply<"run">;
  }

  private send(request: object, surroundings: Surroundings): void {
    this.surroundings = surroundings;
    // The round trip replaces lone surrogates, which JSON could spell but UTF-8 cannot.
    const wellFormed = (_key: string, value: unknown) =>
      typeof value === "string" ? decoder.decode(encoder.encode(value)) : value;
    const bytes = encoder.encode(JSON.stringify(request, wellFormed));
    this.bytesAt(this.exports.request_buffer(bytes.length), bytes.length).set(bytes);
  }

  private receive(): unknown {
    const { reply, refusal } = JSON.parse(this.reply) as { reply?: unknown; refusal?: string };
    if (refusal !== undefined) throw new Refusal(refusal);
    return reply;
  }

  private bytesAt(address: number, size: number): Uint8Array {
    return new Uint8Array(this.exports.memory.buffer, address >>> 0, size);
  }

  private imports(module: WebAssembly.Module): WebAssembly.Imports {
    const clock: Clock = {
      now: () => this.surroundings.now(),
      sleep: (milliseconds) => this.surroundings.sleep(milliseconds),
    };
    return {
      wasi_snapshot_preview1: wasiImports(module, () => new DataView(this.exports.memory.buffer), clock),
      page: {
        read: (address: number, capacity: number) => {
          const bytes = this.surroundings.read(capacity);
          if (bytes) this.bytesAt(address, capacity).set(bytes);
          return bytes ? bytes.length : -1;
        },
        await_input: Suspending ? new Suspending(async () => this.awaitInput?.()) : () => undefined,
        write: (isErrors: number, address: number, size: number) =>
          this.surroundings.write(isErrors ? "errors" : "output", this.bytesAt(address, size)),
        reply: (address: number, size: number) => {
          this.reply = decoder.decode(this.bytesAt(address, size));
        },
      },
    };
  }
}
