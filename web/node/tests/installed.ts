// The packed tarball, installed in a folder that has nothing to do with the checkout.

import { type ChildProcessWithoutNullStreams, execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import type { Readable } from "node:stream";
import { buildFolder } from "../../scripts/paths.ts";

/** Only a guard against hanging: no test asserts a speed. */
const timeout = 120_000;

export const folder = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "esokit é ")));
process.on("exit", () => fs.rmSync(folder, { recursive: true }));

export function write(name: string, contents: string | Uint8Array): string {
  const path = join(folder, name);
  fs.mkdirSync(dirname(path), { recursive: true });
  fs.writeFileSync(path, contents);
  return path;
}

write("package.json", '{"type": "module"}');
const tarball = join(buildFolder, "esokit.tgz");
execFileSync("npm", ["install", "--prefix", folder, "--offline", "--no-audit", "--no-fund", tarball], { cwd: folder });
const command = join(folder, "node_modules/.bin/esokit");

export interface Result {
  status: number | null;
  output: string;
  errors: string;
}

function complete(program: string, words: string[], input: string): Result {
  const done = spawnSync(program, words, { cwd: folder, input, encoding: "utf8", timeout, maxBuffer: Infinity });
  return { status: done.status, output: done.stdout, errors: done.stderr };
}

export function esokit(words: string[], input = ""): Result {
  return complete(command, words, input);
}

/** `"$0"` is the command. */
export function shell(line: string): Result {
  return complete("sh", ["-c", line, command], "");
}

export function start(words: string[]): ChildProcessWithoutNullStreams {
  return spawn(command, words, { cwd: folder, timeout, killSignal: "SIGKILL" });
}

/** What comes from the stream, until that holds `text`. */
export async function expectText(stream: Readable, text: string): Promise<string> {
  let received = "";
  for await (const chunk of stream.iterator({ destroyOnReturn: false })) {
    received += String(chunk);
    if (received.includes(text)) return received;
  }
  throw new Error(`expected ${JSON.stringify(text)}, but got ${JSON.stringify(received)}`);
}

/** Its status, or the signal that ended it. */
export async function ending(child: ChildProcessWithoutNullStreams): Promise<unknown> {
  if (child.exitCode === null && child.signalCode === null) await once(child, "exit");
  child.stdin.destroy();
  return child.exitCode ?? child.signalCode;
}
