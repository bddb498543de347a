import type { Case, Job, Program, SourceFile } from "../engine/protocol.ts";

export const viewNames = ["play", "compare", "dialects"] as const;
export type ViewName = (typeof viewNames)[number];
export const maxPrograms = 4;
export const maxTitleLength = 80;
export const maxFiles = 20;
export const maxCases = 1000;
/** Of a link once it is unpacked, and so of a file that is worth opening. */
export const maxWorkBytes = 1_000_000;

/**
 * All that a link, or an entry of the saved work, holds. Every release must read its JSON. Version 1 lacks the
 * optional fields, here and in a program; a release that knows no other would drop them without a word.
 */
export interface Work {
  view: ViewName;
  title: string;
  programs: [Program, ...Program[]];
  input: string;
  waits: boolean;
  cases?: Case[];
  /** The name of the experiment that the programs came from. */
  experiment?: string;
}

/** The oldest version that holds all of this work. */
export function versionOf({ programs, cases, experiment }: Work): 1 | 2 {
  return (cases ?? experiment ?? programs.find(({ name }) => name !== undefined)) === undefined ? 1 : 2;
}

export function newProgram(language: string, source = ""): Program {
  return { language, source, arguments: "", dialect: "spec", library: false };
}

export function byteSize(text: string): number {
  return new TextEncoder().encode(text).length;
}

export function filesOf({ name = "", source, files = [] }: Program): SourceFile[] {
  return [{ name, source }, ...files];
}

export function sizeOf(program: Program): number {
  return filesOf(program).reduce((sum, { source }) => sum + byteSize(source), 0);
}

/** The program with another text in one of its files. */
export function withSource(program: Program, tab: number, source: string): Program {
  if (tab === 0) return { ...program, source };
  return { ...program, files: program.files?.map((file, index) => (index + 1 === tab ? { ...file, source } : file)) };
}

/** Why a file cannot have this name, if it cannot. What is left is a path that any system could hold. */
export function objectionToName(name: string, taken: readonly string[]): string | undefined {
  if (name.length > maxTitleLength) return `is longer than ${maxTitleLength} characters`;
  if (/[\p{C}\p{Zl}\p{Zp}<>:"\\|?*]/u.test(name)) return 'holds an invisible character or one of < > : " \\ | ? *';
  if (name.split("/").some((part) => /^\.{0,2}$/.test(part.trim()))) return "has a part that is empty, “.” or “..”";
  return taken.includes(name) ? "is another file's" : undefined;
}

export function wholeLines(text: string): string {
  return text === "" || text.endsWith("\n") ? text : `${text}\n`;
}

/** Input that may go on is given in whole lines, as at a terminal. */
export function jobOf({ programs, input, waits }: Work): Job {
  return { program: programs[0], input: waits ? wholeLines(input) : input, waits };
}

function fieldsOf(value: unknown) {
  if (typeof value !== "object" || value === null) throw new Error("it holds no program");
  return <Value extends string | boolean | unknown[]>(name: string, fallback: Value) => {
    const field = (value as Record<string, unknown>)[name] ?? fallback;
    if (typeof field !== typeof fallback || Array.isArray(field) !== Array.isArray(fallback))
      throw new Error(`its “${name}” is of the wrong kind`);
    return field as Value;
  };
}

function oneOf<Name extends string>(what: string, value: string, known: readonly Name[]): Name {
  const name = known.find((candidate) => candidate === value);
  if (name === undefined) throw new Error(`its ${what}, “${value.slice(0, 30)}”, is unknown`);
  return name;
}

function readFiles(program: unknown): Pick<Program, "name" | "files"> {
  const field = fieldsOf(program);
  const [name, entries] = [field<string>("name", ""), field<unknown[]>("files", [])];
  if (name === "" && entries.length === 0) return {};
  if (entries.length >= maxFiles) throw new Error(`a program of it has more than ${maxFiles} files`);
  const files = entries
    .map(fieldsOf)
    .map((part) => ({ name: part<string>("name", ""), source: part<string>("source", "") }));
  const names = [name, ...files.map((file) => file.name)];
  for (const [index, own] of names.entries()) {
    const objection = objectionToName(own, names.slice(0, index));
    if (objection) throw new Error(`the name of its file number ${index + 1} ${objection}`);
  }
  return { name, files: files.length > 0 ? files : undefined };
}

function readCases(entries: unknown[]): Case[] | undefined {
  if (entries.length > maxCases) throw new Error(`it holds more than ${maxCases.toLocaleString("en")} cases`);
  const cases = entries.map((entry): Case => {
    const field = fieldsOf(entry);
    return {
      name: field<string>("name", ""),
      input: field<string>("input", ""),
      expected: ((entry as Partial<Case>).expected ?? null) === null ? null : field<string>("expected", ""),
      directives: field<string>("directives", ""),
    };
  });
  return cases.length > 0 ? cases : undefined;
}

/** Checks what a stranger may have written. The error says what is wrong with "it". */
export function readWork(value: unknown, version: 1 | 2, languages: readonly string[]): Work {
  const field = fieldsOf(value);
  const view = oneOf("view", field<string>("view", "play"), viewNames);
  const entries = field<unknown[]>("programs", []);
  const [least, most] = view === "compare" ? [2, maxPrograms] : [1, 1];
  if (entries.length < least || entries.length > most) throw new Error("it holds the wrong number of programs");

  const programs = entries.map((entry): Program => {
    const setting = fieldsOf(entry);
    return {
      language: oneOf("language", setting<string>("language", ""), languages),
      source: setting<string>("source", ""),
      arguments: setting<string>("arguments", ""),
      dialect: oneOf("dialect", setting<string>("dialect", "spec"), ["spec", "original"]),
      library: setting<boolean>("library", false),
      ...(version > 1 && readFiles(entry)),
    };
  });
  return {
    view,
    title: field<string>("title", "").slice(0, maxTitleLength),
    programs: programs as Work["programs"],
    input: field<string>("input", ""),
    waits: field<boolean>("waits", false),
    ...(version > 1 && {
      cases: readCases(field<unknown[]>("cases", [])),
      experiment: field<string>("experiment", "") || undefined,
    }),
  };
}
