import { resolve } from "node:path";
import { Readable } from "node:stream";
import { execute, wasStopped } from "./engine.ts";

export type Language = "shtriped" | "pipe" | "sts" | "sahutorepol";

/** Passing any of these ends the run with status 4. `Infinity` lifts a limit; for memory, it means the default. */
export interface Limits {
  timeoutSeconds?: number;
  maxSteps?: number;
  maxDepth?: number;
  maxMemoryBytes?: number;
  /** 256 MiB unless both outputs go to callbacks. */
  maxOutputBytes?: number;
}

/** Each has the meaning of the command-line option like it. */
export interface RunOptions {
  language: Language;
  source: string;
  /** Standard input. An iterable, such as a stream, is read only as the program asks, and is closed at the end. */
  input?: string | Uint8Array | AsyncIterable<string | Uint8Array>;
  /** STS's `$args`. */
  arguments?: readonly string[];
  /** Load the $htriped library first. */
  stdlib?: boolean;
  dialect?: "spec" | "original";
  quirks?: readonly string[];
  optimize?: boolean;
  /** On unless turned off: no environment and no files. */
  sandbox?: boolean;
  /** Searched for imports, in the sandbox too. */
  libraryFolders?: readonly string[];
  /** Where relative paths start. The process's when unset. */
  workingFolder?: string;
  limits?: Limits;
  /** Ends the run as Ctrl-C would, with status 130. */
  signal?: AbortSignal;
  /** These receive the bytes as they come, in place of the result. The program waits for a promise that they give. */
  onOutput?: (bytes: Uint8Array) => unknown;
  onErrorOutput?: (bytes: Uint8Array) => unknown;
}

export interface RunResult {
  /** As the command line's. */
  status: number;
  /** Read as UTF-8. `outputBytes` is exact. */
  output: string;
  outputBytes: Uint8Array;
  /** What the program wrote there, with the warnings and the error as the command line prints them. */
  errorOutput: string;
}

/** Well below the longest string that Node can make. */
const mostCollectedBytes = 256 << 20;

function wordsFor(options: RunOptions): string[] {
  const { limits = {} } = options;
  const valued = (name: string, ...values: (string | number | undefined)[]) =>
    values.flatMap((value) => (value === undefined ? [] : [name, String(value)]));
  const limit = (name: string, value: number | undefined, none?: number) =>
    valued(name, value !== undefined && value > Number.MAX_SAFE_INTEGER ? none : value);
  const collects = !options.onOutput || !options.onErrorOutput;
  return [
    ["run"],
    valued("--lang", options.language),
    valued("--eval", options.source),
    options.stdlib ? ["--stdlib"] : [],
    options.optimize === false ? ["--no-optimize"] : [],
    options.sandbox === false ? [] : ["--sandbox"],
    valued("--dialect", options.dialect),
    valued("--quirk", ...(options.quirks ?? [])),
    valued("-I", ...(options.libraryFolders ?? [])),
    limit("--timeout", limits.timeoutSeconds),
    limit("--max-steps", limits.maxSteps),
    limit("--max-depth", limits.maxDepth, Number.MAX_SAFE_INTEGER),
    limit("--max-memory", limits.maxMemoryBytes),
    limit("--max-output", limits.maxOutputBytes ?? (collects ? mostCollectedBytes : undefined)),
    ["--", ...(options.arguments ?? [])],
  ].flat();
}

type Chunk = string | Uint8Array;

/** Reads the caller's input on demand, and closes it as `for await` would. */
class Input {
  private readonly chunks: AsyncIterator<Chunk, unknown> | Iterator<Chunk, unknown>;
  private state: "open" | "reading" | "ended" = "open";

  constructor(private readonly source: Chunk | AsyncIterable<Chunk> | Iterable<Chunk>) {
    const all = typeof source === "string" || source instanceof Uint8Array ? [source] : source;
    this.chunks = Symbol.asyncIterator in all ? all[Symbol.asyncIterator]() : all[Symbol.iterator]();
    // A stream that fails before it is read would end the process. The first read reports the failure.
    if (source instanceof Readable) source.on("error", () => undefined);
  }

  async read(): Promise<Uint8Array | undefined> {
    if (this.state === "ended") return undefined;
    this.state = "reading";
    try {
      const next = await this.chunks.next();
      this.state = next.done ? "ended" : "open";
      if (next.done) return undefined;
      return typeof next.value === "string" ? Buffer.from(next.value) : next.value;
    } catch (failure) {
      this.state = "ended";
      throw failure;
    }
  }

  async close(): Promise<void> {
    const { state } = this;
    if (state === "ended") return;
    // A stream's iterator does this only between two reads.
    if (this.source instanceof Readable) this.source.destroy();
    const closing = Promise.resolve(this.chunks.return?.());
    // A generator closes after the read that it is in, which may never end.
    if (state === "reading") closing.catch(() => undefined);
    else await closing;
  }
}

/**
 * Runs a program on a thread of its own. Every fault of the program or of an option's value comes back in the result.
 * An exception from `input` or a callback ends the run and rejects the promise.
 */
export async function run(options: RunOptions): Promise<RunResult> {
  // The command line would take Shtriped's for more files to read.
  if (options.arguments?.length && options.language !== "sts") throw new TypeError("only STS programs take arguments");

  const input = new Input(options.input ?? "");
  const collected: Record<1 | 2, Uint8Array[]> = { 1: [], 2: [] };
  const lastWrites: Promise<unknown>[] = [];
  const deliver = async (stream: 1 | 2, bytes: Uint8Array) => {
    const receive = stream === 1 ? options.onOutput : options.onErrorOutput;
    if (receive) await receive(bytes);
    else collected[stream].push(bytes);
  };
  const invocation = {
    words: wordsFor(options),
    folder: resolve(options.workingFolder ?? "."),
    environment: { ...process.env },
    terminals: [],
    mergesOutputs: false,
  };
  const streams = {
    read: () => input.read(),
    write: (stream: 1 | 2, bytes: Uint8Array) => (lastWrites[stream] = deliver(stream, bytes)),
  };
  let status: number;
  try {
    status = await execute(invocation, streams, options.signal);
    if (!wasStopped(status)) await Promise.all(lastWrites);
  } finally {
    await input.close();
  }

  const outputBytes = Buffer.concat(collected[1]);
  return { status, output: outputBytes.toString(), outputBytes, errorOutput: Buffer.concat(collected[2]).toString() };
}
