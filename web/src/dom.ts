type Child = Node | string | false | undefined;
type Properties<Element> = Partial<Omit<Element, "style" | "innerHTML" | "outerHTML">>;

/** Makes an element from a tag with optional classes, as in "button.primary". Strings become text, never markup. */
export function el<Tag extends keyof HTMLElementTagNameMap>(
  selector: Tag | `${Tag}.${string}`,
  properties: Properties<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag as Tag);
  if (classes.length > 0) element.className = classes.join(" ");
  element.append(...children.filter((child) => child !== false && child !== undefined));
  return Object.assign(element, properties);
}

export function byId<Element extends HTMLElement>(id: string, type: new () => Element): Element {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`the page has no #${id}`);
  return element;
}

/** One of the symbols in index.html. */
export function icon(name: string): SVGElement {
  const namespace = "http://www.w3.org/2000/svg";
  const svg = document.createElementNS(namespace, "svg");
  svg.setAttribute("aria-hidden", "true");
  svg.appendChild(document.createElementNS(namespace, "use")).setAttribute("href", `#icon-${name}`);
  return svg;
}

export function button(label: string, onclick: () => void, iconName?: string): HTMLButtonElement {
  return el("button", { type: "button", onclick }, iconName && icon(iconName), label);
}

export function iconButton(label: string, iconName: string, onclick: () => void, shortcut?: string): HTMLButtonElement {
  const title = shortcut ? `${label} (${shortcut})` : label;
  return el("button.icon", { type: "button", ariaLabel: label, title, onclick }, icon(iconName));
}

export function select(label: string, options: [value: string, text: string][]): HTMLSelectElement {
  return el("select", { ariaLabel: label, title: label }, ...options.map(([value, text]) => new Option(text, value)));
}

/** A button, and the list of actions that it opens. Each is offered while its condition holds. */
export function menu(
  label: string,
  actions: [text: string, act: () => void, isOffered?: () => boolean][],
): HTMLElement {
  const list = el("div.menu", { popover: "auto", role: "group", ariaLabel: label });
  const opener = el("button", { type: "button", popoverTargetElement: list }, label, icon("more"));
  list.addEventListener("beforetoggle", (event) => {
    if (event.newState !== "open") return;
    const choose = (act: () => void) => () => {
      list.hidePopover();
      opener.focus();
      act();
    };
    const offered = actions.filter(([, , isOffered]) => isOffered?.() ?? true);
    list.replaceChildren(...offered.map(([text, act]) => button(text, choose(act))));
    const { right, bottom } = opener.getBoundingClientRect();
    list.style.setProperty("--right", `${right + scrollX}px`);
    list.style.top = `${bottom + scrollY + 4}px`;
  });
  return el("div.menu-holder", {}, opener, list);
}

export function labelled(text: string, control: HTMLInputElement): HTMLLabelElement {
  return el("label", {}, control, text);
}

/**
 * Brings a box into view, clear of the first `hiddenWidth` pixels, by scrolling this element alone. `scrollIntoView`
 * would scroll the page too, and on a phone move the buttons from under the finger.
 */
export function scrollWithin(scroller: Element, box: Pick<DOMRect, "top" | "bottom" | "left">, hiddenWidth = 0): void {
  const { top, left, bottom, right, width, height } = scroller.getBoundingClientRect();
  if (box.top < top || box.bottom > bottom) scroller.scrollTop += box.top - top - height / 3;
  if (box.left < left + hiddenWidth || box.left > right - 24) scroller.scrollLeft += box.left - left - width * 0.6;
}

let lastGestureTime = 0;
for (const type of ["keydown", "pointerdown", "input"])
  document.addEventListener(type, () => (lastGestureTime = performance.now()), true);

/** Whether the user has been at work in a text field since that time, and would not want to be taken from it. */
export function isTypingSince(time: number): boolean {
  return lastGestureTime > time && document.activeElement?.matches(":read-write") === true;
}

/** For fields that hold code or data, which a phone must not correct. */
export const verbatim = { spellcheck: false, autocapitalize: "off", autocomplete: "off" } as const;

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

export function messageOf(failure: unknown): string {
  return failure instanceof Error ? failure.message : String(failure);
}
