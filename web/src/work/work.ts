import type { Job, Program } from "../engine/protocol.ts";

export const viewNames = ["play", "compare", "dialects"] as const;
export type ViewName = (typeof viewNames)[number];
export const maxPrograms = 4;
export const maxTitleLength = 80;

/**
 * All that a link, or an entry of the saved work, holds. Its JSON is version 1 of both formats, which every release
 * must read: add a field only with a default that keeps the old meaning.
 */
export interface Work {
  view: ViewName;
  title: string;
  programs: [Program, ...Program[]];
  input: string;
  waits: boolean;
}

export function newProgram(language: string, source = ""): Program {
  return { language, source, arguments: "", dialect: "spec", library: false };
}

export function byteSize(text: string): number {
  return new TextEncoder().encode(text).length;
}

/** Input that may go on is given in whole lines, as at a terminal. */
export function jobOf({ programs, input, waits }: Work): Job {
  const lacksNewline = waits && input !== "" && !input.endsWith("\n");
  return { program: programs[0], input: lacksNewline ? `${input}\n` : input, waits };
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

/** Checks what a stranger may have written. The error says what is wrong with "it". */
export function readWork(value: unknown, languages: readonly string[]): Work {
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
    };
  });
  return {
    view,
    title: field<string>("title", "").slice(0, maxTitleLength),
    programs: programs as Work["programs"],
    input: field<string>("input", ""),
    waits: field<boolean>("waits", false),
  };
}
