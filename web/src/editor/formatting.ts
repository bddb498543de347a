import { isolateHistory } from "@codemirror/commands";
import type { ChangeSpec, Text } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import { analyser } from "../engine/client.ts";
import { tabOf } from "./settings.ts";

/** Formatting keeps each line in its place. Changing only what differs in it keeps the cursor and breakpoints too. */
function changesTo(text: string, doc: Text): ChangeSpec[] {
  const lines = text.split("\n");
  const count = Math.min(lines.length, doc.lines);
  return lines.slice(0, count).flatMap((line, index) => {
    const isLast = index === count - 1;
    const { from, to } = doc.line(index + 1);
    const before = doc.sliceString(from, isLast ? doc.length : to);
    const after = isLast ? lines.slice(index).join("\n") : line;
    const shorter = Math.min(before.length, after.length);
    let [start, end] = [0, 0];
    while (end < shorter && before.at(-1 - end) === after.at(-1 - end)) end++;
    while (start < shorter - end && before[start] === after[start]) start++;
    const insert = after.slice(start, after.length - end);
    return before === after ? [] : { from: from + start, to: from + before.length - end, insert };
  });
}

/** Makes one edit that can be undone, and tells whether there was any to make. A syntax error rejects. */
export async function format(view: EditorView): Promise<boolean> {
  const { doc } = view.state;
  const formatted = await analyser.call("format", tabOf(view.state));
  if (view.state.doc !== doc) throw new Error("the text has changed meanwhile");
  const changes = changesTo(formatted, doc);
  if (changes.length > 0) view.dispatch({ changes, annotations: isolateHistory.of("full") });
  return changes.length > 0;
}
