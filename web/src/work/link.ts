// A link's part after `#` is `v1:` or `v2:`, then the work's JSON as a zlib stream in URL-safe Base64. zlib's checksum is what
// shows that a link was damaged on its way.

import { maxWorkBytes, readWork, versionOf, type Work } from "./work.ts";

// Deflate packs at most about a thousand bytes into one, so a slice this long cannot overshoot the limit by much.
const sliceBytes = 1024;

export function isLink(fragment: string): boolean {
  return /^v\d/.test(fragment);
}

export async function encodeLink(work: Work): Promise<string> {
  const json = new Blob([JSON.stringify(work)]);
  if (json.size > maxWorkBytes) throw new Error("This work is too large for a link, which holds at most 1 MB.");
  const packed = await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  return `v${versionOf(work)}:${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** Undefined if it unpacks past the limit. */
async function unpack(base64: string): Promise<string | undefined> {
  const packed = atob(base64.replaceAll("-", "+").replaceAll("_", "/"));
  let offset = 0;
  const slices = new ReadableStream<BufferSource>({
    pull(controller) {
      const slice = packed.slice(offset, (offset += sliceBytes));
      if (slice === "") controller.close();
      else controller.enqueue(Uint8Array.from(slice, (character) => character.charCodeAt(0)));
    },
  });
  const reader = slices.pipeThrough(new DecompressionStream("deflate")).getReader();
  const parts: BlobPart[] = [];
  for (let size = 0; size <= maxWorkBytes;) {
    const { done, value } = await reader.read();
    if (done) return new Blob(parts).text();
    parts.push(value);
    size += value.length;
  }
  await reader.cancel().catch(() => undefined);
  return undefined;
}

/** The error's message is for the reader. */
export async function decodeLink(fragment: string, languages: readonly string[]): Promise<Work> {
  const damaged = () => {
    throw new Error("This link is damaged: part of it is missing or has been changed. Ask for the whole link.");
  };
  // Some chat programs escape the colon.
  const [, linkVersion, base64] = /^v(\d{1,9})(?::|%3A)(.*)$/is.exec(fragment) ?? damaged();
  if (linkVersion !== "1" && linkVersion !== "2")
    throw new Error(`This link is of version ${linkVersion ?? ""}, which needs a newer playground than this one.`);

  const json = await unpack(base64 ?? "").catch(damaged);
  if (json === undefined) throw new Error("This link unpacks to more than 1 MB, so it was not opened.");
  try {
    return readWork(JSON.parse(json), linkVersion === "1" ? 1 : 2, languages);
  } catch (failure) {
    const reason =
      failure instanceof Error && !(failure instanceof SyntaxError) ? failure.message : "it holds no program";
    throw new Error(`This link is damaged: ${reason}.`, { cause: failure });
  }
}
