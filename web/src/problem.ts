import { button, byId, counted, el, messageOf } from "./dom.ts";

const problem = byId("problem", HTMLElement);
byId("dismiss-problem", HTMLButtonElement).onclick = hideProblem;

/** Tells of something that went wrong with the page itself, rather than with a program. */
export function showProblem(text: string): void {
  byId("problem-text", HTMLElement).textContent = text;
  problem.hidden = false;
}

export function hideProblem(): void {
  problem.hidden = true;
}

/** A line in a pane that tells of something until it is dismissed. */
export class Notice {
  readonly element = el("p.note.notice", { role: "status", hidden: true });

  /** An empty text takes it away. */
  say(text: string): void {
    this.element.hidden = text === "";
    if (text)
      this.element.replaceChildren(
        el("span", {}, text),
        button("Dismiss", () => this.say("")),
      );
  }

  /** Makes an action that tells here why it failed, after these words. */
  attempt(failed: string, action: () => Promise<void> | void): () => void {
    return () => {
      this.say("");
      (async () => action())().catch((failure: unknown) => this.say(`${failed}: ${messageOf(failure)}.`));
    };
  }
}

/** A browser's fields cannot hold a carriage return. This says so when text that has some is put into one. */
export class LineEndNotice extends Notice {
  constructor(field: HTMLElement) {
    super();
    field.addEventListener(
      "paste",
      ({ clipboardData }) => this.check(clipboardData?.getData("text/plain") ?? ""),
      true,
    );
    field.addEventListener(
      "drop",
      ({ dataTransfer }) => {
        // The editor takes a file's text too.
        const file = dataTransfer?.files[0];
        if (file) void file.text().then((text) => this.check(text));
        else this.check(dataTransfer?.getData("text/plain") ?? "");
      },
      true,
    );
  }

  check(text: string): void {
    const count = text.split("\r").length - 1;
    const warning = "Here a line ends in LF alone, so sizes and results may differ from a file's.";
    this.say(count === 0 ? "" : `The text had ${counted(count, "carriage return")} (CR). ${warning}`);
  }
}
