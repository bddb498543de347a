// CodeMirror's own commands take an indent for a run of one character, and SaHuTOrEPoL's is a tab and a space.

import { type ChangeSpec, EditorSelection, EditorState, type Line } from "@codemirror/state";
import type { Command } from "@codemirror/view";
import { languageNamed } from "../catalogue.ts";
import { askAtOnce } from "../engine/client.ts";
import { settings, tabOf } from "./settings.ts";

function unitOf(state: EditorState): string {
  return languageNamed(state.field(settings).program.language).indent;
}

function leadingSpace(text: string): string {
  return /^[ \t]*/.exec(text)?.[0] ?? "";
}

/** How many levels the line after this position should have, if the engine can say. */
function levelsAfter(state: EditorState, position: number): number | undefined {
  return askAtOnce("indent", {
    language: state.field(settings).program.language,
    lines: `${state.sliceDoc(0, position)}\n`,
  });
}

function changeLines(change: (line: Line, unit: string) => ChangeSpec): Command {
  return (view) => {
    const { doc, selection } = view.state;
    const { from, to } = selection.main;
    const changes: ChangeSpec[] = [];
    // A selection that ends at the start of a line does not include that line.
    const last = doc.lineAt(Math.max(from, to - 1)).number;
    for (let number = doc.lineAt(from).number; number <= last; number++)
      changes.push(change(doc.line(number), unitOf(view.state)));
    const changeSet = view.state.changes(changes);
    view.dispatch({ changes: changeSet, selection: selection.map(changeSet, 1), userEvent: "input.indent" });
    return true;
  };
}

export const indentMore = changeLines((line, unit) => ({ from: line.from, insert: unit }));

export const indentLess = changeLines((line, unit) => ({
  from: line.from,
  to: line.from + Math.min(unit.length, leadingSpace(line.text).length),
}));

export const newLine: Command = (view) => {
  const { state } = view;
  const { from, to } = state.selection.main;
  const line = state.doc.lineAt(from);
  const before = state.sliceDoc(line.from, from);
  const levels = levelsAfter(state, from);
  const isAtIndent = before.trim() === "";
  const indent = levels === undefined || isAtIndent ? leadingSpace(before) : unitOf(state).repeat(levels);
  const end = isAtIndent ? to : to + leadingSpace(state.sliceDoc(to, state.doc.lineAt(to).to)).length;
  const start = isAtIndent ? line.from : from;
  view.dispatch({
    changes: { from: start, to: end, insert: `\n${indent}` },
    selection: EditorSelection.cursor(start + 1 + indent.length),
    scrollIntoView: true,
    userEvent: "input",
  });
  return true;
};

/** A line that starts by closing a block moves out, as that is typed, to where the block was opened. */
export const outdentClosers = EditorState.transactionFilter.of((transaction) => {
  if (!transaction.docChanged || !transaction.isUserEvent("input.type")) return transaction;
  const { head } = transaction.newSelection.main;
  const line = transaction.newDoc.lineAt(head);
  if (!/^[ \t]+(?:[)\]}]+|do)$/.test(line.text.slice(0, head - line.from))) return transaction;

  // In a string, or in another language, the same characters close nothing.
  const { state } = transaction;
  const levels = levelsAfter(state, head) ?? Infinity;
  if (levels >= (levelsAfter(state, Math.max(0, line.from - 1)) ?? 0)) return transaction;
  const insert = unitOf(state).repeat(levels);
  const to = line.from + leadingSpace(line.text).length;
  if (line.from + insert.length >= to) return transaction;
  return [transaction, { changes: { from: line.from, to, insert }, sequential: true }];
});

/** Where a tab would be part of a string, Tab types one. */
export const typeTabInString: Command = (view) => {
  const { state } = view;
  const { from, to } = state.selection.main;
  if (state.doc.lineAt(from).to < to) return false;
  const isInStringWith = (typed: string) => {
    const source = state.sliceDoc(0, from) + typed + state.sliceDoc(to);
    const tokens = askAtOnce("analyse", tabOf(state, source))?.tokens ?? [];
    return tokens.some(([start, end, role]) => role === "text" && start < from && from < end);
  };
  // A string that is being typed has no closing quote yet.
  if (!isInStringWith("\t") && !isInStringWith('\t"')) return false;
  view.dispatch(state.replaceSelection("\t"), { userEvent: "input" });
  return true;
};

/** Within an indent, Backspace takes a whole level. */
export const deleteLevel: Command = (view) => {
  const { state } = view;
  const { head, empty } = state.selection.main;
  const before = state.sliceDoc(state.doc.lineAt(head).from, head);
  const unit = unitOf(state);
  if (!empty || before === "" || before.trim() !== "") return false;
  const size = before.endsWith(unit) ? unit.length : 1;
  view.dispatch({ changes: { from: head - size, to: head }, userEvent: "delete.backward" });
  return true;
};
