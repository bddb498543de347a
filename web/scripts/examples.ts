// The programs that the site offers, gathered from the repository.

import { readdirSync, readFileSync } from "node:fs";
import { basename, extname, join } from "node:path";
import type { Experiment, Language } from "../src/catalogue.ts";
import { newProgram, type Work } from "../src/work/work.ts";
import { root } from "./paths.ts";

/** The tasks in the order of the menu, each with its input. Other examples follow, and read nothing. */
const tasks = new Map([
  ["hello", ""],
  ["fizzbuzz", ""],
  ["square", "5\n"],
  ["reverse", "stressed\n"],
  ["cat", "One line,\nand another.\n"],
  ["truth-machine", "0\n"],
]);

/** What each view shows on a first visit. */
export const firstTitles = { play: "fizzbuzz.sts", compare: "square", dialects: "decimal-comma" };

export function workOfFile(path: string, languages: Language[], input: string): Work {
  const language = languages.find(({ extension }) => extension === extname(path));
  if (!language) throw new Error(`${path} is in no language`);
  const program = newProgram(language.name, readFileSync(path, "utf8"));
  return { view: "play", title: basename(path), programs: [program], input, waits: false };
}

/** A program of the conformance suite, set up as for the first case of its `.test` file. */
export function workOfTestedProgram(path: string, languages: Language[]): Work {
  const [firstCase = ""] = readFileSync(path.replace(/\.\w+$/, ".test"), "utf8").split(/^===$/m);
  const [beforeOutput = ""] = firstCase.split(/^---$/m);
  const lines = beforeOutput.split("\n").filter((line) => !/^($|\$\$|@)/.test(line));
  const work = workOfFile(path, languages, lines.map((line) => `${line.replace(/^\[(.*)\]$/s, "$1")}\n`).join(""));
  work.programs[0].library = /^@flags .*--stdlib/m.test(firstCase);
  work.programs[0].arguments = /^@args (.*)/m.exec(firstCase)?.[1] ?? "";
  return work;
}

function quirkExamples(languages: Language[]): Work[] {
  return languages.flatMap(({ name, extension, quirks }) =>
    quirks.flatMap((quirk): Work[] => {
      const folder = join(root, "tests/conformance", name, "quirks");
      const file = readdirSync(folder)
        .sort()
        .find((file) => file.startsWith(quirk.name) && file.endsWith(extension));
      return file
        ? [{ ...workOfTestedProgram(join(folder, file), languages), view: "dialects", title: quirk.name }]
        : [];
    }),
  );
}

const experimentsFolder = join(root, "examples/experiments");

/** Each README is a heading with the question, and then paragraphs. */
export function gatherExperiments(): Experiment[] {
  return readdirSync(experimentsFolder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => name)
    .sort()
    .map((name) => {
      const text = readFileSync(join(experimentsFolder, name, "README.md"), "utf8");
      const [heading = "", ...paragraphs] = text.trim().split("\n\n");
      return { name, question: heading.replace(/^# /, ""), paragraphs };
    });
}

export function workOfExperiment(name: string, languages: Language[]): Work {
  const programs = languages.map((language) => {
    const path = join(experimentsFolder, name, `in-${language.name}${language.extension}`);
    return newProgram(language.name, readFileSync(path, "utf8"));
  }) as Work["programs"];
  return { view: "compare", title: name, programs, input: "", waits: false, experiment: name };
}

export function gatherExamples(languages: Language[]): Work[] {
  const folder = join(root, "examples");
  const files = readdirSync(folder).sort();
  const taskOf = (file: string) => basename(file, extname(file));
  const names = [...new Set([...tasks.keys(), ...files.map(taskOf)])];
  const single = languages.flatMap(({ extension }) =>
    names
      .filter((name) => files.includes(name + extension))
      .map((name) => ({
        ...workOfFile(join(folder, name + extension), languages, tasks.get(name) ?? ""),
        waits: !tasks.get(name),
      })),
  );
  const compared = [...tasks].map(([title, input]): Work => {
    const programs = single.filter((work) => taskOf(work.title) === title).map(({ programs }) => programs[0]);
    return { view: "compare", title, programs: programs as Work["programs"], input, waits: false };
  });
  const experiments = gatherExperiments().map(({ name }) => workOfExperiment(name, languages));
  return [...single, ...compared, ...experiments, ...quirkExamples(languages)];
}
