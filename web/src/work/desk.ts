import { catalogue } from "../catalogue.ts";
import { button, el } from "../dom.ts";
import { showProblem } from "../problem.ts";
import { allSaved, loadSaved, preference, save, type Saved } from "./shelf.ts";
import type { ViewName, Work } from "./work.ts";

export interface WorkView {
  readonly element: HTMLElement;
  load(work: Work): void;
  contents(): Pick<Work, "programs" | "input" | "waits">;
  start(): void;
  stop(): void;
}

/**
 * Keeps track of the work that a view shows. A link or an example is only a copy: its first edit saves it as a new
 * piece of work, so nothing that is opened can replace what was saved.
 */
export class Desk {
  readonly view: WorkView;
  private readonly banner = el("p.banner", { hidden: true });
  /** What this tab goes back to on a reload: a key of the saved work, or an example's title. */
  private readonly bookmark;
  private title: string | undefined;
  private saved: Saved | undefined;
  private isUnedited = true;

  constructor(
    readonly name: ViewName,
    makeView: (desk: Desk) => WorkView,
  ) {
    this.bookmark = preference("sessionStorage", `open:${name}`);
    this.view = makeView(this);
    this.view.element.prepend(this.banner);
  }

  get examples(): Work[] {
    return catalogue.examples.filter((example) => example.view === this.name);
  }

  /** The title of the example on show, if it is as it came. */
  get uneditedTitle(): string | undefined {
    return this.isUnedited && !this.saved ? this.title : undefined;
  }

  work(): Work {
    return { view: this.name, title: this.title ?? "", ...this.view.contents() };
  }

  /** Shows what was open last, unless something is open already. */
  wake(): void {
    if (this.title === undefined) this.restore();
  }

  openSaved(saved: Saved): void {
    this.open(saved.work, saved);
    this.settle(saved.key);
  }

  openCopy(work: Work): void {
    const earlier = this.saved;
    this.open(work);
    this.settle(work.title);
    if (earlier) this.offerReturn("Your earlier work is kept under Saved.", earlier);
  }

  openLink(work: Work): void {
    const earlier = this.saved ?? this.lastSaved();
    this.open(work);
    const kept = earlier ? " Your own work is kept under Saved." : "";
    this.offerReturn(`Opened from a link. Nothing runs until you ask.${kept}`, earlier);
  }

  /** The view calls this after each change that the user makes. */
  edited(): void {
    const isFirstEdit = this.isUnedited;
    this.isUnedited = false;
    this.banner.hidden = true;
    try {
      const earlierKey = this.saved?.key;
      this.saved = save(this.work(), this.saved);
      if (isFirstEdit || this.saved.key !== earlierKey) this.settle(this.saved.key);
    } catch {
      showProblem(
        "This browser refuses to save your work. Delete some under Saved, or keep this as a link with Share.",
      );
    }
  }

  private open(work: Work, saved?: Saved): void {
    this.title = work.title;
    this.saved = saved;
    this.isUnedited = true;
    this.banner.hidden = true;
    this.view.load(work);
  }

  /** From now on a reload shows this, and not a link that the address may still hold. */
  private settle(bookmark: string): void {
    this.bookmark.set(bookmark);
    if (!this.view.element.hidden) history.replaceState(null, "", `#${this.name}`);
  }

  private lastSaved(): Saved | undefined {
    return loadSaved(this.bookmark.get() ?? "") ?? allSaved().find((saved) => saved.work.view === this.name);
  }

  private restore(): void {
    const exampleTitled = (wanted: string | null) => this.examples.find(({ title }) => title === wanted);
    const example = exampleTitled(this.bookmark.get());
    const saved = example ? undefined : this.lastSaved();
    const work = example ?? saved?.work ?? exampleTitled(catalogue.firstTitles[this.name]);
    if (work) this.open(work, saved);
  }

  private offerReturn(text: string, earlier: Saved | undefined): void {
    const goBack = earlier && button("Back to my work", () => this.openSaved(loadSaved(earlier.key) ?? earlier));
    this.banner.replaceChildren(el("span", {}, text), goBack ?? "");
    this.banner.hidden = false;
  }
}
