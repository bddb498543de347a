// What runs and the debugger draw in the editor: breakpoints, line counts, the next step and the line that failed.

import { type EditorState, type Extension, RangeSet, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, gutter, GutterMarker, lineNumbers } from "@codemirror/view";
import { counted, el, scrollWithin } from "../dom.ts";
import type { Range } from "../engine/protocol.ts";

class BreakpointMarker extends GutterMarker {
  override toDOM(): HTMLElement {
    return el("span.breakpoint", { title: "Breakpoint" });
  }
}
const breakpointMarker = new BreakpointMarker();

const toggleAt = StateEffect.define<number>();
const breakpoints = StateField.define<RangeSet<GutterMarker>>({
  create: () => RangeSet.empty as RangeSet<GutterMarker>,
  update(before, { changes, effects, docChanged, newDoc }) {
    const toggled = effects.find((effect) => effect.is(toggleAt))?.value;
    if (!docChanged && toggled === undefined) return before;
    // A breakpoint stays with its line's text, and always stands at the line's start.
    const starts = new Set<number>();
    for (const cursor = before.iter(); cursor.value; cursor.next())
      starts.add(newDoc.lineAt(changes.mapPos(cursor.from, 1)).from);
    if (toggled !== undefined && !starts.delete(toggled)) starts.add(toggled);
    return RangeSet.of(
      [...starts].map((start) => breakpointMarker.range(start)),
      true,
    );
  },
});

export function toggleBreakpoint(view: EditorView, position = view.state.selection.main.head): boolean {
  const line = view.state.doc.lineAt(position);
  const verb = breakpointLines(view.state).includes(line.number) ? "removed from" : "set at";
  view.dispatch({
    effects: [toggleAt.of(line.from), EditorView.announce.of(`Breakpoint ${verb} line ${line.number}`)],
  });
  return true;
}

export function breakpointLines(state: EditorState): number[] {
  const lines = [];
  for (const cursor = state.field(breakpoints).iter(); cursor.value; cursor.next())
    lines.push(state.doc.lineAt(cursor.from).number);
  return lines;
}

const compact = new Intl.NumberFormat("en", { notation: "compact" });

class HeatMarker extends GutterMarker {
  constructor(
    private readonly count: number,
    private readonly hottest: number,
  ) {
    super();
  }

  override toDOM(): HTMLElement {
    const cell = el("span.heat", { title: counted(this.count, "step") }, compact.format(this.count));
    cell.style.setProperty("--heat", String(Math.sqrt(this.count / this.hottest)));
    return cell;
  }
}

const setHeat = StateEffect.define<RangeSet<GutterMarker>>();
const heat = StateField.define<RangeSet<GutterMarker>>({
  create: () => RangeSet.empty as RangeSet<GutterMarker>,
  update: (value, { effects, changes }) => effects.find((effect) => effect.is(setHeat))?.value ?? value.map(changes),
});

export function showLineCounts(view: EditorView, counts: number[]): void {
  const { doc } = view.state;
  const hottest = counts.reduce((most, count) => Math.max(most, count), 1);
  const markers = counts
    .slice(0, doc.lines)
    .flatMap((count, index) => (count > 0 ? new HeatMarker(count, hottest).range(doc.line(index + 1).from) : []));
  view.dispatch({ effects: setHeat.of(RangeSet.of(markers)) });
}

const setPlace = StateEffect.define<DecorationSet>();
const place = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (value, { effects, docChanged }) =>
    effects.find((effect) => effect.is(setPlace))?.value ?? (docChanged ? Decoration.none : value),
  provide: (field) => EditorView.outerDecorations.from(field),
});

/** Marks the step that is about to run, or the line that failed. Null takes the mark away. */
export function showPlace(view: EditorView, range: Range | null, kind: "step" | "failure" = "step"): void {
  if (!range) return view.dispatch({ effects: setPlace.of(Decoration.none) });
  const line = view.state.doc.lineAt(range.from);
  const to = Math.min(range.to, line.to);
  const marks = [Decoration.line({ class: `${kind}-line` }).range(line.from)];
  if (to > range.from) marks.push(Decoration.mark({ class: kind }).range(range.from, to));
  view.dispatch({ effects: setPlace.of(Decoration.set(marks)) });
  reveal(view, range.from);
}

function reveal(view: EditorView, position: number): void {
  const { scrollDOM } = view;
  // A line that is far away is not drawn yet, so only its height is known.
  const { top, bottom } = view.lineBlockAt(position);
  if (bottom < scrollDOM.scrollTop || top > scrollDOM.scrollTop + scrollDOM.clientHeight)
    scrollDOM.scrollTop = top - scrollDOM.clientHeight / 3;
  view.requestMeasure({
    read: () => view.coordsAtPos(Math.min(position, view.state.doc.length)),
    write: (box) => box && scrollWithin(scrollDOM, box, view.contentDOM.offsetLeft),
  });
}

const togglesBreakpoint = {
  mousedown: (view: EditorView, line: { from: number }) => toggleBreakpoint(view, line.from),
};

export const debuggingMarks: Extension = [
  breakpoints,
  heat,
  place,
  gutter({
    class: "breakpoint-gutter",
    markers: ({ state }) => state.field(breakpoints),
    renderEmptyElements: true,
    domEventHandlers: togglesBreakpoint,
  }),
  lineNumbers({ domEventHandlers: togglesBreakpoint }),
  gutter({ class: "heat-gutter", markers: ({ state }) => state.field(heat) }),
];
