import { el, iconButton, labelled, verbatim } from "../dom.ts";
import type { Case, CaseResult, Quirk, Trial } from "../engine/protocol.ts";
import { describeEnding, printable, type Tone } from "../views/output-pane.ts";
import { wholeLines } from "../work/work.ts";

const maxRows = 6;

export interface RowActions {
  edited(): void;
  remove(row: CaseRow): void;
  /** With the number of the program, from 0. */
  debug(row: CaseRow, program: number): void;
}

export interface RunOptions {
  /** Each program's run gets a button that debugs it. */
  debugsEach?: boolean;
  comparesDialects?: boolean;
  /** In an experiment, every result of a case that expects nothing is an answer. */
  isExperiment?: boolean;
}

export type Verdict = "passed" | "failed" | "differ" | "agree" | "undecided" | "ran";

const verdicts: Record<Verdict, [string, Tone]> = {
  passed: ["Passed", "good"],
  failed: ["Failed", "bad"],
  differ: ["They differ", "bad"],
  agree: ["They agree", "good"],
  undecided: ["No run finished", "plain"],
  ran: ["Ran", "plain"],
};

function verdictOf({ trials, isJudged, agreement }: CaseResult, { isExperiment }: RunOptions): Verdict {
  if (trials.some(({ faults }) => faults.length > 0)) return "failed";
  if (isJudged) return "passed";
  if (isExperiment) return "ran";
  if (trials.length === 1) return trials[0]?.ending.kind === "failed" ? "failed" : "ran";
  return ({ same: "agree", different: "differ", failed: "failed", unknown: "undecided" } as const)[agreement];
}

export function drawQuirk({ name, summary }: Quirk): HTMLElement {
  return el("li", {}, el("code", {}, name), " ", summary);
}

function drawDiff(diff: string): HTMLElement {
  const lines = diff.split(/(?<=\n)/);
  const kindOf = (line: string) => ({ "-": "expected", "+": "actual" })[line.charAt(0)] ?? "shared";
  const legend = el("span.shared", {}, "- expected, + actual\n");
  return el("pre.diff", {}, legend, ...lines.map((line) => el(`span.${kindOf(line)}`, {}, line)));
}

function drawTrial(
  { ending, output, errors, faults, diff }: Trial,
  heading: HTMLElement | false,
  verdict: Verdict,
): HTMLElement {
  // Outputs may differ in nothing but their last newline.
  const printed = printable(verdict === "differ" ? output.replace(/\n$/, "↵") : output);
  const status = ending.kind === "exited" && ending.status !== 0 && faults.length === 0 ? describeEnding(ending) : "";
  const sentences = faults.map((fault) => `${fault.charAt(0).toUpperCase()}${fault.slice(1)}.`).join(" ");
  return el(
    "div.trial",
    {},
    heading,
    sentences !== "" && el("p.bad", {}, sentences),
    diff ? drawDiff(diff) : el("pre.printed", {}, printed),
    errors !== "" && el("pre.errors-text", {}, printable(errors)),
    ending.message !== "" && el("pre.message", {}, ending.message.split("\n")[0]),
    status !== "" && el("p", {}, status),
  );
}

function textField(label: string, value: string): HTMLTextAreaElement {
  const field = el("textarea", { ...verbatim, ariaLabel: label, value });
  const fit = () => (field.rows = Math.min(field.value.split("\n").length, maxRows));
  field.addEventListener("input", fit);
  fit();
  return field;
}

/** One case: its fields, and the result of its last run. */
export class CaseRow {
  readonly element: HTMLElement;
  readonly input: HTMLTextAreaElement;
  verdict: Verdict | undefined;

  private readonly name = el("input.case-name", { ...verbatim, ariaLabel: "Name of the case" });
  private readonly expected: HTMLTextAreaElement;
  private readonly expects = el("input", { type: "checkbox" });
  private readonly directives: HTMLTextAreaElement;
  private readonly status = el("span.status");
  private readonly trials = el("div.trials");
  private readonly quirks = el("ul.quirks");

  constructor(
    { name, input, expected, directives }: Case,
    private readonly actions: RowActions,
  ) {
    // A field's last line needs no newline, so one is shown only where the text ends in an empty line.
    this.input = textField("Input of the case", input.replace(/(?<=[^\n])\n$/, ""));
    this.expected = textField("Expected output", expected?.replace(/\n$/, "\n\n") ?? "");
    this.directives = textField("Directives", directives);
    this.directives.classList.toggle("rare", directives === "");
    this.directives.placeholder = "Directives, such as @exit 1";
    this.name.value = name;
    this.expects.checked = expected !== null;
    this.input.placeholder = "No input";
    this.describeExpectation();

    this.element = el(
      "li.case",
      {},
      el(
        "div.case-head",
        {},
        this.name,
        this.status,
        iconButton("Debug this case", "bug", () => actions.debug(this, 0)),
        iconButton("Remove this case", "close", () => actions.remove(this)),
      ),
      el("div.case-fields", {}, this.input, labelled("Expect", this.expects), this.expected, this.directives),
      this.trials,
      this.quirks,
    );
    this.element.oninput = ({ target }) => {
      if (target === this.expected) this.expects.checked = this.expected.value !== "";
      this.describeExpectation();
      actions.edited();
    };
  }

  get value(): Case {
    return {
      name: this.name.value,
      input: wholeLines(this.input.value),
      expected: this.expects.checked ? this.expected.value.replace(/\n$/, "") : null,
      directives: this.directives.value,
    };
  }

  /** From 1. It stands for a name that the case lacks. */
  set number(number: number) {
    this.name.placeholder = this.element.ariaLabel = `Case ${number}`;
  }

  clear(): void {
    if (this.status.textContent !== "") this.report(undefined, []);
  }

  showRunning(): void {
    this.status.textContent = "Running…";
    this.status.className = "status busy";
  }

  /** `titles` name the programs. */
  show(result: CaseResult, titles: string[], options: RunOptions): void {
    const verdict = verdictOf(result, options);
    const draw = (trial: Trial, index: number) => {
      const title = titles[index] ?? "";
      const heading = el(
        "h3",
        {},
        title,
        result.isJudged && trial.faults.length === 0 && el("span.good", {}, "passed"),
        options.debugsEach && iconButton(`Debug this case in ${title}`, "bug", () => this.actions.debug(this, index)),
      );
      return drawTrial(trial, titles.length > 1 && heading, verdict);
    };
    // The output of a case that has passed is in its field already.
    this.report(verdict, verdict === "passed" && this.expects.checked ? [] : result.trials.map(draw), result.quirks);
  }

  showFailure(message: string): void {
    this.report("failed", [el("div.trial", {}, el("pre.message", {}, `error: ${message}`))]);
  }

  private report(verdict: Verdict | undefined, trials: HTMLElement[], quirks: Quirk[] = []): void {
    const [text, tone] = verdict ? verdicts[verdict] : ["", "plain"];
    this.verdict = verdict;
    this.status.textContent = text;
    this.status.className = `status ${tone}`;
    this.trials.replaceChildren(...trials);
    this.quirks.replaceChildren(...quirks.map(drawQuirk));
  }

  private describeExpectation(): void {
    this.expected.placeholder = this.expects.checked ? "No output" : "Any output";
    this.expected.classList.toggle("unused", !this.expects.checked);
  }
}
