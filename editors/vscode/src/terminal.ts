// A program's run, shown in a terminal. The program itself has pipes, and the extension edits its lines of input. A
// real terminal would not do: a task needs an open folder, and on Windows the editor's own Node cannot read a console.
import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import readline from "node:readline";
import { PassThrough } from "node:stream";
import * as vscode from "vscode";
import type { Launcher } from "./launcher";

const interrupt = "\x03";
// The terminal has no way to say that it is behind, so an endless output is slowed by a pause after each chunk.
const pauseMilliseconds = 20;

export class ProgramTerminal implements vscode.Pseudoterminal {
  private readonly written = new vscode.EventEmitter<string>();
  readonly onDidWrite = this.written.event;
  private readonly keys = new PassThrough();
  private readonly echo = Object.assign(new PassThrough({ encoding: "utf8" }), { columns: 80 });
  private readonly lines = readline.createInterface({
    input: this.keys,
    output: this.echo,
    terminal: true,
    prompt: "",
  });
  private program: ChildProcessWithoutNullStreams | undefined;

  constructor(
    private readonly launcher: Launcher,
    private readonly words: string[],
    private readonly folder: string,
  ) {}

  open(dimensions: vscode.TerminalDimensions | undefined): void {
    if (dimensions !== undefined) this.setDimensions(dimensions);
    const { command, args, env } = this.launcher;
    const program = spawn(command, [...args, ...this.words], { cwd: this.folder, env: { ...process.env, ...env } });
    this.program = program;
    for (const stream of [program.stdout, program.stderr]) {
      stream.setEncoding("utf8").on("data", (text: string) => {
        this.show(text);
        stream.pause();
        setTimeout(() => stream.resume(), pauseMilliseconds);
      });
    }
    program.on("error", (failure) => {
      this.show(`${failure.message}\n`);
    });
    program.on("close", (status, signal) => {
      this.lines.close();
      this.show(`\n\x1b[2mThe program ended with ${signal ?? `status ${String(status)}`}.\x1b[0m\n`);
    });

    // A program need not read all that is typed.
    program.stdin.on("error", () => undefined);
    this.echo.on("data", (text: string) => {
      this.written.fire(text);
    });
    this.lines.on("line", (line) => {
      this.lines.setPrompt("");
      program.stdin.write(`${line}\n`);
    });
    this.lines.on("close", () => program.stdin.end());
    // Without a listener, Ctrl+Z would suspend the process that all extensions share.
    this.lines.on("SIGTSTP", () => undefined);
  }

  handleInput(text: string): void {
    if (text.includes(interrupt)) this.program?.kill(this.program.killed ? "SIGKILL" : "SIGINT");
    else this.keys.write(text);
  }

  setDimensions({ columns }: vscode.TerminalDimensions): void {
    this.echo.columns = columns;
  }

  close(): void {
    this.program?.kill();
  }

  // What the program has left on the cursor's row is the prompt, so that editing the input does not wipe it.
  private show(text: string): void {
    const output = this.lines.getPrompt() + text;
    const line = output.slice(output.lastIndexOf("\n") + 1);
    this.lines.setPrompt(line.slice(line.length - (line.length % this.echo.columns)));
    this.written.fire(text.replaceAll("\n", "\r\n"));
  }
}
