// Cases from the `input -> output` lines that a challenge lists.

import { byId, counted } from "../dom.ts";
import type { Case } from "../engine/protocol.ts";

const quoted = String.raw`"(?:[^"\\]|\\.)*"`;
// An arrow between spaces goes before one that may be part of the input, and neither counts inside a quoted input.
const arrows = [/(?<=^|\s)(?:-+>|=+>|[→⇒⟶⟹↦➞])(?=\s|$)/, /--?>|==?>|[→⇒⟶⟹↦➞]/];
const quotedStart = new RegExp(`^${quoted}`);

function split(line: string): [input: string, output: string] | undefined {
  const start = quotedStart.exec(line)?.[0].length ?? 0;
  const found = arrows.map((arrow) => arrow.exec(line.slice(start))).find((match) => match !== null);
  if (!found) return undefined;
  return [line.slice(0, start + found.index).trim(), line.slice(start + found.index + found[0].length).trim()];
}

function unquoted(text: string): string {
  if (quotedStart.exec(text)?.[0] !== text) return text;
  try {
    return JSON.parse(text) as string;
  } catch {
    return text.slice(1, -1); // Its backslashes are no escapes, then.
  }
}

function readPasted(text: string, readsStrings: boolean): { cases: Case[]; skipped: number } {
  const lines = text
    .split("\n")
    .map((line) => line.trim())
    .filter((line) => line !== "" && !line.startsWith("```"));
  const valueOf = (side: string) => (readsStrings ? unquoted(side) : side);
  const caseOf = (input: string, expected: string | null): Case => ({
    name: "",
    // An empty string is an empty line.
    input: input === "" ? "" : valueOf(input).replace(/\n?$/, "\n"),
    expected: expected === null ? null : valueOf(expected),
    directives: "",
  });
  const pairs = lines.map(split).filter((pair) => pair !== undefined);
  if (pairs.length === 0) return { cases: lines.map((line) => caseOf(line, null)), skipped: 0 };
  if (pairs.length > 1 && /^input,output$/i.test(pairs[0]?.join() ?? "")) pairs.shift();
  return { cases: pairs.map(([input, output]) => caseOf(input, output)), skipped: lines.length - pairs.length };
}

export function showPasteDialog(add: (cases: Case[]) => void): void {
  const dialog = byId("paste-dialog", HTMLDialogElement);
  const field = byId("pasted-cases", HTMLTextAreaElement);
  const readsStrings = byId("unquote-cases", HTMLInputElement);
  const addButton = byId("add-cases", HTMLButtonElement);
  const preview = () => {
    const { cases, skipped } = readPasted(field.value, readsStrings.checked);
    const leftOut = skipped > 0 ? `; ${counted(skipped, "other line")} left out` : "";
    byId("paste-status", HTMLElement).textContent = `${counted(cases.length, "case")}${leftOut}.`;
    addButton.disabled = cases.length === 0;
    addButton.onclick = () => {
      dialog.close();
      add(cases);
    };
  };
  field.value = "";
  field.oninput = readsStrings.onchange = preview;
  preview();
  dialog.showModal();
}
