// What the debugger asks of the engine. module/replaying.cpp and module/snapshot.cpp hold the other side.
// A moment is the number of steps taken so far. Steps inside standard libraries do not count.

import type { Ending, Job, Range } from "../engine/protocol.ts";

export interface Recording {
  lastMoment: number;
  ending: Ending;
  /** Those of the program's files that ran. The counts say how many steps started on each line, from the first. */
  files: { name: string; lineCounts: number[] }[];
}

export interface Line {
  file: string;
  line: number;
}

/** What the user has chosen to look at. */
export interface View {
  /** Of the chosen frame, where the top level's is 1; or 0 for the innermost, whichever that is. */
  depth: number;
  watches: string[];
  /** By the key of a value or a scope: a part that must be on the page shown. */
  opened: Record<string, number>;
}

/** At most `size` parts of something, from the one numbered `first`. */
export interface Page<Part> {
  first: number;
  size: number;
  parts: Part[];
}

/** A scope, or a value. It has `count` parts. */
export interface Whole {
  key: string;
  /** A piece of a long text has none. */
  name: string;
  count: number;
  /** Only if it is open. If there are more pages than one, each of the first few hundred has a digest. */
  page?: Page<Value> & { digests: number[] };
}

export interface Value extends Whole {
  text: string;
  /** Of the text and the nearest few hundred parts. */
  digest: number;
  isStack: boolean;
}

export interface Watch {
  expression: string;
  value?: Value;
  problem?: string;
}

export interface Snapshot {
  /** The step that is about to run, or that waits in the chosen frame. */
  place: (Range & { file: string }) | null;
  depth: number;
  /** The chosen one, where the innermost is 0. */
  frame: number;
  /** A frame whose code no editor holds has the line 0. A program's only file goes unnamed. */
  frames: Page<Line & { name: string }>;
  /** False where they are only nested scopes. */
  framesAreCalls: boolean;
  scopes: Whole[];
  watches: Watch[];
  /** Bytes written so far, on both streams. */
  written: number;
}

/** A command of `esokit debug`, given at the moment `from`. One that goes forwards goes no further than `to`. */
export interface Search extends Range {
  command: "run" | "continue" | "next" | "reverse-continue";
  frame: number;
  breakpoints: Line[];
}

export interface Found {
  /** Null if the command did not stop by `to`, or before the program's end. */
  moment: number | null;
  /** The breakpoints that have no step at or after them. */
  refused: Line[];
}

export interface DebugCalls {
  record: (request: Job & { to: number }) => Recording;
  /** There are none of a program that could not start. The time is what taking them cost, without the replay. */
  snapshots: (request: Job & Range & { view: View }) => { snapshots: Snapshot[]; milliseconds: number };
  search: (request: Job & Search) => Found;
}
