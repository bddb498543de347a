import { type EditorState, StateEffect, StateField } from "@codemirror/state";
import type { Tab } from "../engine/protocol.ts";
import { newProgram, withSource } from "../work/work.ts";

export const setSettings = StateEffect.define<Tab>();

/**
 * The language, its options and the other files are part of the editor's state, since the analysis depends on them.
 * The text that this has for the editor's own file is out of date.
 */
export const settings = StateField.define<Tab>({
  create: () => ({ program: newProgram(""), tab: 0 }),
  update: (value, { effects }) => effects.find((effect) => effect.is(setSettings))?.value ?? value,
});

export function tabOf(state: EditorState, source = state.doc.toString()): Tab {
  const { program, tab } = state.field(settings);
  return { program: withSource(program, tab, source), tab };
}
