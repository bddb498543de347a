// A level of SaHuTOrEPoL's indent is a tab and a space, and VS Code's own commands know only one or the other. So
// package.json gives the keys that shift lines to commands here. Backspace, Delete and a plain Tab stay VS Code's,
// since a command of an extension may be overtaken by the next key; what they do to a level is mended afterwards.
import * as vscode from "vscode";

const level = "\t ";

/** A tab makes a level with or without its space, and so do four spaces. */
function levelsOf(indent: string): number {
  return indent.match(/\t ?| {1,4}/g)?.length ?? 0;
}

export function indentOf(line: vscode.TextLine): string {
  return line.text.slice(0, line.firstNonWhitespaceCharacterIndex);
}

/** A selection that ends at the start of a line does not hold that line. */
function selectedLines({ document, selections }: vscode.TextEditor): vscode.TextLine[] {
  const numbers = new Set<number>();
  for (const { start, end } of selections) {
    const last = end.character === 0 && end.line > start.line ? end.line - 1 : end.line;
    for (let number = start.line; number <= last; number++) numbers.add(number);
  }
  return [...numbers].map((number) => document.lineAt(number));
}

/** An edit is refused if typing has overtaken it, and is then made afresh. */
async function editUntilApplied(
  editor: vscode.TextEditor,
  make: (edit: vscode.TextEditorEdit) => void,
  undoStopBefore: boolean,
): Promise<void> {
  for (let version; version !== editor.document.version;) {
    version = editor.document.version;
    if (await editor.edit(make, { undoStopBefore, undoStopAfter: true })) return;
  }
}

export function replaceIndent(edit: vscode.TextEditorEdit, line: vscode.TextLine, indent: string): void {
  const range = new vscode.Range(line.range.start, line.range.start.translate(0, indentOf(line).length));
  // Unlike a replacement, this leaves a cursor after the indent.
  edit.delete(range);
  edit.insert(range.end, indent);
}

function setLevels(edit: vscode.TextEditorEdit, line: vscode.TextLine, levels: number): void {
  replaceIndent(edit, line, level.repeat(Math.max(0, levels)));
}

async function shift(by: number): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  if (editor === undefined) return;
  const shiftLines = (edit: vscode.TextEditorEdit): void => {
    const lines = selectedLines(editor);
    for (const line of lines)
      if (line.text !== "" || lines.length === 1) setLevels(edit, line, levelsOf(indentOf(line)) + by);
  };
  await editUntilApplied(editor, shiftLines, true);
}

const halfDeleted = /^(\t )*[\t ](\t )*$/;
const typedIntoLevel = /^(\t )*\t\t {2}(\t )*$/;

async function mendLevels({ document, contentChanges, reason }: vscode.TextDocumentChangeEvent): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  const isUndoOrRedo = reason !== undefined;
  if (document.languageId !== "sahutorepol" || editor?.document !== document || isUndoOrRedo) return;
  if (!contentChanges.every(({ range, text }) => range.isSingleLine && level.includes(text))) return;
  const brokenLines = (): Set<number> => {
    const numbers = new Set<number>();
    for (const { range, text } of contentChanges) {
      const line = document.lineAt(document.validatePosition(range.start));
      const indent = indentOf(line);
      const damage = text === "" ? halfDeleted : typedIntoLevel;
      if (range.start.character <= indent.length && damage.test(indent)) numbers.add(line.lineNumber);
    }
    return numbers;
  };
  const mend = (edit: vscode.TextEditorEdit): void => {
    for (const number of brokenLines()) {
      const line = document.lineAt(number);
      setLevels(edit, line, Math.floor(indentOf(line).length / level.length));
    }
  };
  if (brokenLines().size > 0) await editUntilApplied(editor, mend, false);
}

export function keepIndentsWhole(): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.commands.registerCommand("esokit.indent", () => shift(1)),
    vscode.commands.registerCommand("esokit.outdent", () => shift(-1)),
    vscode.workspace.onDidChangeTextDocument(mendLevels),
  );
}
