// The part of WASI preview 1 that the engine calls, over node:fs. Node's own `node:wasi` is experimental, blocks where
// no timeout reaches, and on Node 20 aborts on programs that use much memory.

import fs from "node:fs";
import {
  type Descriptor,
  FileType,
  Folder,
  OpenFile,
  StandardInput,
  StandardOutput,
  StreamError,
  typeOf,
} from "./descriptors.ts";
import { errno, errnoOf, SystemError } from "./errno.ts";
import type { Exchange, Invocation, Request } from "./exchange.ts";

/** Thrown through the engine by `proc_exit`. */
export class Exit extends Error {
  constructor(readonly status: number) {
    super(`exit ${status}`);
  }
}

const rootDescriptor = 3;
const rights = { read: 1n << 1n, seekAndTell: (1n << 2n) | (1n << 5n), write: 1n << 6n, all: (1n << 29n) - 1n };
const openFlags = { create: 1, folder: 2, exclusive: 4, truncate: 8 };
const appendFlag = 1;
const followLinksFlag = 1;

/** The calls have WASI's names and parameters. Most numbers are addresses in the engine's memory. */
export class Wasi {
  memory = new WebAssembly.Memory({ initial: 0 });
  private readonly descriptors: (Descriptor | undefined)[];
  private readonly words: Buffer[];
  private readonly environment: Buffer[];

  constructor(
    invocation: Invocation,
    private readonly exchange: Exchange,
    ask: (request: Request) => void,
  ) {
    const terminated = (text: string) => Buffer.from(`${text}\0`);
    const [input = false, output = false, errors = false] = invocation.terminals;
    this.words = ["esokit", ...invocation.words, invocation.folder].map(terminated);
    this.environment = Object.entries(invocation.environment).map(([name, text]) =>
      terminated(`${name}=${text ?? ""}`),
    );
    this.descriptors = [
      new StandardInput(exchange, ask, input),
      new StandardOutput(1, exchange, ask, output),
      new StandardOutput(invocation.mergesOutputs ? 1 : 2, exchange, ask, errors),
      new Folder("/"),
    ];
  }

  /** A call that the module imports but that is not here fails with ENOSYS. */
  importsFor(module: WebAssembly.Module): WebAssembly.Imports {
    const calls = this.calls() as Record<string, ((...parameters: (number | bigint)[]) => void) | undefined>;
    const entries = WebAssembly.Module.imports(module).map(({ name }) => {
      const call = calls[name];
      return [name, call ? withErrno(call) : () => errno.ENOSYS] as const;
    });
    return { wasi_snapshot_preview1: Object.fromEntries(entries) };
  }

  closeAll(): void {
    for (const descriptor of this.descriptors.splice(0)) descriptor?.close?.();
  }

  private calls(): object {
    return {
      args_sizes_get: (count: number, size: number) => this.putSizes(this.words, count, size),
      args_get: (starts: number, text: number) => this.putStrings(this.words, starts, text),
      environ_sizes_get: (count: number, size: number) => this.putSizes(this.environment, count, size),
      environ_get: (starts: number, text: number) => this.putStrings(this.environment, starts, text),
      clock_time_get: (clock: number, _precision: bigint, time: number) =>
        this.put64(time, clock === 0 ? BigInt(Date.now()) * 1_000_000n : process.hrtime.bigint()),
      poll_oneoff: this.poll.bind(this),
      // How the engine asks about Ctrl-C: see platform/wasi/platform.cpp.
      sched_yield: () => {
        if (this.exchange.takeInterrupt()) throw new SystemError("EINTR");
      },
      proc_exit: (status: number) => {
        throw new Exit(status & 0xff);
      },

      fd_prestat_get: (number: number, prestat: number) => {
        if (number !== rootDescriptor) throw new SystemError("EBADF");
        this.put32(prestat, 0);
        this.put32(prestat + 4, "/".length);
      },
      fd_prestat_dir_name: (_number: number, name: number) => this.bytes(name, 1).set(Buffer.from("/")),
      fd_fdstat_get: (number: number, fdstat: number) => {
        const { type, position } = this.descriptor(number);
        this.put64(fdstat, type);
        this.put64(fdstat + 8, position === undefined ? rights.all & ~rights.seekAndTell : rights.all);
        this.put64(fdstat + 16, rights.all);
      },
      fd_filestat_get: (number: number, filestat: number) => {
        const status = this.descriptor(number).status?.();
        if (!status) throw new SystemError("ENOSYS");
        this.putStatus(status, filestat);
      },
      fd_read: (number: number, vectors: number, count: number, result: number) =>
        this.put32(result, this.transfer(number, "read", vectors, count)),
      fd_write: (number: number, vectors: number, count: number, result: number) =>
        this.put32(result, this.transfer(number, "write", vectors, count)),
      fd_sync: (number: number) => this.descriptor(number).sync?.(),
      fd_seek: this.seek.bind(this),
      fd_readdir: this.readFolder.bind(this),
      fd_close: (number: number) => {
        const descriptor = this.descriptor(number);
        this.descriptors[number] = undefined;
        descriptor.close?.();
      },

      // Every path starts at the root, so the first parameter says nothing.
      path_open: this.open.bind(this),
      path_filestat_get: (_root: number, lookup: number, path: number, size: number, filestat: number) => {
        const stat = lookup & followLinksFlag ? fs.statSync : fs.lstatSync;
        this.putStatus(stat(this.path(path, size), { bigint: true }), filestat);
      },
      // Not WASI's: see platform/wasi/files.cpp.
      path_canonicalize: (path: number, size: number, buffer: number, room: number, result: number) => {
        const canonical = fs.realpathSync.native(this.path(path, size), "buffer");
        if (canonical.length > room) throw new SystemError("ENAMETOOLONG");
        this.put32(result, canonical.copy(this.bytes(buffer, room)));
      },
      path_create_directory: (_root: number, path: number, size: number) => fs.mkdirSync(this.path(path, size)),
      path_unlink_file: (_root: number, path: number, size: number) => fs.unlinkSync(this.path(path, size)),
      path_rename: (_root: number, from: number, fromSize: number, _again: number, to: number, toSize: number) =>
        renameKeepingMode(this.path(from, fromSize), this.path(to, toSize)),
    };
  }

  private open(...call: [number, number, number, number, number, bigint, bigint, number, number]): void {
    const [, , address, size, how, wanted, , flags, result] = call;
    const path = this.path(address, size);
    const { O_RDONLY, O_WRONLY, O_RDWR, O_CREAT, O_EXCL, O_TRUNC, O_APPEND } = fs.constants;
    const mode =
      (wanted & rights.write ? (wanted & rights.read ? O_RDWR : O_WRONLY) : O_RDONLY) |
      (how & openFlags.create ? O_CREAT : 0) |
      (how & openFlags.exclusive ? O_EXCL : 0) |
      (how & openFlags.truncate ? O_TRUNC : 0) |
      (flags & appendFlag ? O_APPEND : 0);
    const descriptor =
      how & openFlags.folder
        ? new Folder(path, [Buffer.from("."), Buffer.from(".."), ...fs.readdirSync(path, "buffer")])
        : new OpenFile(path, mode);
    const free = this.descriptors.indexOf(undefined);
    const number = free < 0 ? this.descriptors.length : free;
    this.descriptors[number] = descriptor;
    this.put32(result, number);
  }

  /** Only the first vector with any room is used, which is a legal short read or write. */
  private transfer(number: number, direction: "read" | "write", vectors: number, count: number): number {
    const descriptor = this.descriptor(number);
    for (let vector = vectors; vector < vectors + 8 * count; vector += 8) {
      const bytes = this.bytes(this.get32(vector), this.get32(vector + 4));
      if (bytes.length === 0) continue;
      try {
        const done = descriptor[direction]?.(bytes);
        if (done === undefined) throw new SystemError("EBADF");
        return done;
      } catch (failure) {
        // Node cannot wait for a pipe that was opened by name. The engine will try again, and must not spin.
        if (errnoOf(failure) === errno.EAGAIN) this.exchange.waitUntil(() => false, 1);
        throw failure;
      }
    }
    return 0;
  }

  private seek(number: number, offset: bigint, origin: number, result: number): void {
    const descriptor = this.descriptor(number);
    if (descriptor.position === undefined) throw new SystemError("ESPIPE");
    const position = Number(offset) + Number([0, descriptor.position][origin] ?? descriptor.status?.().size);
    if (position < 0) throw new SystemError("EINVAL");
    descriptor.position = position;
    this.put64(result, position);
  }

  private readFolder(number: number, buffer: number, room: number, first: bigint, result: number): void {
    const folder = this.descriptor(number);
    if (!(folder instanceof Folder)) throw new SystemError("ENOTDIR");
    const target = this.bytes(buffer, room);
    let used = 0;
    for (let index = Number(first), name; used < room && (name = folder.names[index]); index++) {
      const header = Buffer.alloc(24);
      header.writeBigUInt64LE(BigInt(index + 1), 0); // Where the next one is.
      header.writeBigUInt64LE(1n, 8); // The engine reads only names, but the C library passes over inode 0.
      header.writeUInt32LE(name.length, 16);
      header.writeUInt8(FileType.unknown, 20);
      used += Buffer.concat([header, name]).copy(target, used);
    }
    this.put32(result, used);
  }

  /** A subscription is 48 bytes and an event 32. Both start with the caller's own 8, and then the kind. */
  private poll(subscriptions: number, events: number, count: number, result: number): void {
    const all = Array.from({ length: count }, (_, index) => subscriptions + 48 * index);
    const isClock = (subscription: number) => this.view().getUint8(subscription + 8) === 0;
    const clocks = all.filter(isClock);
    const ready = () => all.filter((at) => !isClock(at) && this.descriptor(this.get32(at + 16)).isReady());
    const milliseconds = Math.min(...clocks.map((at) => Number(this.view().getBigUint64((at + 24) >>> 0, true)) / 1e6));

    const fired = this.exchange.waitUntil(() => ready().length > 0, milliseconds) ? ready() : clocks;
    fired.forEach((subscription, index) => {
      const event = this.bytes(events + 32 * index, 32).fill(0);
      event.set(this.bytes(subscription, 8));
      event.set(this.bytes(subscription + 8, 1), 10);
    });
    this.put32(result, fired.length);
  }

  private descriptor(number: number): Descriptor {
    const descriptor = this.descriptors[number];
    if (!descriptor) throw new SystemError("EBADF");
    return descriptor;
  }

  private putStatus(status: fs.BigIntStats, filestat: number): void {
    const { dev, ino, nlink, size, atimeNs, mtimeNs, ctimeNs } = status;
    const fields = [dev, ino, typeOf(status), nlink, size, atimeNs, mtimeNs, ctimeNs];
    fields.forEach((field, index) => this.put64(filestat + 8 * index, field));
  }

  private putSizes(strings: Buffer[], count: number, size: number): void {
    this.put32(count, strings.length);
    this.put32(size, Buffer.concat(strings).length);
  }

  private putStrings(strings: Buffer[], starts: number, text: number): void {
    strings.forEach((string, index) => {
      this.put32(starts + 4 * index, text);
      text += string.copy(this.bytes(text, string.length));
    });
  }

  /**
   * WASI leaves out a path's first `/`. The engine has decided what the rest means, so nothing here may read it.
   * On Windows it is a full path, and Node has the system take a string as it is. Elsewhere a name may be any bytes.
   */
  private path(address: number, size: number): fs.PathLike {
    const path = Buffer.from(this.bytes(address, size));
    return process.platform === "win32" ? path.toString() : Buffer.concat([Buffer.from("/"), path]);
  }

  // An address above 2 GiB arrives as a negative number, which `>>> 0` mends. No view is kept: the memory may grow.

  private bytes(address: number, size: number): Uint8Array {
    return new Uint8Array(this.memory.buffer, address >>> 0, size >>> 0);
  }

  private view(): DataView {
    return new DataView(this.memory.buffer);
  }

  private get32(address: number): number {
    return this.view().getUint32(address >>> 0, true);
  }

  private put32(address: number, value: number): void {
    this.view().setUint32(address >>> 0, value, true);
  }

  private put64(address: number, value: number | bigint): void {
    this.view().setBigUint64(address >>> 0, BigInt(value), true);
  }
}

/** WASI has no permissions, so the engine cannot give a draft those of the file that it replaces. */
function renameKeepingMode(from: fs.PathLike, to: fs.PathLike): void {
  const replaced = fs.statSync(to, { throwIfNoEntry: false });
  if (replaced) fs.chmodSync(from, replaced.mode & 0o777);
  fs.renameSync(from, to);
}

function withErrno(call: (...parameters: (number | bigint)[]) => void): (...parameters: (number | bigint)[]) => number {
  return (...parameters) => {
    try {
      call(...parameters);
      return 0;
    } catch (failure) {
      const number = failure instanceof StreamError ? failure.errno : errnoOf(failure);
      if (number === undefined) throw failure;
      return number;
    }
  };
}
