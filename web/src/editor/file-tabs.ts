import { EditorState, type Extension, type StateEffect } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import { languageNamed } from "../catalogue.ts";
import { counted, el, scrollWithin } from "../dom.ts";
import { analyser } from "../engine/client.ts";
import type { Finding, Program, SourceFile, Tab } from "../engine/protocol.ts";
import { filesOf, newProgram, objectionToName } from "../work/work.ts";
import { setSettings, settings } from "./settings.ts";

type Options = Omit<Program, "source" | "name" | "files">;

const checkDelayMilliseconds = 400;

/** For the languages in which a program may be several files. */
export const usesOfFiles: Partial<Record<string, string>> = {
  shtriped: "The files run from left to right, and each sees the names of those before it.",
  sts: "The first file runs, and may import the others.",
  sahutorepol: "The first file runs, and may take from the others as libraries.",
};

interface OpenFile {
  name: string;
  /** With its own history and breakpoints. The editor has a later one of the file that it shows. */
  state: EditorState;
  scroll?: StateEffect<unknown>;
  readonly button: HTMLButtonElement;
  readonly badge: HTMLElement;
}

/** The files of a program, which take turns in one editor. A lone file without a name has no tab. */
export class FileTabs {
  readonly element: HTMLElement;
  private readonly strip = el("div.tabs", { role: "tablist", ariaLabel: "Files" });
  private readonly use = el("p.note");
  private files: OpenFile[] = [];
  private shown!: OpenFile;
  private options: Options = newProgram("");
  private checkTimer: number | undefined;

  constructor(
    private readonly editor: EditorView,
    private readonly extensions: Extension,
    private readonly onShow: () => void,
  ) {
    this.element = el("div.files", {}, this.strip, this.use);
    this.strip.onkeydown = (event) => {
      const { index, files } = this;
      const next = { ArrowLeft: index - 1, ArrowRight: (index + 1) % files.length, Home: 0, End: -1 }[event.key];
      if (next === undefined || event.altKey) return;
      event.preventDefault();
      files.at(next)?.button.click();
      this.shown.button.focus();
    };
  }

  get language(): string {
    return this.options.language;
  }

  get names(): string[] {
    return this.files.map(({ name }) => name);
  }

  /** Of the file on show. */
  get index(): number {
    return this.files.indexOf(this.shown);
  }

  get shownName(): string {
    return this.shown.name;
  }

  get shownSource(): string {
    return this.editor.state.doc.toString();
  }

  states(): { name: string; state: EditorState }[] {
    return this.files.map((file) => ({ name: file.name, state: file === this.shown ? this.editor.state : file.state }));
  }

  load(program: Program): void {
    const { language, arguments: words, dialect, library } = program;
    this.options = { language, arguments: words, dialect, library };
    this.files = filesOf({ ...program, name: program.name ?? this.defaultName() }).map((file) => this.makeFile(file));
    if (this.files[0]) this.turnTo(this.files[0]);
    this.check();
  }

  /** With another language, the files take its extension. */
  configure(options: Options): void {
    const [from, to] = [languageNamed(this.language).extension, languageNamed(options.language).extension];
    for (const file of this.files) {
      const name = file.name.slice(0, -from.length) + to;
      if (file.name.endsWith(from) && !objectionToName(name, this.names)) file.name = name;
    }
    this.options = options;
    this.changed();
  }

  show(name: string): void {
    const file = this.files.find((candidate) => candidate.name === name);
    if (!file || file === this.shown) return;
    this.shown.state = this.editor.state;
    this.shown.scroll = this.editor.scrollSnapshot();
    this.turnTo(file);
    this.onShow();
  }

  /** A file of the same name gets the new text, as an edit that can be undone. */
  add(file: SourceFile): void {
    const isNew = !this.names.includes(file.name);
    if (isNew) this.files.push(this.makeFile(file));
    this.show(file.name);
    if (isNew) this.changed();
    else this.editor.dispatch({ changes: { from: 0, to: this.editor.state.doc.length, insert: file.source } });
  }

  // These three act on the file on show.

  rename(name: string): void {
    this.shown.name = name;
    this.changed();
  }

  moveLeft(): void {
    const { index } = this;
    this.files.splice(index - 1, 0, ...this.files.splice(index, 1));
    this.changed();
  }

  remove(): void {
    const { index } = this;
    this.files.splice(index, 1);
    this.turnTo(this.files[Math.max(0, index - 1)] ?? this.shown);
    this.changed();
    this.onShow();
  }

  focus(): void {
    this.editor.focus();
  }

  /** An edit of one file may mend or break another, so after a pause every tab's count of problems is renewed. */
  check(): void {
    clearTimeout(this.checkTimer);
    const checkAll = async () => {
      const { program } = this.tab();
      for (const [tab, { badge }] of this.files.entries()) {
        const analysis = program.files && (await analyser.call("analyse", { program, tab }).catch(() => undefined));
        if (timer !== this.checkTimer) return;
        drawBadge(badge, analysis?.findings ?? []);
      }
    };
    const timer = window.setTimeout(() => void checkAll(), checkDelayMilliseconds);
    this.checkTimer = timer;
  }

  private defaultName(): string {
    return `program${languageNamed(this.language).extension}`;
  }

  private makeFile({ name, source }: SourceFile): OpenFile {
    const onclick = () => {
      if (file === this.shown) return;
      this.show(file.name);
      if (file.scroll) this.editor.dispatch({ effects: file.scroll });
    };
    const file: OpenFile = {
      name,
      state: EditorState.create({ doc: source, extensions: [settings, this.extensions] }),
      button: el("button", { type: "button", role: "tab", onclick }),
      badge: el("span", { hidden: true }),
    };
    return file;
  }

  private tab(states = this.states()): Tab {
    const [first, ...others] = states.map(({ name, state }) => ({ name, source: state.doc.toString() }));
    const name = others.length > 0 || first?.name !== this.defaultName() ? first?.name : undefined;
    const files = others.length > 0 ? others : undefined;
    return { program: { ...this.options, source: first?.source ?? "", name, files }, tab: this.index };
  }

  /** Setting the editor's state is no edit, as a transaction would be. */
  private turnTo(file: OpenFile): void {
    this.shown = file;
    this.editor.setState(file.state.update({ effects: setSettings.of(this.tab(this.files)) }).state);
    this.editor.scrollDOM.scrollTop = 0;
    this.draw();
  }

  private changed(): void {
    this.draw();
    this.editor.dispatch({ effects: setSettings.of(this.tab()) });
  }

  private draw(): void {
    const { files, strip } = this;
    for (const file of files) {
      file.button.replaceChildren(el("span", {}, file.name), file.badge);
      Object.assign(file.button, { ariaSelected: String(file === this.shown), tabIndex: file === this.shown ? 0 : -1 });
    }
    // Putting the same buttons back would take the focus from them.
    const isInPlace =
      files.length === strip.children.length && files.every(({ button }, index) => button === strip.children[index]);
    if (!isInPlace) strip.replaceChildren(...files.map(({ button }) => button));
    this.use.textContent = usesOfFiles[this.language] ?? "In this language a program is one file: the first.";
    this.use.hidden = files.length === 1;
    this.element.hidden = files.length === 1 && this.shown.name === this.defaultName();
    scrollWithin(strip, this.shown.button.getBoundingClientRect());
  }
}

function drawBadge(badge: HTMLElement, findings: Finding[]): void {
  const errors = findings.filter(({ severity }) => severity === "error").length;
  badge.hidden = findings.length === 0;
  badge.className = `badge ${errors > 0 ? "bad" : "doubtful"}`;
  badge.textContent = badge.hidden ? "" : errors > 0 ? counted(errors, "error") : counted(findings.length, "warning");
}
