import type { Entrant } from "../cases/case-list.ts";
import { drawQuirk } from "../cases/case-row.ts";
import { catalogue, type Experiment, languageNamed, languageNames } from "../catalogue.ts";
import { button, counted, el, iconButton, messageOf } from "../dom.ts";
import { ProgramPane } from "../editor/program-pane.ts";
import { runner, Stopped } from "../engine/client.ts";
import type { ComparedRun, Comparison, Program } from "../engine/protocol.ts";
import type { Contents, Desk, WorkView } from "../work/desk.ts";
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

/** In an experiment every result is an answer, so none is drawn as wrong: not even an error. */
function answerCard(title: string, { ending, before, after, errors, isClipped }: ComparedRun): HTMLElement {
  const status = el("span.status", {}, `${ending.kind === "failed" ? "An error, s" : "S"}tatus ${ending.status}`);
  const printed = printable(before + after);
  const output = el("pre.output", { tabIndex: 0, role: "group", ariaLabel: `Output of ${title}` });
  output.append(printed || el("i.remark", {}, "No output"));
  const remark = printable(errors) + (ending.message.split("\n")[0] ?? "");
  if (remark) output.append(el("span.remark", {}, remark));
  const header = el("div.bar", {}, el("h2", {}, title), status);
  return el("section.card.result", {}, header, isClipped && el("p.note", {}, "Only a part is shown."), output);
}

function drawParagraph(text: string): HTMLElement {
  return el("p", {}, ...text.split("`").map((piece, index) => (index % 2 === 0 ? piece : el("code", {}, piece))));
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
  private readonly input = new InputPane({
    rows: 2,
    onEdit: () => this.edited(),
    onTurn: () => this.reset(),
    onDebug: (index, program) => this.debug(index, program),
    fileName: () => "cases",
  });
  private experiment: Experiment | undefined;
  private readonly lesson = el("section.card.lesson");
  private readonly changedNote = el("p.note", {}, "This tells of the programs as they were before they were changed.");

  constructor(
    private readonly desk: Desk,
    private readonly debugCase: (work: Work, index: number) => void,
  ) {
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
      this.lesson,
      this.programs,
      el("div.summary", {}, this.input.element, verdict),
      this.results,
    );
  }

  load(work: Work): void {
    for (const pane of this.panes) pane.editor.destroy();
    this.panes = work.programs.map((program) => this.makePane(program));
    this.input.value = work;
    this.showLesson(catalogue.experiments.find(({ name }) => name === work.experiment));
    this.arrange();
    this.reset();
  }

  contents(): Contents {
    const programs = this.panes.map((pane) => pane.program()) as Work["programs"];
    return { programs, ...this.input.value, waits: false, experiment: this.experiment?.name };
  }

  start(): void {
    this.stop();
    if (this.input.showsCases) {
      const options = { debugsEach: true, comparesDialects: this.comparesDialects, isExperiment: !!this.experiment };
      return void this.buttons.during(this.input.cases.run(this.entrants(), options));
    }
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

  private entrants(): Entrant[] {
    const { programs } = this.contents();
    if (!this.comparesDialects)
      return programs.map((program) => ({ title: languageNamed(program.language).title, program }));
    return [
      { title: "Spec dialect", program: { ...programs[0], dialect: "spec" } },
      { title: "Original dialect", program: { ...programs[0], dialect: "original" } },
    ];
  }

  private debug(index: number, entrant: number): void {
    const { program } = this.entrants()[entrant] ?? {};
    if (program)
      this.debugCase({ view: "play", title: "", programs: [program], ...this.input.value, waits: false }, index);
  }

  private showLesson(experiment: Experiment | undefined): void {
    this.experiment = experiment;
    this.lesson.hidden = !experiment;
    if (!experiment) return;
    const close = iconButton("Leave the experiment", "close", () => {
      this.showLesson(undefined);
      this.edited();
      this.buttons.run.focus();
    });
    const header = el("div.bar", {}, el("h2", {}, experiment.question), close);
    this.lesson.replaceChildren(header, this.changedNote, el("div", {}, ...experiment.paragraphs.map(drawParagraph)));
  }

  private makePane(program: Program): ProgramPane {
    const onOpen = (opened: Program) => {
      const programs = this.panes.map((other) => (other === pane ? opened : other.program())) as Work["programs"];
      this.desk.openCopy({ ...this.desk.work(), programs }, true);
    };
    const pane: ProgramPane = new ProgramPane(program, {
      onEdit: () => this.edited(),
      onOpen,
      hidesDialect: this.comparesDialects,
    });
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
    this.input.cases.clearResults();
    const original = this.desk.examples.find(({ experiment }) => experiment === this.experiment?.name);
    const sourcesOf = ({ programs }: Contents) => JSON.stringify(programs.map(({ source }) => source));
    this.changedNote.hidden = !this.experiment || !original || sourcesOf(original) === sourcesOf(this.contents());
    if (this.experiment) this.verdict.set("Compare shows each language's answer.");
    else if (this.comparesDialects)
      this.verdict.set(
        "Runs the program as its language's document says, and with the quirks of the original interpreter.",
      );
    else this.verdict.set("Runs each program on the same input, and compares its output and status with the first's.");
  }

  private clearResults(): number {
    this.results.replaceChildren();
    this.quirks.replaceChildren();
    return ++this.comparisons;
  }

  private show(programs: Work["programs"], { runs, quirks }: Comparison): void {
    const draw = this.experiment ? answerCard : resultCard;
    const entrants = this.entrants();
    this.results.replaceChildren(...runs.map((run, index) => draw(entrants[index]?.title ?? "", run, index === 0)));
    this.quirks.replaceChildren(...quirks.map(drawQuirk));
    for (const mark of this.results.querySelectorAll("mark")) mark.parentElement?.scrollTo(0, mark.offsetTop - 60);

    const subject = this.comparesDialects ? "The dialects" : "The programs";
    const place = runs[0]?.difference;
    const where = place ? `, first at line ${place.line}, column ${place.column}.` : " in how they end.";
    const why = quirks.length > 0 ? ` The result depends on ${counted(quirks.length, "quirk")}:` : "";
    const language = languageNamed(programs[0].language);
    const differ = runs.some(({ verdict }) => verdict === "different");
    if (differ && this.experiment) this.verdict.set("The answers differ, and that is the lesson.");
    else if (differ) this.verdict.set(`${subject} differ${where}${why}`, "bad");
    else if (runs.some(({ verdict }) => verdict === "unknown"))
      this.verdict.set("Unknown: each run was stopped at a limit, and none had differed from the first by then.");
    else if (runs.some(({ verdict }) => verdict === "failed"))
      this.verdict.set(`${runs.length === 2 ? "Both runs" : "Every run"} failed, after the same output.`, "bad");
    else if (this.comparesDialects && language.quirks.length === 0)
      this.verdict.set(`${subject} agree: ${language.title} has no quirks.`, "good");
    else this.verdict.set(`${subject} agree.${why}`, "good");
    for (const element of [this.results, this.verdict.element]) element.scrollIntoView({ block: "nearest" });
  }
}
