import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { closeLintPanel, forEachDiagnostic, lintKeymap, openLintPanel } from "@codemirror/lint";
import { type Extension, Prec } from "@codemirror/state";
import {
  activateHover,
  closeHoverTooltips,
  type Command,
  drawSelection,
  EditorView,
  highlightActiveLine,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  placeholder,
  tooltips,
  type ViewUpdate,
} from "@codemirror/view";
import { catalogue, languageNamed } from "../catalogue.ts";
import { button, counted, el, iconButton, labelled, messageOf, select, verbatim } from "../dom.ts";
import { engineSettled, isEngineLoading } from "../engine/client.ts";
import type { Program } from "../engine/protocol.ts";
import { LineEndNotice } from "../problem.ts";
import { filesOf, sizeOf } from "../work/work.ts";
import { analysis } from "./analysis.ts";
import { fileMenu } from "./file-menu.ts";
import { FileTabs } from "./file-tabs.ts";
import { format } from "./formatting.ts";
import { deleteLevel, indentLess, indentMore, newLine, outdentClosers, typeTabInString } from "./indentation.ts";
import { settings, tabOf } from "./settings.ts";

export interface PaneOptions {
  onEdit(): void;
  /** Files from the disk are to take this program's place. */
  onOpen(program: Program): void;
  /** The editor has turned to another of the files. */
  onTab?(): void;
  /** May deal with a change of language itself, and then gives true. */
  onLanguage?(language: string): boolean;
  /** In place of plain line numbers. */
  gutters?: Extension;
  /** Stands beside Format. */
  tool?: HTMLElement;
  hidesDialect?: boolean;
}

const explain: Command = (view) => {
  const { head } = view.state.selection.main;
  activateHover(view, head, /\S/.test(view.state.sliceDoc(head, head + 1)) ? 1 : -1);
  return true;
};

// Whatever else Escape closes, the Tab after it must leave the editor. Any other key takes that back.
const escape: Command = (view) => {
  view.setTabFocusMode(60_000);
  view.dispatch({ effects: closeHoverTooltips });
  return false;
};

// Wrapping would spoil indents and comments in columns, so it is only for a program that is written as a long line.
const wrapLongLines = EditorView.contentAttributes.compute(["doc"], ({ doc }) => ({
  class: doc.toJSON().some((line) => line.length > 160) ? "cm-lineWrapping" : "",
}));

const keys = keymap.of([
  { key: "Tab", run: typeTabInString },
  { key: "Tab", run: indentMore, shift: indentLess },
  { key: "Enter", run: newLine, shift: newLine },
  { key: "Backspace", run: deleteLevel },
  { key: "Mod-i", run: explain },
  // The page runs the program on Mod-Enter, and the indenting keys that come with CodeMirror know only spaces.
  ...defaultKeymap.filter(({ key }) => !["Mod-Enter", "Mod-[", "Mod-]", "Mod-Alt-\\"].includes(key ?? "")),
  ...historyKeymap,
  ...lintKeymap,
]);

/** An editor, with the program's language, settings and files above it and its size and findings below. */
export class ProgramPane {
  readonly element: HTMLElement;
  readonly header: HTMLElement;
  readonly editor = new EditorView();
  readonly tabs: FileTabs;

  private readonly language = select(
    "Language",
    catalogue.languages.map(({ name, title }) => [name, title]),
  );
  private readonly dialect = select("Dialect", [
    ["spec", "Spec dialect"],
    ["original", "Original dialect"],
  ]);
  private readonly library = el("input", { type: "checkbox" });
  private readonly libraryLabel = labelled("$htriped library", this.library);
  private readonly arguments = el("input.arguments", { ...verbatim, ariaLabel: "Arguments", placeholder: "Arguments" });
  private readonly notice = new LineEndNotice(this.editor.dom);
  private readonly size = el("span.size");
  private readonly findings = button("", () => closeLintPanel(this.editor) || openLintPanel(this.editor));

  constructor(
    program: Program,
    private readonly options: PaneOptions,
  ) {
    const extensions = [
      options.gutters ?? lineNumbers(),
      Prec.highest(keymap.of([{ key: "Escape", run: escape }])),
      analysis,
      keys,
      keymap.of([{ key: "Shift-Alt-f", run: () => this.format() }]),
      outdentClosers,
      history(),
      drawSelection(),
      highlightActiveLine(),
      highlightSpecialChars(),
      placeholder("Write a program, or choose an example."),
      tooltips({ parent: document.querySelector("main") ?? undefined }),
      wrapLongLines,
      EditorView.contentAttributes.of({ "aria-label": "Program" }),
      EditorView.updateListener.of((update) => this.updated(update)),
    ];
    this.tabs = new FileTabs(this.editor, extensions, () => {
      this.describeFindings();
      options.onTab?.();
    });
    this.language.classList.add("language");
    this.language.onchange = () => options.onLanguage?.(this.language.value) || this.applySettings();
    this.dialect.onchange = this.library.onchange = this.arguments.oninput = () => this.applySettings();

    const press = (command: Command) => () => {
      command(this.editor);
      this.editor.focus();
    };
    this.header = el(
      "div.bar",
      {},
      this.language,
      el("div.settings", {}, this.dialect, this.libraryLabel, this.arguments),
      fileMenu(this.tabs, this.notice, (opened) => options.onOpen(opened)),
    );
    const footer = el(
      "div.footer",
      {},
      this.findings,
      el("span.hint", {}, "Esc, then Tab, leaves the editor"),
      Object.assign(
        button("Format", () => this.format()),
        { title: "Format (Shift+Alt+F)" },
      ),
      options.tool,
      iconButton("Indent less", "outdent", press(indentLess), "Shift+Tab"),
      iconButton("Indent more", "indent", press(indentMore), "Tab"),
      this.size,
    );
    this.element = el(
      "div.card.program",
      {},
      this.header,
      this.tabs.element,
      this.notice.element,
      this.editor.dom,
      footer,
    );
    this.load(program);
    void engineSettled.then(() => this.describeFindings());
  }

  program(): Program {
    return tabOf(this.editor.state).program;
  }

  load(program: Program): void {
    this.language.value = program.language;
    this.dialect.value = program.dialect;
    this.library.checked = program.library;
    this.arguments.value = program.arguments;
    this.tabs.load(program);
    this.notice.check(filesOf(program).reduce((all, { source }) => all + source, ""));
    this.describeProgram();
    this.describeFindings();
  }

  private applySettings(): void {
    this.tabs.configure({
      language: this.language.value,
      dialect: this.dialect.value === "original" ? "original" : "spec",
      library: this.library.checked,
      arguments: this.arguments.value,
    });
  }

  private format(): true {
    format(this.editor).then(
      (hasChanged) => this.notice.say(hasChanged ? "" : "Nothing needed to change."),
      (failure: unknown) => this.notice.say(`Not formatted: ${messageOf(failure)}`),
    );
    return true;
  }

  private updated({ docChanged, state, startState, transactions }: ViewUpdate): void {
    if (transactions.length === 0) return;
    this.describeFindings();
    if (!docChanged && state.field(settings) === startState.field(settings)) return;
    this.describeProgram();
    this.tabs.check();
    this.options.onEdit();
  }

  private describeProgram(): void {
    const program = this.program();
    const { quirks, hasLibrary, takesArguments } = languageNamed(program.language);
    this.dialect.hidden = quirks.length === 0 || this.options.hidesDialect === true;
    this.libraryLabel.hidden = !hasLibrary;
    this.arguments.hidden = !takesArguments;
    this.size.textContent = counted(sizeOf(program), "byte");
    this.size.classList.toggle("total", program.files !== undefined);
  }

  private describeFindings(): void {
    let [errors, warnings] = [0, 0];
    forEachDiagnostic(this.editor.state, ({ severity }) => (severity === "error" ? errors++ : warnings++));
    const parts = [errors > 0 && counted(errors, "error"), warnings > 0 && counted(warnings, "warning")];
    this.findings.textContent =
      parts.filter(Boolean).join(", ") || (isEngineLoading ? "Loading the engine…" : "No problems");
    this.findings.className = `findings ${errors > 0 ? "bad" : warnings > 0 ? "doubtful" : ""}`;
  }
}
