import { counted, el, iconButton } from "../dom.ts";
import { changeElsewhere, differs, hasChanged, momentsFor, type Past, pastOfPart, pastOfVariable } from "./changes.ts";
import type { Page, Snapshot, Value, Watch, Whole } from "./protocol.ts";

export interface Scene {
  snapshot: Snapshot;
  /** The moments before it, the latest first. */
  earlier: Snapshot[];
  language: string;
  chooseFrame: (frame: number) => void;
  /** Shows the page that holds a part. Without one, a value closes, and a stack goes back to its top. */
  open: (key: string, part?: number) => void;
  unwatch: (expression: string) => void;
}

// Pipe's scopes are all drawn at once up to this depth, so there is no frame to choose.
const pipeScopesDrawn = 9;

/** Each drawing replaces the last, and the focus goes to the control that has the same name. */
function named<Control extends HTMLElement>(control: Control, name: string): Control {
  control.dataset.control = name;
  return control;
}

function marked(element: HTMLElement, isChanged: boolean): HTMLElement {
  if (isChanged) element.classList.add("changed");
  if (isChanged) element.append(el("span.unseen", {}, " (changed)"));
  return element;
}

interface Paging {
  key: string;
  /** What the controls' labels call the parts, such as "parts of words". */
  title: string;
  page: Page<unknown>;
  count: number;
  /** The number in the field. */
  current: number;
  go: (part: number) => void;
}

function drawPager({ key, title, page, count, current, go }: Paging): HTMLElement | undefined {
  if (count <= page.size) return undefined;
  // A disabled button would lose the focus.
  const turn = (label: string, iconName: string, part: number, isPossible: boolean) => {
    const control = iconButton(`${label} ${title}`, iconName, () => isPossible && go(part));
    control.ariaDisabled = String(!isPossible);
    return named(control, `${label} ${key}`);
  };
  const field = el("input", {
    type: "number",
    min: "0",
    max: String(count - 1),
    value: String(current),
    ariaLabel: `Go to one of the ${title}`,
    onchange: () => go(Math.max(0, Math.min(Math.floor(field.valueAsNumber) || 0, count - 1))),
  });
  field.style.setProperty("--digits", String(String(count).length));
  const next = page.first + page.parts.length;
  return el(
    "div.pager",
    {},
    turn("Earlier", "step-back", Math.max(0, page.first - 1), page.first > 0),
    named(field, `Go ${key}`),
    turn("Later", "step", next, next < count),
    el("span.more", {}, `of ${count.toLocaleString("en")}`),
  );
}

function drawPartsPager(scene: Scene, whole: Whole, past: Past<Whole>): HTMLElement | undefined {
  const { key, name, page, count } = whole;
  const go = (part: number) => scene.open(key, part);
  const pager = page && drawPager({ key, title: `parts of ${name}`, page, count, current: page.first, go });
  const change = changeElsewhere(whole, past);
  if (change !== undefined) {
    const jump = el("button.changed", { type: "button", onclick: () => go(change) }, "Show the change");
    pager?.append(named(jump, `Go ${key}`));
  }
  return pager;
}

/** Pipe's values are often characters. */
function glyphOf(value: string): string {
  const code = Number.parseInt(value);
  if (code === 10) return "↵";
  if (code === 32) return "␣";
  const character = code > 32 && code <= 0x10ffff ? String.fromCodePoint(code) : "";
  return /^[\p{L}\p{N}\p{P}\p{S}]$/u.test(character) ? character : "";
}

function numberCell({ text }: Value): HTMLElement {
  return el("span.cell", {}, el("b", {}, /^\d+/.exec(text)?.[0] ?? text), el("i", {}, glyphOf(text)));
}

function drawStack(scene: Scene, stack: Value, past: Past<Value>): HTMLElement {
  const { key, name, count, page } = stack;
  const parts = page?.parts ?? [];
  const cells = parts.map((part, place) => marked(numberCell(part), hasChanged(part, pastOfPart(stack, past, place))));
  const label = marked(
    el("span.stack-size", {}, count === 0 ? "empty" : counted(count, "value")),
    differs(stack, past, (other) => other.count),
  );
  const pager = drawPartsPager(scene, stack, []);
  if ((page?.first ?? 0) + parts.length < count)
    pager?.append(named(el("button", { type: "button", onclick: () => scene.open(key) }, "Top"), `Go ${key}`));
  return el(
    "div.stack",
    {},
    el("div.stack-name", {}, el("code", {}, name), label),
    el("div.cells", {}, ...cells),
    pager,
  );
}

function drawValue(scene: Scene, value: Value, past: Past<Value>): HTMLElement {
  if (value.isStack) return drawStack(scene, value, past);
  const { key, name, text, count, page } = value;
  const isChanged = hasChanged(value, past);
  if (!name) return marked(el("span.piece", {}, text), isChanged);
  const label = [el("code", {}, name), el("span.value", {}, text)];
  if (count === 0) return marked(el("div.variable", {}, ...label), isChanged);

  const onclick = () => scene.open(key, page ? undefined : 0);
  const toggle = el("button.variable", { type: "button", ariaExpanded: String(page !== undefined), onclick }, ...label);
  marked(named(toggle, key), isChanged);
  if (!page) return toggle;
  const parts = page.parts.map((part, place) => drawValue(scene, part, pastOfPart(value, past, place)));
  const list = el(page.parts[0]?.name ? "div.bindings" : "div.pieces", {}, ...parts);
  const contents = el("div.parts", { role: "group", ariaLabel: name }, list, drawPartsPager(scene, value, past));
  return el("div.opened", {}, toggle, contents);
}

function drawScope(scene: Scene, scope: Whole): HTMLElement {
  const moments = momentsFor(scope, scene.snapshot, scene.earlier);
  const variables = (scope.page?.parts ?? []).map((variable) => {
    const past = pastOfVariable(scope, variable, moments);
    if (scene.language !== "pipe" || variable.isStack) return drawValue(scene, variable, past);
    return el("div.pipe", {}, marked(numberCell(variable), hasChanged(variable, past)));
  });
  const bindings = el("div.bindings", {}, ...variables, scope.count === 0 && el("span.more", {}, "no variables"));
  const past = moments.map(({ scopes }) => scopes.find(({ key }) => key === scope.key));
  const title = el("h3", {}, bindings.querySelector(".pipe") ? "pipe" : scope.name);
  return el("section.scope", {}, title, bindings, drawPartsPager(scene, scope, past));
}

function drawWatch(scene: Scene, { expression, value, problem }: Watch, index: number): HTMLElement {
  const past = scene.earlier.slice(0, 1).map(({ watches }) => watches[index]?.value);
  const drawn = value
    ? drawValue(scene, value, past)
    : el("div.variable", {}, el("code", {}, expression), el("span.value.problem", {}, problem));
  const remove = iconButton(`Stop watching ${expression}`, "close", () => scene.unwatch(expression));
  return el("div.watch", {}, drawn, named(remove, `Unwatch ${expression}`));
}

function drawFrames({ snapshot, chooseFrame }: Scene): HTMLElement {
  const { frames, frame, depth, framesAreCalls } = snapshot;
  const buttons = frames.parts.map(({ name, file, line }, place) => {
    const index = frames.first + place;
    const choice = el(
      "button",
      { ariaPressed: String(index === frame), onclick: () => chooseFrame(index) },
      el("code", {}, name || "top level"),
      line > 0 && el("small", {}, file ? `${file}:${line}` : `line ${line}`),
    );
    return el("li", {}, named(choice, `Frame ${index}`));
  });
  const title = framesAreCalls ? "calls" : "scopes";
  const pager = drawPager({ key: title, title, page: frames, count: depth, current: frame, go: chooseFrame });
  return el("section.frames", {}, el("h3", {}, title), pager, el("ol", {}, ...buttons));
}

export function drawState(scene: Scene): HTMLElement[] {
  const { scopes, watches, depth, framesAreCalls } = scene.snapshot;
  const watched = watches.map((watch, index) => drawWatch(scene, watch, index));
  const values = el(
    "div.scopes",
    {},
    watched.length > 0 && el("section.watches", {}, el("h3", {}, "watched"), ...watched),
    ...scopes.map((scope) => drawScope(scene, scope)),
    scopes.length === 0 && el("span.more", {}, "No variables yet."),
  );
  return depth > (framesAreCalls ? 0 : pipeScopesDrawn) ? [drawFrames(scene), values] : [values];
}
