import { chooseFiles, download } from "../disk.ts";
import { button, counted, el, menu, messageOf, scrollWithin } from "../dom.ts";
import { analyser, runner, Stopped } from "../engine/client.ts";
import type { Case, Program } from "../engine/protocol.ts";
import { LineEndNotice } from "../problem.ts";
import { Status, type Tone } from "../views/output-pane.ts";
import { maxCases } from "../work/work.ts";
import { CaseRow, type RowActions, type RunOptions, type Verdict } from "./case-row.ts";
import { showPasteDialog } from "./pasting.ts";

export interface ListOptions {
  onEdit(): void;
  /** Both are counted from 0. */
  onDebug(index: number, program: number): void;
  /** Of the program's file, which an exported file is named after. */
  fileName(): string;
}

export interface Entrant {
  title: string;
  program: Program;
}

function summaryOf(verdicts: (Verdict | undefined)[]): [string, Tone] {
  const words = {
    failed: "failed",
    differ: "differ",
    passed: "passed",
    agree: "agree",
    undecided: "unknown",
    ran: "ran",
  };
  const parts = Object.entries(words).flatMap(([verdict, word]) => {
    const count = verdicts.filter((other) => other === verdict).length;
    return count > 0
      ? `${count.toLocaleString("en")} ${count === 1 ? word.replace(/^(differ|agree)$/, "$&s") : word}`
      : [];
  });
  const has = (...wanted: Verdict[]) => wanted.some((verdict) => verdicts.includes(verdict));
  return [
    parts.join(", "),
    has("failed", "differ") ? "bad" : has("passed", "agree") && !has("undecided") ? "good" : "plain",
  ];
}

/** The list of cases: it is edited here, and run on one program or several. */
export class CaseList {
  readonly element: HTMLElement;
  readonly status = new Status();

  private rows: CaseRow[] = [];
  private runs = 0;
  private readonly list = el("ol.cases");
  private readonly notice = new LineEndNotice(this.list);
  private readonly addButton = button("Add a case", () => {
    this.add([{ name: "", input: "", expected: null, directives: "" }])?.input.focus();
  });
  private readonly actions: RowActions = {
    edited: () => this.options.onEdit(),
    debug: (row, program) => this.options.onDebug(this.rows.indexOf(row), program),
    remove: (row) => {
      const index = this.rows.indexOf(row);
      this.rows.splice(index, 1);
      row.element.remove();
      this.renumber();
      (this.rows[index]?.input ?? this.addButton).focus();
      this.options.onEdit();
    },
  };

  constructor(private readonly options: ListOptions) {
    const hasCases = () => this.rows.length > 0;
    const tools = el(
      "div.group.case-tools",
      {},
      this.addButton,
      button("Paste…", () => showPasteDialog((cases) => this.add(cases))),
      menu("More", [
        ["Import a .test file…", this.notice.attempt("Not imported", () => this.import())],
        ["Export as a .test file", this.notice.attempt("Not exported", () => this.export()), hasCases],
        ["Show directives", () => this.list.classList.add("whole"), () => hasCases() && !this.list.matches(".whole")],
        ["Remove all", () => this.removeAll(), hasCases],
      ]),
    );
    this.element = el("div.case-list", {}, tools, this.notice.element, this.list);
  }

  get value(): Case[] | undefined {
    return this.rows.length > 0 ? this.rows.map((row) => row.value) : undefined;
  }

  set value(cases: Case[] | undefined) {
    this.clearResults();
    this.rows = [];
    this.list.replaceChildren();
    this.list.classList.remove("whole");
    this.append(cases ?? []);
    this.notice.check((cases ?? []).map(({ input, expected }) => input + (expected ?? "")).join(""));
  }

  get count(): number {
    return this.rows.length;
  }

  /** The first that went wrong in the last run, or else the first. */
  get indexToDebug(): number {
    return Math.max(
      0,
      this.rows.findIndex(({ verdict }) => verdict === "failed" || verdict === "differ"),
    );
  }

  /** Marks the case that is being debugged, or none. */
  markDebugged(index?: number): void {
    this.rows.forEach(({ element }, other) => (element.ariaCurrent = other === index ? "true" : null));
    if (index !== undefined) this.reveal(this.rows[index]);
  }

  /** Results hold only for the programs and the cases that were run. A run that is under way is given up. */
  clearResults(): void {
    this.runs++;
    this.status.set("");
    for (const row of this.rows) row.clear();
  }

  /** Each case is a call of its own, so one that brings the engine down fails alone. */
  async run(entrants: Entrant[], options: RunOptions = {}): Promise<void> {
    runner.stop();
    this.clearResults();
    const { runs, rows } = this;
    if (rows.length === 0) return this.status.set("There are no cases yet");
    const [programs, titles] = [entrants.map(({ program }) => program), entrants.map(({ title }) => title)];
    const { comparesDialects = false } = options;
    this.status.set("Running…", "busy");
    this.status.element.scrollIntoView({ block: "nearest" });
    for (const row of rows) {
      row.showRunning();
      try {
        const result = await runner.call("try", { programs, case: row.value, comparesDialects });
        if (runs !== this.runs) return;
        row.show(result, titles, options);
      } catch (failure) {
        if (runs !== this.runs) return;
        if (!(failure instanceof Stopped)) {
          row.showFailure(messageOf(failure));
          continue;
        }
        row.clear();
        return this.status.set(`Stopped after ${counted(rows.indexOf(row), "case")}`);
      }
    }
    this.status.set(...summaryOf(rows.map(({ verdict }) => verdict)));
    this.reveal(rows[this.indexToDebug]);
  }

  private reveal(row: CaseRow | undefined): void {
    const box = row?.element.getBoundingClientRect();
    if (box && box.height > this.list.clientHeight / 2)
      this.list.scrollTop += box.top - this.list.getBoundingClientRect().top;
    else if (box) scrollWithin(this.list, box);
  }

  /** Gives the first of the new rows. */
  private add(cases: Case[]): CaseRow | undefined {
    if (this.count + cases.length > maxCases) {
      this.notice.say(`Not added: a list may have at most ${counted(maxCases, "case")}.`);
      return undefined;
    }
    const [first] = this.append(cases);
    this.options.onEdit();
    this.reveal(first);
    return first;
  }

  private append(cases: Case[]): CaseRow[] {
    const rows = cases.map((value) => new CaseRow(value, this.actions));
    this.rows.push(...rows);
    this.list.append(...rows.map(({ element }) => element));
    this.renumber();
    return rows;
  }

  private renumber(): void {
    this.rows.forEach((row, index) => (row.number = index + 1));
  }

  private removeAll(): void {
    if (!confirm(`Remove ${counted(this.count, "case")}?`)) return;
    this.value = undefined;
    this.options.onEdit();
  }

  private async import(): Promise<void> {
    const files = await chooseFiles();
    const lists = await Promise.all(files.map(({ name, text }) => analyser.call("importCases", { file: name, text })));
    if (files.length > 0) this.add(lists.flat());
  }

  private async export(): Promise<void> {
    const stem = this.options.fileName().replace(/.*\/|\.\w+$/g, "");
    download(`${stem}.test`, await analyser.call("exportCases", { cases: this.value ?? [] }));
  }
}
