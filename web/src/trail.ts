// Where the reader was in each entry of the tab's history, so that Back and Forward lead there. The browser cannot do
// this itself: every view is part of one document, and one address may show different work at different times.

import { preference } from "./work/shelf.ts";

export interface Position {
  scrollY: number;
  /** That of the desk on show. */
  bookmark: string | null;
}

history.scrollRestoration = "manual";
/** The name of the entry on show, which is kept as the entry's state. */
let entry: string | undefined;

function recordOf(name: string) {
  return preference("sessionStorage", `position:${name}`);
}

export function leaveEntry(position: Position): void {
  if (entry !== undefined) recordOf(entry).set(JSON.stringify(position));
}

/** Gives where the reader left this entry, or nothing if it is new. */
export function enterEntry(): Position | undefined {
  const state: unknown = history.state;
  entry = typeof state === "string" ? state : Math.random().toString(36).slice(2);
  history.replaceState(entry, "");
  const record = recordOf(entry).get();
  return record === null ? undefined : (JSON.parse(record) as Position);
}
