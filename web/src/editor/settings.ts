import { type EditorState, StateEffect, StateField } from "@codemirror/state";
import type { Program } from "../engine/protocol.ts";
import { newProgram } from "../work/work.ts";

export type Settings = Omit<Program, "source">;

export const setSettings = StateEffect.define<Settings>();

/** The language and its options are part of the editor's state, since the analysis depends on them. */
export const settings = StateField.define<Settings>({
  create: () => newProgram(""),
  update: (value, { effects }) => effects.find((effect) => effect.is(setSettings))?.value ?? value,
});

export function programOf(state: EditorState): Program {
  return { ...state.field(settings), source: state.doc.toString() };
}
