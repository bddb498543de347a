// The controls that the playground and the comparisons have in common.

import { CaseList, type ListOptions } from "../cases/case-list.ts";
import { languageNamed } from "../catalogue.ts";
import { button, el, verbatim } from "../dom.ts";
import { runner } from "../engine/client.ts";
import { LineEndNotice } from "../problem.ts";
import type { Desk } from "../work/desk.ts";
import type { Work } from "../work/work.ts";

export function exampleMenu(desk: Desk): HTMLSelectElement {
  const menu = el("select", { ariaLabel: "Examples" }, new Option("Examples", ""));
  const groups = new Map<string, HTMLOptGroupElement>();
  desk.examples.forEach(({ title, programs, experiment }, index) => {
    const kind = experiment ? "Where the languages differ" : "In every language";
    const label = programs.length > 1 ? kind : languageNamed(programs[0].language).title;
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

interface InputOptions extends ListOptions {
  rows: number;
  /** Of the single input. */
  setting?: HTMLElement;
  /** The user has turned from the input to the cases, or back. */
  onTurn(): void;
}

/** What a program is run on: the single input, or the list of cases. */
export class InputPane {
  readonly element: HTMLElement;
  readonly cases: CaseList;
  private readonly field = el("textarea", { ...verbatim, ariaLabel: "Input", placeholder: "What the program reads" });
  private readonly lineEnds = new LineEndNotice(this.field);
  private readonly inputButton = button("Input", () => this.turnTo(false));
  private readonly casesButton = button("Cases", () => this.turnTo(true));
  private readonly count = el("span.count", { ariaHidden: "true" });

  constructor(private readonly options: InputOptions) {
    const onEdit = () => {
      this.countCases();
      options.onEdit();
    };
    this.cases = new CaseList({ ...options, onEdit });
    Object.assign(this.field, { rows: options.rows, oninput: onEdit });
    this.casesButton.append(this.count);
    const choice = el("div.choice", { role: "group", ariaLabel: "What to run on" }, this.inputButton, this.casesButton);
    const header = el("div.bar", {}, choice, options.setting, this.cases.status.element);
    this.element = el("section.card.input-pane", {}, header, this.lineEnds.element, this.field, this.cases.element);
    this.showsCases = false;
  }

  get showsCases(): boolean {
    return this.field.hidden;
  }

  set showsCases(showsCases: boolean) {
    this.field.hidden = showsCases;
    if (this.options.setting) this.options.setting.hidden = showsCases;
    this.cases.element.hidden = this.cases.status.element.hidden = !showsCases;
    this.inputButton.ariaPressed = String(!showsCases);
    this.casesButton.ariaPressed = String(showsCases);
    this.element.classList.toggle("shows-cases", showsCases);
  }

  get value(): Pick<Work, "input" | "cases"> {
    return { input: this.field.value, cases: this.cases.value };
  }

  set value({ input, cases }: Pick<Work, "input" | "cases">) {
    this.field.value = input;
    this.lineEnds.check(input);
    this.cases.value = cases;
    this.showsCases = cases !== undefined;
    this.countCases();
  }

  private countCases(): void {
    this.count.textContent = this.cases.count > 0 ? this.cases.count.toLocaleString("en") : "";
  }

  private turnTo(showsCases: boolean): void {
    if (showsCases === this.showsCases) return;
    this.showsCases = showsCases;
    this.options.onTurn();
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
