import { catalogue } from "../catalogue.ts";
import { button, el } from "../dom.ts";
import type { Program } from "../engine/protocol.ts";
import { hideProblem, showProblem } from "../problem.ts";
import { allSaved, loadSaved, preference, save, type Saved } from "./shelf.ts";
import { filesOf, type ViewName, type Work } from "./work.ts";

export type Contents = Omit<Work, "view" | "title">;

export interface WorkView {
  readonly element: HTMLElement;
  load(work: Work): void;
  contents(): Contents;
  /** The first program as Golf has shortened it, if that is on show. */
  shortForm?(): Promise<Program | undefined>;
  start(): void;
  stop(): void;
}

function textOf(program: Program | undefined): string {
  return (program ? filesOf(program) : []).map(({ source }) => source).join("\n");
}

/**
 * Keeps track of the work that a view shows. A link or an example is only a copy: its first edit saves it as a new
 * piece of work, without the name that it came with, so nothing that is opened can replace what was saved.
 */
export class Desk {
  readonly view: WorkView;
  private readonly banner = el("p.banner", { hidden: true });
  /** What this tab goes back to on a reload: a key of the saved work, or an example's title. */
  private readonly reloadsTo;
  /** The same for what was last on show, other than a link. Back and Forward go by it. */
  bookmark: string | null = null;
  /** Where the text on show came from. It is "refused" when the last edit could not be saved. */
  private state: "closed" | "copy" | "link" | "saved" | "refused" = "closed";
  private title = "";
  private saved: Saved | undefined;
  /** Whether the saved entry holds text that no other entry or example does. */
  private hasOwnText = false;

  constructor(
    readonly name: ViewName,
    makeView: (desk: Desk) => WorkView,
  ) {
    this.reloadsTo = preference("sessionStorage", `open:${name}`);
    this.view = makeView(this);
    this.view.element.prepend(this.banner);
  }

  get examples(): Work[] {
    return catalogue.examples.filter((example) => example.view === this.name);
  }

  /** The title of the example on show, if it is as it came. */
  get uneditedTitle(): string | undefined {
    return this.state === "copy" || this.state === "link" ? this.title : undefined;
  }

  /** Whether the text on show is nowhere else: the browser refused to save it, or its entry has been deleted. */
  get isUnsaved(): boolean {
    return this.state === "refused" || (this.state === "saved" && !this.stored());
  }

  work(): Work {
    // The entry may have been renamed.
    return { view: this.name, title: this.stored()?.work.title ?? this.title, ...this.view.contents() };
  }

  /** Shows what was open last, unless something is open already. */
  wake(): void {
    if (this.state === "closed") this.restore(this.reloadsTo.get());
  }

  /** Shows what was open when the bookmark was this. */
  returnTo(bookmark: string | null): void {
    if (this.state === "closed") return this.wake();
    if (this.state !== "link" && bookmark === this.bookmark) return;
    this.restore(bookmark);
    this.settle(this.bookmark ?? "");
  }

  openSaved(saved: Saved): void {
    if (this.open(saved.work, "saved", saved)) this.settle(saved.key);
  }

  /** Gives false if the user would rather keep what is on show. `saves` makes it a new entry at once. */
  openCopy(work: Work, saves = false): boolean {
    const earlier = this.stored();
    const isKept = !this.isUnsaved;
    if (!this.open(work, "copy")) return false;
    this.settle(work.title);
    if (saves) this.edited();
    if (earlier && isKept) this.offerReturn("Your earlier work is kept under Saved.", earlier);
    return true;
  }

  openLink(work: Work): void {
    const earlier = this.isUnsaved ? undefined : (this.stored() ?? this.savedAt(this.reloadsTo.get()));
    if (!this.open(work, "link")) return this.settle(this.bookmark ?? "");
    const kept = earlier ? " Your own work is kept under Saved." : "";
    this.offerReturn(`Opened from a link. Nothing runs until you ask.${kept}`, earlier);
  }

  /** The view calls this after each change that the user makes. */
  edited(): void {
    if (this.uneditedTitle !== undefined) this.title = "";
    const work = this.work();
    const before = this.saved?.work.programs ?? work.programs;
    const earlier = this.stored();
    // A change of language, or a program's removal, starts a new entry: what follows is written over the old text.
    const dropsProgram = before.some(
      (program, index) => textOf(program).trim() !== "" && program.language !== work.programs[index]?.language,
    );
    const branches = dropsProgram && this.hasOwnText && earlier !== undefined;
    if (branches) work.title = "";

    this.hideBanner();
    try {
      this.saved = save(work, branches ? undefined : this.saved);
    } catch {
      this.state = "refused";
      return showProblem(
        "This browser refuses to save your work. Delete some under Saved, or keep this as a link with Share.",
      );
    }
    if (this.state === "refused") hideProblem();
    if (this.state !== "saved" || this.saved.key !== earlier?.key) this.settle(this.saved.key);
    this.state = "saved";
    this.title = work.title;
    const isRewritten = !earlier || work.programs.some((program, index) => textOf(program) !== textOf(before[index]));
    this.hasOwnText = !branches && (this.hasOwnText || isRewritten);
    if (branches) this.offerReturn("This is a new entry. Your earlier work is kept under Saved.", earlier);
  }

  /** After an entry is deleted, the banner may no longer be true, and there may be room to save. */
  entryDeleted(): void {
    this.hideBanner();
    if (this.state === "refused") this.edited();
  }

  private stored(): Saved | undefined {
    return this.saved && loadSaved(this.saved.key);
  }

  /** Gives false if the user would rather keep what is on show. */
  private open(work: Work, state: "copy" | "link" | "saved", saved?: Saved): boolean {
    if (this.isUnsaved && !confirm("The work in the editor is not saved. Replace it, and lose it?")) return false;
    if (this.state === "refused") hideProblem();
    this.state = state;
    this.title = work.title;
    this.saved = saved;
    this.hasOwnText = saved !== undefined;
    this.hideBanner();
    this.view.load(work);
    return true;
  }

  /** From now on a reload shows this, and not a link that the address may still hold. */
  private settle(bookmark: string): void {
    this.bookmark = bookmark;
    this.reloadsTo.set(bookmark);
    if (!this.view.element.hidden) history.replaceState(history.state, "", `#${this.name}`);
  }

  private savedAt(bookmark: string | null): Saved | undefined {
    return loadSaved(bookmark ?? "") ?? allSaved().find((saved) => saved.work.view === this.name);
  }

  private restore(bookmark: string | null): void {
    const exampleTitled = (wanted: string | null) => this.examples.find(({ title }) => title === wanted);
    const example = exampleTitled(bookmark);
    const saved = example ? undefined : this.savedAt(bookmark);
    const work = example ?? saved?.work ?? exampleTitled(catalogue.firstTitles[this.name]);
    if (work && this.open(work, saved ? "saved" : "copy", saved)) this.bookmark = saved?.key ?? work.title;
  }

  private offerReturn(text: string, earlier: Saved | undefined): void {
    const goBack = earlier && button("Back to my work", () => this.openSaved(loadSaved(earlier.key) ?? earlier));
    this.banner.replaceChildren(el("span", {}, text), goBack ?? "");
    this.banner.hidden = false;
  }

  private hideBanner(): void {
    this.banner.hidden = true;
  }
}
