#!/usr/bin/env node
// The `esokit` command: the engine on this process's own streams and signals.

import { fstatSync } from "node:fs";
import { setTimeout as delay } from "node:timers/promises";
import { isatty } from "node:tty";
import { execute, type Streams, wasStopped } from "./engine.ts";
import { errno, errnoOf } from "./errno.ts";

const closedPipeStatus = 141;
/** How long a run that was stopped waits for a reader that takes nothing. */
const graceMilliseconds = 2000;

let input: AsyncIterator<Uint8Array, undefined> | undefined;
const lastWrites: Promise<void>[] = [];

const streams: Streams = {
  async read() {
    input ??= process.stdin[Symbol.asyncIterator]();
    return (await input.next()).value;
  },
  write(stream, bytes) {
    return (lastWrites[stream] = new Promise((resolve, reject) => {
      const target = stream === 1 ? process.stdout : process.stderr;
      target.write(bytes, (failure) => (failure ? reject(failure) : resolve()));
    }));
  },
  errnoOf,
};

function isSameFile(first: number, second: number): boolean {
  try {
    const [one, other] = [fstatSync(first), fstatSync(second)];
    return one.ino !== 0 && one.ino === other.ino && one.dev === other.dev;
  } catch {
    return false; // Windows has streams that can be written but not examined.
  }
}

function complain(failure: unknown): number {
  process.stderr.write(`esokit: error: ${failure instanceof Error ? failure.message : String(failure)}\n`);
  return 1;
}

/** The engine may have ended without learning that its last write failed. */
async function finishWriting(status: number): Promise<number> {
  const written = Promise.allSettled([lastWrites[1], lastWrites[2]]);
  if (wasStopped(status)) return Promise.race([written, delay(graceMilliseconds)]).then(() => status);
  const [output] = await written;
  if (status !== 0 || output.status !== "rejected") return status;
  return errnoOf(output.reason) === errno.EPIPE ? closedPipeStatus : complain(output.reason);
}

const stop = new AbortController();
const signals = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
// Each write hears of its own failure.
for (const target of [process.stdout, process.stderr]) target.on("error", () => undefined);

async function main(): Promise<number> {
  const words = process.argv.slice(2);
  if (words[0] !== "check" && words[0] !== "lsp") for (const name of signals) process.on(name, () => stop.abort(name));
  const invocation = {
    words,
    folder: process.cwd(),
    environment: { ...process.env },
    terminals: [0, 1, 2].map((number) => isatty(number)),
    mergesOutputs: isSameFile(1, 2),
  };
  const status = await execute(invocation, streams, stop.signal);
  if (!stop.signal.aborted) for (const name of signals) process.removeAllListeners(name);
  return finishWriting(status);
}

const status = await main().catch(complain);
// Dying of the signal stops a calling shell too. Windows has no such thing.
if (stop.signal.aborted && process.platform !== "win32") {
  const name = stop.signal.reason as NodeJS.Signals;
  process.removeAllListeners(name).kill(process.pid, name);
}
process.exit(status);
