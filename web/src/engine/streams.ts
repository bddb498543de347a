import type { Surroundings } from "./engine.ts";
import type { Chunk, Job, MoreInput } from "./protocol.ts";

const batchMilliseconds = 25;
// Every chunk costs the page an object. After this many changes of stream, all that follows is shown as output.
const maxStreamChanges = 2000;

/** Gathers writes, so that the page gets a few messages a second however the program writes. */
class Batcher {
  private chunks: Chunk[] = [];
  private stream: Chunk["stream"] = "output";
  private readonly buffer = new Uint8Array(1 << 16);
  private readonly errorMask = new Uint8Array(this.buffer.length);
  private size = 0;
  private streamChanges = 0;
  private lastSent = -Infinity;

  constructor(private readonly send: (chunks: Chunk[]) => void) {}

  write(stream: Chunk["stream"], bytes: Uint8Array): void {
    const startsChunk = stream !== this.stream && ++this.streamChanges <= maxStreamChanges;
    if (startsChunk || this.size + bytes.length > this.buffer.length) this.closeChunk();
    this.stream = stream;
    if (bytes.length > this.buffer.length) {
      this.chunks.push({ stream, bytes: bytes.slice() });
    } else {
      this.buffer.set(bytes, this.size);
      this.errorMask.fill(Number(stream === "errors"), this.size, this.size + bytes.length);
      this.size += bytes.length;
    }
    this.flushIfDue();
  }

  flushIfDue(): void {
    if (performance.now() - this.lastSent >= batchMilliseconds) this.flush();
  }

  flush(): void {
    this.closeChunk();
    if (this.chunks.length === 0) return;
    this.send(this.chunks);
    this.chunks = [];
    this.lastSent = performance.now();
  }

  private closeChunk(): void {
    if (this.size === 0) return;
    const bytes = this.buffer.slice(0, this.size);
    if (this.streamChanges <= maxStreamChanges) this.chunks.push({ stream: this.stream, bytes });
    else this.chunks.push({ stream: "output", bytes, errorMask: this.errorMask.slice(0, this.size) });
    this.size = 0;
  }
}

/**
 * A run's input, output and clock.
 *
 * A sandboxed program can see nothing but its input, so it does the same whenever it is run. That lets a run which
 * was given up for want of input be taken up again: `rewind`, then run it anew. It is kept silent, and its sleeps take
 * no time, until it is back at the read where it stopped.
 */
export class Streams implements Surroundings {
  private input: Uint8Array;
  private waits: boolean;
  private position = 0;
  private resumesAt: number | undefined;
  private skippedMilliseconds = 0;
  private readonly batcher: Batcher;

  /** `pause` blocks for so many milliseconds. Without it, sleeps take no time. */
  constructor(
    job: Job,
    send: (chunks: Chunk[]) => void,
    private readonly pause?: (milliseconds: number) => void,
  ) {
    this.input = new TextEncoder().encode(job.input);
    this.waits = job.waits;
    this.batcher = new Batcher(send);
  }

  give({ text, isLast }: MoreInput): void {
    this.waits = !isLast;
    const more = new TextEncoder().encode(text);
    const longer = new Uint8Array(this.input.length + more.length);
    longer.set(this.input);
    longer.set(more, this.input.length);
    this.input = longer;
  }

  rewind(): void {
    this.resumesAt = this.position;
    this.position = 0;
  }

  flush(): void {
    this.batcher.flush();
  }

  read(capacity: number): Uint8Array | null {
    if (this.position === this.resumesAt) this.resumesAt = undefined;
    const end = Math.min(this.resumesAt ?? this.input.length, this.position + capacity);
    if (end === this.position && this.waits) return null;
    const bytes = this.input.subarray(this.position, end);
    this.position = end;
    return bytes;
  }

  write(stream: "output" | "errors", bytes: Uint8Array): void {
    if (this.resumesAt === undefined) this.batcher.write(stream, bytes);
  }

  // The engine looks at the clock many times a second, which is the one chance to send what a busy program wrote.
  now(): number {
    this.batcher.flushIfDue();
    return performance.now() + this.skippedMilliseconds;
  }

  sleep(milliseconds: number): void {
    // The engine sleeps in short slices until its clock says enough, so a clock that leaps ends the sleep.
    if (this.pause && this.resumesAt === undefined) this.pause(milliseconds);
    else this.skippedMilliseconds += 1000;
  }
}
