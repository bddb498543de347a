import { el, scrollWithin, verbatim } from "../dom.ts";
import { drawState } from "./drawing.ts";
import type { Snapshot, View } from "./protocol.ts";

/** The frames, variables and watches of one moment, and the user's choice of what to look at. */
export class StatePane {
  readonly element: HTMLElement;
  /** It is replaced, never changed, so that a cache can tell. */
  view: View = { depth: 0, watches: [], opened: {} };

  private language = "";
  private readonly drawing = el("div.drawing", { tabIndex: 0, role: "group", ariaLabel: "State" });
  private readonly expression = el("input", { ...verbatim, ariaLabel: "Watch" });

  /** `refresh` is called when the view has changed, and should lead to `show`. */
  constructor(private readonly refresh: () => void) {
    const watch = (event: Event) => {
      event.preventDefault();
      const typed = this.expression.value.trim();
      this.expression.value = "";
      if (!typed || this.view.watches.includes(typed)) return;
      this.drawing.scrollTop = 0;
      this.look({ watches: [...this.view.watches, typed] });
    };
    const form = el("form.watching", { onsubmit: watch }, this.expression);
    const header = el("div.bar", {}, el("h2", {}, "State"), form, el("span.legend", {}, "just changed"));
    this.element = el("section.card.state", { hidden: true }, header, this.drawing);
    this.expression.enterKeyHint = "go";
  }

  /** Watches and open values outlast an edit of the program, but not a change of its language. */
  begin(language: string): void {
    if (language !== this.language) this.view = { depth: 0, watches: [], opened: {} };
    this.language = language;
    this.expression.placeholder = ["sts", "sahutorepol"].includes(language) ? "Watch an expression" : "Watch a name";
    this.drawing.replaceChildren();
  }

  /** Shows the first snapshot. After a step, `seeksChange` scrolls to what that changed. */
  show([snapshot, ...earlier]: Snapshot[], seeksChange: boolean): void {
    if (!snapshot) return;
    const { drawing, language } = this;
    const focused = drawing.querySelector<HTMLElement>("[data-control]:focus")?.dataset.control;
    const chooseFrame = (frame: number) => this.look({ depth: frame === 0 ? 0 : snapshot.depth - frame });
    const open = (key: string, part?: number) => {
      const others = Object.entries(this.view.opened).filter(([other]) => other !== key);
      this.look({ opened: Object.fromEntries(part === undefined ? others : [...others, [key, part]]) });
    };
    const unwatch = (gone: string) => this.look({ watches: this.view.watches.filter((watch) => watch !== gone) });
    drawing.replaceChildren(...drawState({ snapshot, earlier, language, chooseFrame, open, unwatch }));

    // On a phone the calls are a row that scrolls.
    const [calls, chosen] = [drawing.querySelector(".frames ol"), drawing.querySelector("[aria-pressed=true]")];
    if (calls && chosen) scrollWithin(calls, chosen.getBoundingClientRect());
    // An open value is marked too, but its changed part says more.
    const change = drawing.querySelector(".changed:not([aria-expanded=true])") ?? drawing.querySelector(".changed");
    if (change && seeksChange) scrollWithin(drawing, change.getBoundingClientRect());
    if (focused === undefined) return;
    const controls = [...drawing.querySelectorAll<HTMLElement>("[data-control]")];
    const successor = controls.find(({ dataset }) => dataset.control === focused);
    (successor ?? drawing).focus({ preventScroll: true });
    if (successor && !seeksChange) scrollWithin(drawing, successor.getBoundingClientRect());
  }

  private look(change: Partial<View>): void {
    this.view = { ...this.view, ...change };
    this.refresh();
  }
}
