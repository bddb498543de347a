import { button, counted, el, messageOf } from "../dom.ts";
import { analyser } from "../engine/client.ts";
import type { Program, Tab } from "../engine/protocol.ts";
import { filesOf, sizeOf, withSource } from "../work/work.ts";
import { printable, Status } from "./output-pane.ts";

const typingPauseMilliseconds = 300;

/** The short form of the file in the editor. While the pane is open, it follows each edit. */
export class GolfPane {
  readonly element: HTMLElement;
  private readonly title = el("h2");
  private readonly status = new Status();
  private readonly text = el("pre.short-form", { tabIndex: 0, role: "group", ariaLabel: "Short form" });
  private latest: Promise<Program | undefined> | undefined;
  private timer: number | undefined;

  constructor(
    private readonly editedTab: () => Tab,
    run: () => void,
  ) {
    const header = el("div.bar", {}, this.title, this.status.element, button("Run it", run));
    this.element = el("section.card.golf", { hidden: true }, header, this.text);
  }

  get isOpen(): boolean {
    return !this.element.hidden;
  }

  set isOpen(isOpen: boolean) {
    this.element.hidden = !isOpen;
    this.outdate();
    void this.shortForm();
  }

  /** The whole program with that file shortened. Nothing if the pane is closed, or the file has a syntax error. */
  async shortForm(): Promise<Program | undefined> {
    return this.isOpen ? (this.latest ??= this.golf()) : undefined;
  }

  outdate(): void {
    this.latest = undefined;
    clearTimeout(this.timer);
    if (!this.isOpen) return;
    this.status.set("Golfing…", "busy");
    this.timer = window.setTimeout(() => void this.shortForm(), typingPauseMilliseconds);
  }

  private golf(): Promise<Program | undefined> {
    const { program, tab } = this.editedTab();
    this.title.textContent = program.files ? `Short form of ${filesOf(program)[tab]?.name ?? ""}` : "Short form";
    const golfing: Promise<Program | undefined> = analyser.call("golf", { program, tab }).then(
      (source) => {
        const short = withSource(program, tab, source);
        if (golfing !== this.latest) return short;
        const size = counted(sizeOf(short), "byte") + (program.files ? " in all" : "");
        this.status.set(`${size}, from ${sizeOf(program).toLocaleString("en")}`);
        this.text.replaceChildren(source ? printable(source) : el("i", {}, "Nothing in it runs, so nothing is left."));
        return short;
      },
      (failure: unknown) => {
        if (golfing !== this.latest) return undefined;
        this.status.set("None", "bad");
        this.text.replaceChildren(el("span.message", {}, messageOf(failure)));
        return undefined;
      },
    );
    return golfing;
  }
}
