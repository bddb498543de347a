// What the page asks of the engine, and what it answers. module/ holds the other side.
// Every offset counts UTF-16 units, as the editor does.

import type { DebugCalls } from "../debug/protocol.ts";

export interface LanguageInfo {
  name: string;
  title: string;
  extension: string;
  indent: string;
  takesArguments: boolean;
  hasLibrary: boolean;
  quirks: Quirk[];
}

export interface Quirk {
  name: string;
  summary: string;
}

export interface SourceFile {
  name: string;
  source: string;
}

export interface Program {
  language: string;
  /** The text of its first file. */
  source: string;
  /** Of that file, if it has been named or there are others. */
  name?: string;
  /** The others, if there are any. */
  files?: SourceFile[];
  /** Split as a shell would, without expansions. */
  arguments: string;
  dialect: "spec" | "original";
  library: boolean;
}

/** One file of a program, counted from 0. */
export interface Tab {
  program: Program;
  tab: number;
}

export interface Case {
  name: string;
  /** Whole lines, as in a .test file. */
  input: string;
  /** Null if any output will do. */
  expected: string | null;
  /** The `@` lines that it would have in a .test file. */
  directives: string;
}

export interface Job {
  /** With the directives of the case, if it is run for one. */
  program: Program & { directives?: string };
  input: string;
  /** Whether a read past the end of `input` waits for more. */
  waits: boolean;
}

export interface MoreInput {
  text: string;
  isLast: boolean;
}

export interface Range {
  from: number;
  to: number;
}

export interface Finding extends Range {
  severity: "error" | "warning";
  message: string;
  fixes: (Range & { title: string; replacement: string })[];
}

export interface Analysis {
  tokens: [from: number, to: number, role: string][];
  findings: Finding[];
}

export interface Hover extends Range {
  entries: { signature: string; description: string }[];
}

export interface Completions {
  from: number;
  options: { name: string; role: string; signature: string; description: string }[];
}

export interface Ending {
  /** A run that is `paused` reached the step that it was asked to stop at. */
  kind: "exited" | "failed" | "waiting" | "paused";
  status: number;
  /** The error as the command line prints it, and its place if that is in one of the program's files. */
  message: string;
  place: { file: string; line: number } | null;
}

/** By the rule of `esokit compare`, against the first run. */
export type Agreement = "same" | "failed" | "unknown" | "different";

export interface ComparedRun {
  ending: Ending;
  verdict: Agreement;
  /** The start of the output, or the part around the difference, cut where it parts from the other run's. */
  before: string;
  after: string;
  isClipped: boolean;
  errors: string;
  difference: { line: number; column: number } | null;
}

export interface Comparison {
  runs: ComparedRun[];
  /** When one program ran in both dialects: the quirks that its result depends on. */
  quirks: Quirk[];
}

/** One program's run of a case. Only the start of a long output is here. */
export interface Trial {
  ending: Ending;
  output: string;
  errors: string;
  /** As `esokit test` gives them. Both are empty for a pass. */
  faults: string[];
  diff: string;
}

export interface CaseResult {
  trials: Trial[];
  /** Whether the case expects anything: an output, a status or a message. */
  isJudged: boolean;
  agreement: Agreement;
  quirks: Quirk[];
}

export interface Calls extends DebugCalls {
  languages: (request: object) => LanguageInfo[];
  indent: (request: { language: string; lines: string }) => number;
  analyse: (request: Tab) => Analysis;
  hover: (request: Tab & { offset: number }) => Hover | null;
  complete: (request: Tab & { offset: number }) => Completions;
  format: (request: Tab) => string;
  golf: (request: Tab) => string;
  run: (request: Job) => Ending;
  compare: (request: { programs: Program[]; input: string }) => Comparison;
  /** To compare dialects, the first program runs in both, whichever the case asks for. */
  try: (request: { programs: Program[]; case: Case; comparesDialects: boolean }) => CaseResult;
  importCases: (request: { file: string; text: string }) => Case[];
  exportCases: (request: { cases: Case[] }) => string;
}

export type CallName = keyof Calls;
export type Request<Name extends CallName> = Parameters<Calls[Name]>[0];
export type Reply<Name extends CallName> = ReturnType<Calls[Name]>;

export interface Chunk {
  stream: "output" | "errors" | "input";
  bytes: Uint8Array<ArrayBuffer>;
  /** Where output and errors alternate too often for a chunk each, they share one: this is 1 at each byte of errors. */
  errorMask?: Uint8Array;
}

export type ToWorker =
  | { kind: "module"; module: WebAssembly.Module }
  | { kind: "call"; name: CallName; request: Request<CallName> }
  | { kind: "input"; input: MoreInput };

/** Calls are answered in order, so these always belong to the oldest. */
export type FromWorker =
  | { kind: "output"; chunks: Chunk[] }
  | { kind: "waiting" }
  | { kind: "reply"; reply: unknown }
  | { kind: "crash"; message: string };
