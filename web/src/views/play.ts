import { keymap } from "@codemirror/view";
import { languageNamed, languageNames } from "../catalogue.ts";
import { Debugger } from "../debug/debugger.ts";
import { button, el, isTypingSince, labelled } from "../dom.ts";
import { debuggingMarks, showPlace, toggleBreakpoint } from "../editor/marks.ts";
import { ProgramPane } from "../editor/program-pane.ts";
import { tabOf } from "../editor/settings.ts";
import { runner } from "../engine/client.ts";
import type { Job, Program } from "../engine/protocol.ts";
import type { Contents, Desk, WorkView } from "../work/desk.ts";
import { jobOf, newProgram, type Work } from "../work/work.ts";
import { exampleMenu, InputPane, RunButtons } from "./controls.ts";
import { GolfPane } from "./golf-pane.ts";
import { OutputPane } from "./output-pane.ts";

/** One program: write it, run it, debug it, golf it. */
export class PlayView implements WorkView {
  readonly element: HTMLElement;
  private readonly pane: ProgramPane;
  private readonly debugger: Debugger;
  private readonly golf = new GolfPane(
    () => tabOf(this.pane.editor.state),
    () => void this.runShortForm(),
  );
  private readonly golfButton = button("Golf", () => this.toggleGolf());
  private readonly output = new OutputPane();
  private readonly buttons = new RunButtons("Run", () => this.start());
  private readonly debugButton = button("Debug", () => this.toggleDebugger(), "bug");
  private readonly waits = el("input", { type: "checkbox", onchange: () => this.edited() });
  private readonly input = new InputPane({
    rows: 3,
    setting: labelled("Ask when it runs out", this.waits),
    onEdit: () => this.edited(),
    onTurn: () => this.stop(),
    onDebug: (index) => this.debugCase(index),
    fileName: () => this.pane.tabs.names[0] ?? "",
  });
  /** What a run reports of a text is dropped if this has grown since it started. */
  private edits = 0;

  constructor(
    private readonly desk: Desk,
    compareDialects: (work: Work) => void,
  ) {
    this.pane = new ProgramPane(newProgram(languageNames[0] ?? ""), {
      onEdit: () => {
        this.golf.outdate();
        this.edited();
      },
      onOpen: (program) => desk.openCopy({ ...desk.work(), programs: [program] }, true),
      onTab: () => {
        this.debugger.markEditor();
        this.golf.outdate();
        if (this.golf.isOpen && this.input.showsCases) this.dropResults();
      },
      tool: this.golfButton,
      onLanguage: (language) => this.translateExample(language),
      gutters: [
        debuggingMarks,
        keymap.of([
          { key: "F9", run: toggleBreakpoint },
          { key: "Mod-b", run: toggleBreakpoint },
        ]),
      ],
    });
    this.debugger = new Debugger(this.pane, this.output, this.buttons);
    this.debugButton.ariaPressed = this.golfButton.ariaPressed = "false";

    const toolbar = el(
      "div.toolbar",
      {},
      el("div.group", {}, this.buttons.run, this.buttons.stop, this.debugButton),
      el(
        "div.group",
        {},
        exampleMenu(desk),
        button("New", () => this.openEmpty()),
        button("Both dialects", () => compareDialects({ ...desk.work(), view: "dialects" })),
      ),
    );
    const columns = el(
      "div.columns",
      {},
      el("div.column", {}, this.pane.element, this.golf.element, this.debugger.transport),
      el("div.column", {}, this.debugger.state, this.input.element, this.output.element),
    );
    this.element = el("section.view.play", { ariaLabel: "Playground" }, toolbar, columns);
  }

  load(work: Work): void {
    this.stop();
    this.edits++;
    this.pane.load(work.programs[0]);
    this.input.value = work;
    this.waits.checked = work.waits;
    this.output.clear();
    this.golf.outdate();
  }

  contents(): Contents {
    return { programs: [this.pane.program()], ...this.input.value, waits: this.waits.checked };
  }

  shortForm(): Promise<Program | undefined> {
    return this.golf.shortForm();
  }

  start(): void {
    this.closeDebugger();
    const { editor, tabs } = this.pane;
    showPlace(editor, null);
    if (this.input.showsCases) return void this.buttons.during(this.runCases());
    const { edits } = this;
    const started = performance.now();
    void this.buttons.during(this.output.run(jobOf(this.desk.work()))).then((ending) => {
      if (!ending?.place || edits !== this.edits) return;
      if (!isTypingSince(started)) tabs.show(ending.place.file);
      if (tabs.shownName !== ending.place.file) return;
      const { doc } = editor.state;
      const { from } = doc.line(Math.min(ending.place.line, doc.lines));
      showPlace(editor, { from, to: from }, "failure");
    });
  }

  stop(): void {
    this.closeDebugger();
    runner.stop();
  }

  debugCase(index: number): void {
    const { input = "", directives } = this.input.cases.value?.[index] ?? {};
    this.debug({ program: { ...this.pane.program(), directives }, input, waits: false });
    this.input.cases.markDebugged(index);
    // On a phone the cases are far below the editor and the debugger's controls.
    this.pane.element.scrollIntoView({ block: "nearest" });
  }

  private edited(): void {
    if (this.debugger.isOpen) {
      this.closeDebugger();
      this.output.status.set("The edit ended debugging");
    }
    this.dropResults();
    this.desk.edited();
  }

  /** For when the program, the cases or the file that is golfed has changed. */
  private dropResults(): void {
    this.edits++;
    if (this.input.showsCases && !this.debugger.isOpen) runner.stop();
    this.input.cases.clearResults();
  }

  /** While Golf is open, each case runs on both forms. */
  private async runCases(): Promise<void> {
    const { edits } = this;
    const entrants = [{ title: "Source", program: this.pane.program() }];
    const program = await this.golf.shortForm();
    if (program) entrants.push({ title: "Short form", program });
    if (edits === this.edits) await this.input.cases.run(entrants);
  }

  private async runShortForm(): Promise<void> {
    if (this.input.showsCases) return this.start();
    const { edits } = this;
    const program = await this.golf.shortForm();
    if (!program || edits !== this.edits) return;
    this.closeDebugger();
    await this.buttons.during(this.output.run(jobOf({ ...this.desk.work(), programs: [program] })));
  }

  private toggleGolf(): void {
    this.golf.isOpen = !this.golf.isOpen;
    this.golfButton.ariaPressed = String(this.golf.isOpen);
    if (!this.golf.isOpen) return;
    this.golf.element.scrollIntoView({ block: "nearest" });
    if (this.input.cases.count === 0) return;
    this.input.showsCases = true;
    this.start();
  }

  private toggleDebugger(): void {
    const { showsCases, cases } = this.input;
    if (this.debugger.isOpen) this.closeDebugger();
    else if (showsCases && cases.count > 0) this.debugCase(cases.indexToDebug);
    else {
      this.input.showsCases = false;
      this.debug(jobOf(this.desk.work()));
    }
  }

  private debug(job: Job): void {
    this.stop();
    this.debugButton.ariaPressed = "true";
    this.debugger.open(job);
  }

  private closeDebugger(): void {
    this.debugButton.ariaPressed = "false";
    this.debugger.close();
    this.input.cases.markDebugged();
  }

  private openEmpty(): void {
    const program = newProgram(this.pane.program().language);
    this.desk.openCopy({ view: "play", title: "", programs: [program], input: "", waits: true });
    this.pane.editor.focus();
  }

  /** While an example is untouched, choosing another language shows the same task in that one. */
  private translateExample(language: string): boolean {
    const { uneditedTitle, examples } = this.desk;
    if (!examples.some(({ title }) => title === uneditedTitle)) return false;
    const wanted = uneditedTitle?.replace(/\.\w+$/, languageNamed(language).extension);
    const example =
      examples.find(({ title }) => title === wanted) ??
      examples.find(({ programs }) => programs[0].language === language);
    if (example) this.desk.openCopy(example);
    return example !== undefined;
  }
}
