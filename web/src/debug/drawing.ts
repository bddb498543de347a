import { counted, el } from "../dom.ts";
import type { Binding, Scope, Snapshot } from "../engine/protocol.ts";

export interface Scene {
  snapshot: Snapshot;
  /** The moments before it, the latest first. */
  earlier: Snapshot[];
  language: string;
  frame: number;
  chooseFrame: (frame: number) => void;
}

/** A call may give a variable's scope another title, so the name alone is the second choice. */
function counterpart(snapshot: Snapshot, scope: Scope, { name }: Binding): Binding | undefined {
  const named = (candidate: Scope) => candidate.bindings.find((binding) => binding.name === name);
  const sameScope = snapshot.scopes.find(({ title }) => title === scope.title);
  return (sameScope && named(sameScope)) ?? snapshot.scopes.map(named).find(Boolean);
}

/**
 * Whether the last step changed what `part` picks from a binding. A return brings the caller's variables back into
 * view, which is no change: they must also differ from when the caller last ran.
 */
function hasChanged(
  { snapshot, earlier }: Scene,
  scope: Scope,
  binding: Binding,
  part: (binding: Binding) => unknown,
): boolean {
  const differs = (other: Snapshot | undefined) => {
    if (!other) return false;
    const before = counterpart(other, scope, binding);
    return !before || part(before) !== part(binding);
  };
  const lastInFrame = earlier.find(({ depth }) => depth <= Math.max(1, snapshot.depth));
  const isOutermost = scope === snapshot.scopes.at(-1);
  return differs(earlier[0]) && (lastInFrame ? differs(lastInFrame) : isOutermost);
}

/** Pipe's values are often characters. */
function glyphOf(value: string): string {
  const code = Number.parseInt(value);
  if (code === 10) return "↵";
  if (code === 32) return "␣";
  const character = code > 32 && code <= 0x10ffff ? String.fromCodePoint(code) : "";
  return /^[\p{L}\p{N}\p{P}\p{S}]$/u.test(character) ? character : "";
}

function marked(element: HTMLElement, isChanged: boolean): HTMLElement {
  if (isChanged) element.classList.add("changed");
  if (isChanged) element.append(el("span.unseen", {}, " (changed)"));
  return element;
}

function numberCell(value: string): HTMLElement {
  return el("span.cell", {}, el("b", {}, /^\d+/.exec(value)?.[0] ?? value), el("i", {}, glyphOf(value)));
}

function drawStack(
  scene: Scene,
  scope: Scope,
  binding: Binding,
  { top, hiddenBelow }: NonNullable<Binding["stack"]>,
): HTMLElement {
  const cells = top.map((value, index) => {
    // Cells are counted from the bottom, where one that has slid out of view is taken to be as it is now.
    const valueThere = ({ stack }: Binding) => {
      const at = hiddenBelow + index - (stack?.hiddenBelow ?? 0);
      return at < 0 ? value : stack?.top[at];
    };
    return marked(numberCell(value), hasChanged(scene, scope, binding, valueThere));
  });
  const size = hiddenBelow + top.length;
  const sizeOf = ({ stack }: Binding) => (stack ? stack.hiddenBelow + stack.top.length : 0);
  const label = marked(
    el("span.stack-size", {}, size === 0 ? "empty" : counted(size, "value")),
    hasChanged(scene, scope, binding, sizeOf),
  );
  const rest = hiddenBelow > 0 && el("span.more", {}, `${hiddenBelow.toLocaleString("en")} more`);
  return el(
    "div.stack",
    {},
    el("div.stack-name", {}, el("code", {}, binding.name), label),
    el("div.cells", {}, rest, ...cells),
  );
}

function drawBinding(scene: Scene, scope: Scope, binding: Binding): HTMLElement {
  if (binding.stack) return drawStack(scene, scope, binding, binding.stack);
  const isChanged = hasChanged(scene, scope, binding, ({ value }) => value);
  if (scene.language === "pipe") return el("div.pipe", {}, marked(numberCell(binding.value), isChanged));
  return marked(el("div.variable", {}, el("code", {}, binding.name), el("span.value", {}, binding.value)), isChanged);
}

function drawScope(scene: Scene, scope: Scope): HTMLElement {
  const bindings = el("div.bindings");
  for (const binding of scope.bindings) bindings.append(drawBinding(scene, scope, binding));
  if (scope.omitted > 0) bindings.append(el("span.more", {}, `${scope.omitted.toLocaleString("en")} more`));
  if (scope.bindings.length === 0) bindings.append(el("span.more", {}, "no variables"));
  return el("section.scope", {}, el("h3", {}, bindings.querySelector(".pipe") ? "pipe" : scope.title), bindings);
}

function drawFrames({ snapshot: { frames, depth }, frame, chooseFrame }: Scene): HTMLElement {
  const buttons = frames.map(({ name, line }, index) => {
    const properties = { ariaPressed: String(index === frame), onclick: () => chooseFrame(index) };
    return el(
      "li",
      {},
      el("button", properties, el("code", {}, name || "top level"), line > 0 && el("small", {}, `line ${line}`)),
    );
  });
  const rest = depth > frames.length && el("li.more", {}, counted(depth - frames.length, "more call"));
  return el("section.frames", {}, el("h3", {}, "calls"), el("ol", {}, ...buttons, rest));
}

export function drawState(scene: Scene): HTMLElement[] {
  const scopes = el("div.scopes", {}, ...scene.snapshot.scopes.map((scope) => drawScope(scene, scope)));
  if (scene.snapshot.scopes.length === 0) scopes.append(el("span.more", {}, "No variables yet."));
  return scene.snapshot.frames.length > 0 ? [drawFrames(scene), scopes] : [scopes];
}
