// What the user can do to a program's files.

import { catalogue, languageNamed } from "../catalogue.ts";
import { chooseFiles, download } from "../disk.ts";
import { menu } from "../dom.ts";
import type { Program, SourceFile } from "../engine/protocol.ts";
import type { LineEndNotice } from "../problem.ts";
import { maxFiles, newProgram, objectionToName } from "../work/work.ts";
import { type FileTabs, usesOfFiles } from "./file-tabs.ts";

function requireNames(names: string[]): void {
  if (names.length > maxFiles) throw new Error(`a program may have at most ${maxFiles} files`);
  for (const [index, name] of names.entries()) {
    const objection = objectionToName(name, names.slice(0, index));
    if (objection) throw new Error(`the name “${name}” ${objection}`);
  }
}

async function chooseSources(): Promise<SourceFile[]> {
  const files = (await chooseFiles()).map(({ name, text }) => ({ name, source: text }));
  requireNames(files.map(({ name }) => name));
  return files;
}

/** The order in which files are chosen means nothing, so the first is one that no other names. */
function programOf(files: SourceFile[], otherLanguage: string): Program | undefined {
  const languageOf = ({ name }: SourceFile) =>
    catalogue.languages.find(({ extension }) => name.toLowerCase().endsWith(extension))?.name;
  const isNamed = (file: SourceFile) =>
    files.some((other) => {
      const stem = file.name.replace(/\.\w+$/, "");
      return other !== file && (other.source.includes(file.name) || other.source.includes(`$${stem} do`));
    });
  const first = files.find((file) => languageOf(file) && !isNamed(file)) ?? files[0];
  if (!first) return undefined;
  const program = newProgram(languageOf(first) ?? otherLanguage, first.source);
  return { ...program, name: first.name, files: files.filter((file) => file !== first) };
}

export function fileMenu(tabs: FileTabs, notice: LineEndNotice, onOpen: (program: Program) => void): HTMLElement {
  const askName = (question: string, suggestion: string, others: string[]) => {
    const typed = prompt(question, suggestion)?.trim();
    if (!typed) return undefined;
    const name = typed.includes(".") ? typed : typed + languageNamed(tabs.language).extension;
    requireNames([...others, name]);
    return name;
  };

  const open = async () => {
    const program = programOf(await chooseSources(), tabs.language);
    if (program) onOpen(program);
  };
  const addFromDisk = async () => {
    const files = await chooseSources();
    requireNames([...new Set([...tabs.names, ...files.map(({ name }) => name)])]);
    for (const file of files) tabs.add(file);
    notice.check(files.map(({ source }) => source).join(""));
  };
  const addNew = () => {
    const stem = tabs.names.length === 1 ? "library" : `file${tabs.names.length + 1}`;
    const name = askName("Name the new file:", stem + languageNamed(tabs.language).extension, tabs.names);
    if (name === undefined) return;
    tabs.add({ name, source: "" });
    tabs.focus();
  };
  const rename = () => {
    const name = askName("Name this file:", tabs.shownName, tabs.names.toSpliced(tabs.index, 1));
    if (name !== undefined) tabs.rename(name);
  };
  const remove = () => {
    if (tabs.shownSource.trim() === "" || confirm(`Remove “${tabs.shownName}”, and lose its text?`)) tabs.remove();
  };
  const save = () => download(tabs.shownName.replace(/.*\//, ""), tabs.shownSource);

  const takesMore = () => usesOfFiles[tabs.language] !== undefined;
  return menu("File", [
    ["Open from disk…", notice.attempt("Not opened", open)],
    ["Save to disk", save],
    ["Add a new file…", notice.attempt("Not added", addNew), takesMore],
    ["Add from disk…", notice.attempt("Not added", addFromDisk), takesMore],
    ["Rename…", notice.attempt("Not renamed", rename)],
    ["Move left", () => tabs.moveLeft(), () => tabs.index > 0],
    ["Remove", remove, () => tabs.names.length > 1],
  ]);
}
