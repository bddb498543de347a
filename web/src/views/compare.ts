import { languageNamed, languageNames } from "../catalogue.ts";
import { button, counted, el, iconButton, messageOf } from "../dom.ts";
import { ProgramPane } from "../editor/program-pane.ts";
import { runner, Stopped } from "../engine/client.ts";
import type { ComparedRun, Comparison, Program } from "../engine/protocol.ts";
import type { Desk, WorkView } from "../work/desk.ts";
import { maxPrograms, newProgram, type Work } from "../work/work.ts";
import { exampleMenu, InputPane, RunButtons } from "./controls.ts";
import { describeEnding, printable, Status } from "./output-pane.ts";

/** The first character that differs, made visible if it is not. */
function markDifference(after: string): (HTMLElement | string)[] {
  const [first = ""] = after;
  const shown = { "": "end of output", "\n": "↵", " ": "·", "\t": "→" }[first] ?? printable(first);
  const mark = el(first === "" ? "mark.absent" : "mark", { title: "The first difference" }, shown);
  return [mark, printable(first === "\n" ? after : after.slice(first.length))];
}

function resultCard(title: string, run: ComparedRun, isReference: boolean): HTMLElement {
  const { ending, verdict, difference, before, after, errors, isClipped } = run;
  const status = new Status();
  status.element.role = null;
  if (isReference) status.set(`${describeEnding(ending)} · the reference`);
  else if (difference) status.set(`Differs at ${difference.line}:${difference.column}`, "bad");
  else if (verdict === "different" || verdict === "failed") status.set(describeEnding(ending), "bad");
  else if (verdict === "unknown") status.set("Did not finish");
  else status.set("Same", "good");

  const output = el("pre.output", { tabIndex: 0, role: "group", ariaLabel: `Output of ${title}` }, printable(before));
  if (difference) output.append(...markDifference(after));
  if (errors || ending.message) output.append(el("span.message", {}, printable(errors) + ending.message));
  const header = el("div.bar", {}, el("h2", {}, title), status.element);
  return el("section.card.result", {}, header, isClipped && el("p.note", {}, "Only a part is shown."), output);
}

/** Several programs on one input, or, as the view "dialects", one program in both dialects. */
export class CompareView implements WorkView {
  readonly element: HTMLElement;
  private panes: ProgramPane[] = [];
  private comparisons = 0;
  private readonly comparesDialects: boolean;
  private readonly programs = el("div.programs");
  private readonly results = el("div.results");
  private readonly quirks = el("ul.quirks");
  private readonly verdict = new Status();
  private readonly buttons = new RunButtons("Compare", () => this.start());
  private readonly addButton = button("Add a language", () => this.addLanguage());
  private readonly input = new InputPane(2, () => this.edited());

  constructor(private readonly desk: Desk) {
    this.comparesDialects = desk.name === "dialects";
    const tab = (name: string, text: string) =>
      el("a", { href: `#${name}`, ariaCurrent: name === desk.name ? "page" : null }, text);
    const toolbar = el(
      "div.toolbar",
      {},
      el("div.group", {}, this.buttons.run, this.buttons.stop),
      el("nav.switch", { ariaLabel: "What to compare" }, tab("compare", "Languages"), tab("dialects", "Dialects")),
      el("div.group", {}, exampleMenu(desk), !this.comparesDialects && this.addButton),
    );
    const verdict = el("div.verdict", {}, this.verdict.element, this.quirks);
    this.element = el(
      "section.view.compare",
      { ariaLabel: "Compare" },
      toolbar,
      this.programs,
      el("div.summary", {}, this.input.element, verdict),
      this.results,
    );
  }

  load({ programs, input }: Work): void {
    for (const pane of this.panes) pane.editor.destroy();
    this.panes = programs.map((program) => this.makePane(program));
    this.input.value = input;
    this.arrange();
    this.reset();
  }

  contents(): Pick<Work, "programs" | "input" | "waits"> {
    const programs = this.panes.map((pane) => pane.program()) as Work["programs"];
    return { programs, input: this.input.value, waits: false };
  }

  start(): void {
    this.stop();
    const comparison = this.clearResults();
    const { programs, input } = this.contents();
    this.verdict.set("Running…", "busy");
    this.buttons.during(runner.call("compare", { programs, input })).then(
      (result) => comparison === this.comparisons && this.show(programs, result),
      (failure: unknown) => {
        if (comparison !== this.comparisons) return;
        if (failure instanceof Stopped) this.verdict.set("Stopped");
        else this.verdict.set(`Failed: ${messageOf(failure)}`, "bad");
      },
    );
  }

  stop(): void {
    runner.stop();
  }

  private edited(): void {
    this.reset();
    this.desk.edited();
  }

  private makePane(program: Program): ProgramPane {
    const pane = new ProgramPane(program, { onEdit: () => this.edited(), hidesDialect: this.comparesDialects });
    const remove = iconButton("Remove this program", "close", () => {
      this.panes = this.panes.filter((other) => other !== pane);
      pane.editor.destroy();
      this.arrange();
      this.edited();
      this.addButton.focus();
    });
    remove.classList.add("remove");
    pane.header.append(remove);
    return pane;
  }

  /** If the example on show exists in the new language too, that is what is added. */
  private addLanguage(): void {
    const { programs } = this.contents();
    const language =
      languageNames.find((name) => programs.every((program) => program.language !== name)) ?? programs[0].language;
    const isShown = ({ source }: Program) => programs.some((program) => program.source === source);
    const example = this.desk.examples.find((work) => work.programs.some(isShown));
    const pane = this.makePane(
      example?.programs.find((program) => program.language === language) ?? newProgram(language),
    );
    this.panes.push(pane);
    this.arrange();
    this.edited();
    pane.editor.focus();
  }

  private arrange(): void {
    this.programs.replaceChildren(...this.panes.map((pane) => pane.element));
    this.element.dataset.programs = String(this.panes.length);
    this.addButton.disabled = this.panes.length === maxPrograms;
  }

  /** A verdict holds only for the programs and the input that were compared. */
  private reset(): void {
    this.stop();
    this.clearResults();
    this.verdict.set(
      this.comparesDialects
        ? "Runs the program as its language's document says, and with the quirks of the original interpreter."
        : "Runs each program on the same input, and compares its output and status with the first's.",
    );
  }

  private clearResults(): number {
    this.results.replaceChildren();
    this.quirks.replaceChildren();
    return ++this.comparisons;
  }

  private show(programs: Work["programs"], { runs, quirks }: Comparison): void {
    const titles = this.comparesDialects
      ? ["Spec dialect", "Original dialect"]
      : programs.map(({ language }) => languageNamed(language).title);
    this.results.replaceChildren(...runs.map((run, index) => resultCard(titles[index] ?? "", run, index === 0)));
    this.quirks.replaceChildren(...quirks.map(({ name, summary }) => el("li", {}, el("code", {}, name), " ", summary)));
    for (const mark of this.results.querySelectorAll("mark")) mark.parentElement?.scrollTo(0, mark.offsetTop - 60);

    const subject = this.comparesDialects ? "The dialects" : "The programs";
    const place = runs[0]?.difference;
    const where = place ? `, first at line ${place.line}, column ${place.column}.` : " in how they end.";
    const why = quirks.length > 0 ? ` The result depends on ${counted(quirks.length, "quirk")}:` : "";
    const language = languageNamed(programs[0].language);
    if (runs.some(({ verdict }) => verdict === "different")) this.verdict.set(`${subject} differ${where}${why}`, "bad");
    else if (runs.some(({ verdict }) => verdict === "unknown"))
      this.verdict.set("Unknown: each run was stopped at a limit, and none had differed by then.");
    else if (runs.some(({ verdict }) => verdict === "failed"))
      this.verdict.set(`${runs.length === 2 ? "Both runs" : "Every run"} failed, after the same output.`, "bad");
    else if (this.comparesDialects && language.quirks.length === 0)
      this.verdict.set(`${subject} agree: ${language.title} has no quirks.`, "good");
    else this.verdict.set(`${subject} agree.${why}`, "good");
    for (const element of [this.results, this.verdict.element]) element.scrollIntoView({ block: "nearest" });
  }
}
