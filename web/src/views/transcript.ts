import type { Chunk } from "../engine/protocol.ts";

// Laying out text is what would freeze the page, so only the end of a long output is drawn.
export const fullExtent = { bytes: 40_000, lines: 2500 };
export const briefExtent = { bytes: 4000, lines: 100 };
const newline = 10;

export interface Excerpt {
  parts: { stream: Chunk["stream"]; text: string }[];
  omittedBytes: number;
}

/** All that a run has written, and the input that was typed meanwhile. */
export class Transcript {
  private readonly chunks: Chunk[] = [];
  size = 0;

  add(chunks: Chunk[]): void {
    for (const chunk of chunks) {
      this.chunks.push(chunk);
      this.size += chunk.bytes.length;
    }
  }

  /** The standard output among the first `end` bytes. */
  output(end: number): Blob {
    const parts = [];
    let left = end;
    for (const { stream, bytes, errorMask } of this.chunks) {
      const part = bytes.subarray(0, Math.max(0, Math.min(left, bytes.length)));
      if (stream === "output") parts.push(errorMask ? part.filter((_, index) => !errorMask[index]) : part);
      left -= bytes.length;
    }
    return new Blob(parts);
  }

  /** The last of the first `end` bytes. */
  excerpt(end: number, extent: typeof fullExtent): Excerpt {
    const tail: Chunk[] = [];
    let start = this.size;
    let [bytesLeft, linesLeft] = [extent.bytes, extent.lines];
    for (const { stream, bytes } of this.chunks.toReversed()) {
      const to = Math.max(0, bytes.length - Math.max(0, start - end));
      let from = to;
      for (; from > 0 && bytesLeft > 0 && linesLeft > 0; bytesLeft--) if (bytes[--from] === newline) linesLeft--;
      if (from < to) tail.push({ stream, bytes: bytes.subarray(from, to) });
      start -= bytes.length - from;
      if (from > 0) break;
    }

    // One decoder for all, as a character may be split between two chunks.
    const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
    const parts: Excerpt["parts"] = [];
    tail.reverse().forEach(({ stream, bytes }, index) => {
      const text = decoder.decode(bytes, { stream: index < tail.length - 1 });
      const last = parts.at(-1);
      if (last?.stream === stream) last.text += text;
      else parts.push({ stream, text });
    });
    return { parts, omittedBytes: start };
  }
}
