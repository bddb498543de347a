// What the engine's file descriptors stand for. None blocks for long: the engine does its own waiting, between looks at
// the timeout and Ctrl-C.

import fs from "node:fs";
import { SystemError } from "./errno.ts";
import { type Exchange, type OutputNumber, type Request, Transfer } from "./exchange.ts";

export const FileType = { unknown: 0, block: 1, character: 2, folder: 3, file: 4, pipe: 6, link: 7 } as const;

export function typeOf(entry: fs.StatsBase<unknown>): number {
  if (entry.isFile()) return FileType.file;
  if (entry.isDirectory()) return FileType.folder;
  if (entry.isSymbolicLink()) return FileType.link;
  if (entry.isCharacterDevice()) return FileType.character;
  return entry.isBlockDevice() ? FileType.block : FileType.pipe;
}

/** Carries a failure that the main thread met, already as WASI's number. */
export class StreamError extends Error {
  constructor(readonly errno: number) {
    super(`errno ${errno}`);
  }
}

export abstract class Descriptor {
  abstract readonly type: number;
  /** Undefined where it cannot seek. */
  position: number | undefined;

  /** It may start what will make it ready. */
  isReady(): boolean {
    return true;
  }

  read?(buffer: Uint8Array): number;
  write?(bytes: Uint8Array): number;
  status?(): fs.BigIntStats;
  sync?(): void;
  close?(): void;
}

type Ask = (request: Request) => void;

abstract class StandardStream extends Descriptor {
  readonly type: number;

  constructor(
    protected readonly exchange: Exchange,
    protected readonly ask: Ask,
    isTerminal: boolean,
  ) {
    super();
    this.type = isTerminal ? FileType.character : FileType.unknown;
  }
}

/** Nothing is read until the engine wants it, so a program that reads nothing leaves a terminal alone. */
export class StandardInput extends StandardStream {
  private taken = 0;

  override isReady(): boolean {
    if (this.exchange.transfer(0) === Transfer.idle) {
      this.exchange.setTransfer(0, Transfer.pending);
      this.ask({ kind: "read" });
    }
    return this.exchange.transfer(0) === Transfer.arrived;
  }

  override read(buffer: Uint8Array): number {
    if (!this.isReady()) throw new SystemError("EAGAIN");
    if (this.exchange.errno(0) !== 0) throw new StreamError(this.exchange.errno(0));
    const arrived = this.exchange.arrivedInput();
    const part = arrived.subarray(this.taken, this.taken + buffer.length);
    buffer.set(part);
    this.taken += part.length;
    if (this.taken === arrived.length) {
      this.taken = 0;
      this.exchange.setTransfer(0, Transfer.idle);
    }
    return part.length;
  }
}

export class StandardOutput extends StandardStream {
  constructor(
    private readonly stream: OutputNumber,
    ...common: [Exchange, Ask, boolean]
  ) {
    super(...common);
  }

  override isReady(): boolean {
    return this.exchange.transfer(this.stream) === Transfer.idle;
  }

  /** It waits a moment to learn of a failure. Behind a slower reader, the next write learns of it. */
  override write(bytes: Uint8Array): number {
    if (!this.isReady()) throw new SystemError("EAGAIN");
    if (this.exchange.errno(this.stream) === 0) {
      this.exchange.setTransfer(this.stream, Transfer.pending);
      this.ask({ kind: "write", stream: this.stream, bytes: bytes.slice() });
      this.exchange.waitUntil(() => this.isReady(), 200);
    }
    if (this.exchange.errno(this.stream) !== 0) throw new StreamError(this.exchange.errno(this.stream));
    return bytes.length;
  }
}

export class OpenFile extends Descriptor {
  readonly type: number;
  private readonly number: number;
  /** A named pipe reads as ended until its first writer comes. */
  private awaitsWriter: boolean;

  constructor(path: fs.PathLike, flags: number) {
    super();
    this.number = fs.openSync(path, flags | fs.constants.O_NONBLOCK | fs.constants.O_NOCTTY);
    this.type = typeOf(this.status());
    if (this.type === FileType.file && (flags & fs.constants.O_APPEND) === 0) this.position = 0;
    this.awaitsWriter = this.type === FileType.pipe && fs.lstatSync(path).isFIFO();
  }

  override read(buffer: Uint8Array): number {
    const awaitedWriter = this.awaitsWriter;
    this.awaitsWriter = false;
    const count = fs.readSync(this.number, buffer, 0, buffer.length, this.position ?? null);
    this.awaitsWriter = awaitedWriter && count === 0;
    if (this.awaitsWriter) throw new SystemError("EAGAIN");
    return this.advance(count);
  }

  override write(bytes: Uint8Array): number {
    return this.advance(fs.writeSync(this.number, bytes, 0, bytes.length, this.position ?? null));
  }

  override status(): fs.BigIntStats {
    return fs.fstatSync(this.number, { bigint: true });
  }

  override sync(): void {
    fs.fsyncSync(this.number);
  }

  override close(): void {
    fs.closeSync(this.number);
  }

  private advance(count: number): number {
    if (this.position !== undefined) this.position += count;
    return count;
  }
}

/** It holds only a path, since Windows cannot open a folder. */
export class Folder extends Descriptor {
  readonly type = FileType.folder;

  constructor(
    private readonly path: fs.PathLike,
    readonly names: Buffer[] = [],
  ) {
    super();
  }

  override status(): fs.BigIntStats {
    return fs.statSync(this.path, { bigint: true });
  }
}
