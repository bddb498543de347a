import { download } from "../disk.ts";
import { button, counted, el, iconButton, isTypingSince, messageOf, verbatim } from "../dom.ts";
import { engineSettled, isEngineLoading, runner, Stopped } from "../engine/client.ts";
import type { Chunk, Ending, Job, MoreInput } from "../engine/protocol.ts";
import { LineEndNotice } from "../problem.ts";
import { briefExtent, fullExtent, Transcript } from "./transcript.ts";

const redrawMilliseconds = 60;
// While a long output keeps coming, and for this long after, only a screenful is drawn.
const floodMilliseconds = 250;

export type Tone = "plain" | "busy" | "good" | "bad";

export class Status {
  readonly element = el("span.status", { role: "status" });
  private text = "";

  set(text: string, tone: Tone = "plain"): void {
    this.text = text;
    const awaitsEngine = tone === "busy" && isEngineLoading;
    if (awaitsEngine) void engineSettled.then(() => this.text === text && this.set(text, tone));
    const shown = awaitsEngine ? "Loading the engine…" : text;
    if (this.element.textContent !== shown) this.element.textContent = shown;
    this.element.className = `status ${tone}`;
  }
}

export function describeEnding({ kind, status }: Ending): string {
  if (kind === "failed") return `Failed with status ${status}`;
  return status === 0 ? "Finished" : `Finished with status ${status}`;
}

/** Control characters have no glyphs, so they are shown as Unicode's pictures of them. */
export function printable(text: string): string {
  // eslint-disable-next-line no-control-regex
  return text.replace(/[\0-\x08\x0b-\x1f]/g, (control) => String.fromCharCode(0x2400 + control.charCodeAt(0)));
}

/** A run's output as it comes, how the run ended, and the box in which more input is typed. */
export class OutputPane {
  readonly element: HTMLElement;
  readonly status = new Status();

  private transcript = new Transcript();
  private shownEnd = Infinity;
  private message = "";
  private redrawTimer: number | undefined;
  private onInput: ((input: MoreInput) => void) | undefined;
  private runs = 0;
  private floodEnds = 0;
  private clearedAt = 0;

  private readonly text = el("pre.output", { tabIndex: 0, role: "group", ariaLabel: "Output" });
  private readonly omission = el("p.note", { hidden: true });
  private readonly saveButton = iconButton("Save the output", "save", () => this.save());
  private readonly line = el("textarea", {
    ...verbatim,
    ariaLabel: "More input",
    placeholder: "More input",
    rows: 1,
    enterKeyHint: "send",
  });
  private readonly lineEnds = new LineEndNotice(this.line);
  private readonly prompt = el(
    "form.prompt",
    { hidden: true },
    this.line,
    el("button", {}, "Send"),
    button("End input", () => this.endInput()),
  );

  constructor() {
    const header = el("div.bar", {}, el("h2", {}, "Output"), this.status.element, this.saveButton);
    this.element = el(
      "section.card.output-pane",
      {},
      header,
      this.omission,
      this.text,
      this.lineEnds.element,
      this.prompt,
    );
    this.prompt.onsubmit = (event) => {
      event.preventDefault();
      this.give(this.line.value.replace(/\n?$/, "\n"));
    };
    this.line.oninput = () => (this.line.rows = Math.min(this.line.value.split("\n").length, 5));
    this.line.onkeydown = (event) => {
      const { key, ctrlKey, metaKey, shiftKey, isComposing } = event;
      if (key === "d" && ctrlKey) this.endInput();
      else if (key === "Enter" && !(ctrlKey || metaKey || shiftKey || isComposing)) this.prompt.requestSubmit();
      else return;
      event.preventDefault();
    };
    this.clear();
  }

  /** Gives how the run ended, or nothing if it was stopped. */
  async run(job: Job): Promise<Ending | undefined> {
    runner.stop();
    this.clear();
    const run = this.runs;
    let started = performance.now();
    const onWaiting = () => {
      const waitStarted = performance.now();
      this.ask((input) => {
        started += performance.now() - waitStarted;
        this.add([{ stream: "input", bytes: new TextEncoder().encode(input.text) }]);
        this.status.set("Running…", "busy");
        runner.giveInput(input);
      });
      if (!isTypingSince(this.clearedAt)) this.line.focus();
    };
    this.status.set("Running…", "busy");
    this.reveal();
    try {
      const ending = await runner.call("run", job, { onOutput: (chunks) => this.add(chunks), onWaiting });
      this.showEnding(ending, ` in ${((performance.now() - started) / 1000).toFixed(2)} s`);
      this.reveal();
      return ending;
    } catch (failure) {
      if (run === this.runs) this.showFailure(failure);
      return undefined;
    }
  }

  clear(): void {
    this.runs++;
    this.transcript = new Transcript();
    this.floodEnds = 0;
    this.clearedAt = performance.now();
    this.emptyLine();
    this.showUpTo(Infinity);
    this.status.set("");
  }

  add(chunks: Chunk[]): void {
    if (this.transcript.size > briefExtent.bytes) this.floodEnds = performance.now() + floodMilliseconds;
    this.transcript.add(chunks);
    this.redrawTimer ??= window.setTimeout(() => this.redraw(), redrawMilliseconds);
  }

  /** Shows the output as it was when it had this many bytes. */
  showUpTo(end: number): void {
    this.shownEnd = end;
    this.conclude("");
  }

  showEnding(ending: Ending, time = ""): void {
    this.status.set(describeEnding(ending) + time, ending.status === 0 ? "good" : "bad");
    this.conclude(ending.message);
  }

  showFailure(failure: unknown): void {
    const wasStopped = failure instanceof Stopped;
    this.status.set(wasStopped ? "Stopped" : "Failed", wasStopped ? "plain" : "bad");
    this.conclude(wasStopped ? "" : `error: ${messageOf(failure)}\n`);
  }

  /** Offers a box for more input. */
  ask(onInput: (input: MoreInput) => void): void {
    this.onInput = onInput;
    this.prompt.hidden = false;
    this.status.set("Waiting for input", "busy");
    this.redraw();
    this.reveal();
  }

  /** On a narrow screen the pane is below the editor, where a run that wants attention would look dead. */
  private reveal(): void {
    if (!isTypingSince(this.clearedAt)) this.element.scrollIntoView({ block: "nearest" });
  }

  private endInput(): void {
    this.give(this.line.value, true);
  }

  private give(text: string, isLast = false): void {
    const { onInput } = this;
    if (!onInput) return;
    this.onInput = undefined;
    this.emptyLine();
    onInput({ text, isLast });
  }

  private emptyLine(): void {
    this.line.value = "";
    this.line.rows = 1;
    this.lineEnds.check("");
  }

  private conclude(message: string): void {
    this.message = message;
    this.onInput = undefined;
    if (this.prompt.contains(document.activeElement)) this.text.focus();
    this.prompt.hidden = true;
    this.redraw();
    if (message) this.reveal();
  }

  private redraw(): void {
    clearTimeout(this.redrawTimer);
    const isFlooding = performance.now() < this.floodEnds;
    this.redrawTimer = isFlooding ? window.setTimeout(() => this.redraw(), redrawMilliseconds) : undefined;
    const { text } = this;
    const followsEnd = text.scrollTop + text.clientHeight >= text.scrollHeight - 24;
    const { parts, omittedBytes } = this.transcript.excerpt(this.shownEnd, isFlooding ? briefExtent : fullExtent);
    text.replaceChildren(...parts.map((part) => el(`span.${part.stream}-text`, {}, printable(part.text))));
    const message = this.message ? text.appendChild(el("span.message", {}, this.message)) : undefined;
    this.omission.hidden = omittedBytes === 0;
    this.omission.textContent = `The first ${counted(omittedBytes, "byte")} are not shown. Save the output to get it all.`;
    this.saveButton.hidden = Math.min(this.transcript.size, this.shownEnd) === 0;
    // An error's first line says what happened, and its notes may be many.
    if (message) text.scrollTop = message.offsetTop - text.clientHeight / 4;
    else if (followsEnd) text.scrollTop = text.scrollHeight;
  }

  private save(): void {
    download("output.txt", this.transcript.output(this.shownEnd));
  }
}
