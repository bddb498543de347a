import { keymap } from "@codemirror/view";
import { languageNamed, languageNames } from "../catalogue.ts";
import { Debugger } from "../debug/debugger.ts";
import { button, el, labelled } from "../dom.ts";
import { debuggingMarks, showPlace, toggleBreakpoint } from "../editor/marks.ts";
import { ProgramPane } from "../editor/program-pane.ts";
import { runner } from "../engine/client.ts";
import type { Desk, WorkView } from "../work/desk.ts";
import { jobOf, newProgram, type Work } from "../work/work.ts";
import { exampleMenu, InputPane, RunButtons } from "./controls.ts";
import { OutputPane } from "./output-pane.ts";

/** One program: write it, run it, debug it. */
export class PlayView implements WorkView {
  readonly element: HTMLElement;
  private readonly pane: ProgramPane;
  private readonly debugger: Debugger;
  private readonly output = new OutputPane();
  private readonly buttons = new RunButtons("Run", () => this.start());
  private readonly debugButton = button("Debug", () => this.toggleDebugger(), "bug");
  private readonly waits = el("input", { type: "checkbox", onchange: () => this.edited() });
  private readonly input = new InputPane(3, () => this.edited(), labelled("Ask when it runs out", this.waits));

  constructor(
    private readonly desk: Desk,
    compareDialects: (work: Work) => void,
  ) {
    this.pane = new ProgramPane(newProgram(languageNames[0] ?? ""), {
      onEdit: () => this.edited(),
      onLanguage: (language) => this.translateExample(language),
      gutters: [
        debuggingMarks,
        keymap.of([
          { key: "F9", run: toggleBreakpoint },
          { key: "Mod-b", run: toggleBreakpoint },
        ]),
      ],
    });
    this.debugger = new Debugger(this.pane.editor, this.output, this.buttons);
    this.debugButton.ariaPressed = "false";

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
      el("div.column", {}, this.pane.element, this.debugger.transport),
      el("div.column", {}, this.debugger.state, this.input.element, this.output.element),
    );
    this.element = el("section.view.play", { ariaLabel: "Playground" }, toolbar, columns);
  }

  load({ programs, input, waits }: Work): void {
    this.stop();
    this.pane.load(programs[0]);
    this.input.value = input;
    this.waits.checked = waits;
    this.output.clear();
  }

  contents(): Pick<Work, "programs" | "input" | "waits"> {
    return { programs: [this.pane.program()], input: this.input.value, waits: this.waits.checked };
  }

  start(): void {
    this.closeDebugger();
    const { editor } = this.pane;
    const { doc } = editor.state;
    showPlace(editor, null);
    void this.buttons.during(this.output.run(jobOf(this.desk.work()))).then((ending) => {
      if (!ending?.line || editor.state.doc !== doc) return;
      const { from } = doc.line(Math.min(ending.line, doc.lines));
      showPlace(editor, { from, to: from }, "failure");
    });
  }

  stop(): void {
    this.closeDebugger();
    runner.stop();
  }

  private edited(): void {
    if (this.debugger.isOpen) {
      this.closeDebugger();
      this.output.status.set("The edit ended debugging");
    }
    this.desk.edited();
  }

  private toggleDebugger(): void {
    if (this.debugger.isOpen) return this.closeDebugger();
    runner.stop();
    this.debugButton.ariaPressed = "true";
    this.debugger.open(jobOf(this.desk.work()));
  }

  private closeDebugger(): void {
    this.debugButton.ariaPressed = "false";
    this.debugger.close();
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
