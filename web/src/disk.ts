// Files on the user's own disk.

import { el } from "./dom.ts";
import { maxWorkBytes } from "./work/work.ts";

export interface TextFile {
  name: string;
  text: string;
}

/** The encodings are those that the command reads. An editor cannot hold bytes that are not text. */
async function readFile(file: File): Promise<TextFile> {
  if (file.size > maxWorkBytes) throw new Error(`${file.name} is larger than 1 MB`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.subarray(0, 2).join()] ?? "utf-8";
  try {
    return { name: file.name, text: new TextDecoder(encoding, { fatal: true }).decode(bytes) };
  } catch (failure) {
    throw new Error(`${file.name} is not text in UTF-8 or UTF-16`, { cause: failure });
  }
}

/** None if the user cancels. */
export async function chooseFiles(): Promise<TextFile[]> {
  // Phones refuse a type that they do not know, so any file may be chosen.
  const chooser = el("input", { type: "file", multiple: true, hidden: true });
  // Outside the document, nothing would keep it from being collected while the user chooses.
  document.body.append(chooser);
  await new Promise((resolve) => {
    chooser.onchange = chooser.oncancel = resolve;
    chooser.click();
  });
  chooser.remove();
  return Promise.all(Array.from(chooser.files ?? [], readFile));
}

export function download(name: string, contents: BlobPart): void {
  // With a type for text, a browser may add `.txt` to the name.
  const href = URL.createObjectURL(new Blob([contents], { type: "application/octet-stream" }));
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
