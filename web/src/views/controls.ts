// The controls that the playground and the comparisons have in common.

import { languageNamed } from "../catalogue.ts";
import { button, el, verbatim } from "../dom.ts";
import { runner } from "../engine/client.ts";
import { LineEndNotice } from "../problem.ts";
import type { Desk } from "../work/desk.ts";

export function exampleMenu(desk: Desk): HTMLSelectElement {
  const menu = el("select", { ariaLabel: "Examples" }, new Option("Examples", ""));
  const groups = new Map<string, HTMLOptGroupElement>();
  desk.examples.forEach(({ title, programs }, index) => {
    const label = programs.length > 1 ? "In every language" : languageNamed(programs[0].language).title;
    const group = groups.get(label) ?? menu.appendChild(el("optgroup", { label }));
    groups.set(label, group);
    group.append(new Option(title, String(index)));
  });
  menu.onchange = () => {
    const example = desk.examples[Number.parseInt(menu.value)];
    if (example) desk.openCopy(example);
  };
  // The arrow keys go from one example to the next, so the choice stays until the menu is left.
  menu.onblur = () => (menu.value = "");
  return menu;
}

export class InputPane {
  readonly element: HTMLElement;
  private readonly field = el("textarea", { ...verbatim, ariaLabel: "Input", placeholder: "What the program reads" });
  private readonly lineEnds = new LineEndNotice(this.field);

  constructor(rows: number, oninput: () => void, setting?: HTMLElement) {
    Object.assign(this.field, { rows, oninput });
    const header = el("div.bar", {}, el("h2", {}, "Input"), setting);
    this.element = el("section.card.input-pane", {}, header, this.lineEnds.element, this.field);
  }

  get value(): string {
    return this.field.value;
  }

  set value(text: string) {
    this.field.value = text;
    this.lineEnds.check(text);
  }
}

export class RunButtons {
  readonly run: HTMLButtonElement;
  readonly stop = button("Stop", () => runner.stop(), "stop");
  private tasks = 0;

  constructor(label: string, start: () => void) {
    this.run = button(label, start, "play");
    this.run.classList.add("primary");
    this.run.title = `${label} (Ctrl+Enter)`;
    this.stop.title = "Stop (Ctrl+.)";
    this.stop.disabled = true;
  }

  /** Offers Stop until the task is over. */
  async during<Result>(task: Promise<Result>): Promise<Result> {
    this.tasks++;
    this.stop.disabled = false;
    try {
      return await task;
    } finally {
      if (--this.tasks === 0) {
        if (document.activeElement === this.stop) this.run.focus();
        this.stop.disabled = true;
      }
    }
  }
}
