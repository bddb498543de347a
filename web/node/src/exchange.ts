// What the two threads share. The engine runs in a worker, where it may block. Node's streams and signals stay on the
// main thread. The worker asks by message, and the answer comes through shared memory, which can wake it.

export type OutputNumber = 1 | 2;

/** The command line's words, and the process that the engine takes itself to be. */
export interface Invocation {
  words: string[];
  folder: string;
  environment: Record<string, string | undefined>;
  /** Which of the three standard streams are terminals. */
  terminals: boolean[];
  /** Standard error goes where standard output does, so the two must keep their order. */
  mergesOutputs: boolean;
}

export interface Start extends Invocation {
  module: WebAssembly.Module;
  shared: SharedArrayBuffer;
}

export type Request =
  | { kind: "read" }
  | { kind: "write"; stream: OutputNumber; bytes: Uint8Array }
  | { kind: "exit"; status: number; memoryBytes: number };

/** The state of a stream. */
export const Transfer = { idle: 0, pending: 1, arrived: 2 } as const;

/** Each stream has three slots, from its number: its `Transfer`, a WASI errno, and for input a count of bytes. */
const slots = { transfer: 0, errno: 3, inputBytes: 6, interrupt: 7, changes: 8, count: 9 } as const;
const inputCapacity = 64 << 10;

export class Exchange {
  private readonly slots: Int32Array;
  private readonly input: Uint8Array;

  constructor(readonly shared = new SharedArrayBuffer(4 * slots.count + inputCapacity)) {
    this.slots = new Int32Array(shared, 0, slots.count);
    this.input = new Uint8Array(shared, 4 * slots.count);
  }

  transfer(stream: number): number {
    return Atomics.load(this.slots, slots.transfer + stream);
  }

  errno(stream: number): number {
    return Atomics.load(this.slots, slots.errno + stream);
  }

  setTransfer(stream: number, transfer: number, errno = 0): void {
    Atomics.store(this.slots, slots.errno + stream, errno);
    this.change(slots.transfer + stream, transfer);
  }

  /** Gives what did not fit. No bytes mean the end of input. */
  putInput(bytes: Uint8Array): Uint8Array {
    const part = bytes.subarray(0, inputCapacity);
    this.input.set(part);
    Atomics.store(this.slots, slots.inputBytes, part.length);
    this.setTransfer(0, Transfer.arrived);
    return bytes.subarray(part.length);
  }

  /** They stay valid until the next read is asked for. */
  arrivedInput(): Uint8Array {
    return this.input.subarray(0, Atomics.load(this.slots, slots.inputBytes));
  }

  interrupt(): void {
    this.change(slots.interrupt, 1);
  }

  /** True once for each `interrupt`. */
  takeInterrupt(): boolean {
    return Atomics.exchange(this.slots, slots.interrupt, 0) !== 0;
  }

  /** Blocks the worker. Gives false if the time ran out first. */
  waitUntil(isDone: () => boolean, milliseconds: number): boolean {
    const deadline = performance.now() + milliseconds;
    for (;;) {
      const changes = Atomics.load(this.slots, slots.changes);
      if (isDone()) return true;
      const left = deadline - performance.now();
      if (left <= 0) return false;
      Atomics.wait(this.slots, slots.changes, changes, left);
    }
  }

  private change(slot: number, value: number): void {
    Atomics.store(this.slots, slot, value);
    Atomics.add(this.slots, slots.changes, 1);
    Atomics.notify(this.slots, slots.changes);
  }
}
