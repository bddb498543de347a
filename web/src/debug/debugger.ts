import { el, icon, iconButton, labelled, select } from "../dom.ts";
import { breakpointLines, showLineCounts, showPlace } from "../editor/marks.ts";
import type { ProgramPane } from "../editor/program-pane.ts";
import { runner, Stopped } from "../engine/client.ts";
import type { Chunk, Ending, Job } from "../engine/protocol.ts";
import type { RunButtons } from "../views/controls.ts";
import type { OutputPane } from "../views/output-pane.ts";
import type { Line, Search, Snapshot } from "./protocol.ts";
import { StatePane } from "./state-pane.ts";
import { Timeline } from "./timeline.ts";

const stepsPerSecond = [1, 4, 15, 60, 1000];
const shortestTickMilliseconds = 33;

/** The controls that move along a timeline, and all that is shown of the moment that they are at. */
export class Debugger {
  readonly transport: HTMLElement;
  readonly state: HTMLElement;

  private timeline: Timeline | undefined;
  private moment = 0;
  /** The snapshot of that moment, and earlier ones. Undefined until there has been a moment to show. */
  private shown: Snapshot[] | undefined;
  /** The breakpoints that the last search could not set. */
  private refused: Line[] = [];
  /** Moves wait for each other, since each starts where the one before has ended. */
  private lastMove = Promise.resolve();
  /** A move that was asked for before the latest Stop is dropped. */
  private stops = 0;
  private draggedTo: number | undefined;
  private playTimer: number | undefined;

  private readonly pane = new StatePane(() => void this.move((timeline) => this.look(timeline, this.moment)));
  private readonly position = el("span.position");
  private readonly slider = el("input", { type: "range", min: "0", ariaLabel: "Timeline", oninput: () => this.drag() });
  private readonly heat = el("input", { type: "checkbox", onchange: () => this.showHeat() });
  private readonly speed = select(
    "Speed",
    stepsPerSecond.map((rate) => [String(rate), `${rate} a second`]),
  );
  private readonly playButton = iconButton("Play", "play", () => this.setPlaying(this.playTimer === undefined));

  constructor(
    private readonly program: ProgramPane,
    private readonly output: OutputPane,
    private readonly buttons: RunButtons,
  ) {
    const shortcuts = new Map<string, HTMLButtonElement>();
    const control = (
      label: string,
      iconName: string,
      shortcut: string,
      move: (timeline: Timeline) => Promise<unknown>,
    ) => {
      const onclick = () => {
        this.setPlaying(false);
        void this.move(move);
      };
      const button = iconButton(label, iconName, onclick, shortcut);
      shortcuts.set(shortcut, button);
      return button;
    };
    const controls = el(
      "div.group",
      { role: "group", ariaLabel: "Debugger" },
      control("Continue backwards", "continue-back", "Shift+F7", (timeline) => this.searchBack(timeline)),
      control("Step back", "step-back", "Shift+F10", (timeline) => this.goTo(timeline, this.moment - 1)),
      this.playButton,
      control("Step", "step", "F10", (timeline) => this.goTo(timeline, this.moment + 1)),
      control("Step over", "step-over", "Alt+F10", (timeline) => this.searchOn(timeline, "next")),
      control("Continue", "continue", "F7", (timeline) => this.searchOn(timeline, "continue")),
    );
    this.speed.selectedIndex = 1;
    const settings = el("div.group", {}, this.speed, labelled("Line counts", this.heat));
    this.transport = el(
      "div.card.transport",
      { hidden: true },
      controls,
      settings,
      el("div.timeline", {}, this.slider, this.position),
    );
    this.state = this.pane.element;

    buttons.stop.addEventListener("click", () => this.dropMoves());
    document.addEventListener("keydown", (event) => {
      if ((event.ctrlKey || event.metaKey) && event.key === ".") this.dropMoves();
      const button = shortcuts.get(`${event.altKey ? "Alt+" : ""}${event.shiftKey ? "Shift+" : ""}${event.key}`);
      if (!button || !this.isOpen || document.querySelector("dialog[open]")) return;
      event.preventDefault();
      button.click();
    });
  }

  get isOpen(): boolean {
    return this.timeline !== undefined;
  }

  /** Starts at the first breakpoint that the run meets, or else at its first step. */
  open(job: Job): void {
    this.timeline = new Timeline(job);
    this.moment = 0;
    this.shown = this.draggedTo = undefined;
    this.refused = [];
    this.transport.hidden = this.state.hidden = false;
    this.pane.begin(job.program.language);
    this.position.textContent = "";
    this.output.clear();
    void this.move(async (timeline) => {
      await this.record(timeline);
      const first = await this.search(timeline, "run", timeline.lastMoment);
      const looksFurther = first === null && timeline.canGrow && this.breakpoints().length > this.refused.length;
      if (!looksFurther) return this.goTo(timeline, first ?? 0);
      await this.goTo(timeline, timeline.lastMoment);
      if (!(await this.searchOn(timeline, "continue"))) await this.goTo(timeline, 0);
    });
  }

  close(): void {
    if (!this.isOpen) return;
    this.setPlaying(false);
    this.timeline = undefined;
    runner.stop();
    this.transport.hidden = this.state.hidden = true;
    this.output.clear();
    this.markEditor();
  }

  /** Draws the step and the line counts in whichever file is on show. */
  markEditor(): void {
    const { editor, tabs } = this.program;
    const place = this.timeline && this.shown?.[0]?.place;
    const hasFailed = this.ending()?.kind === "failed";
    showPlace(editor, place?.file === tabs.shownName ? place : null, hasFailed ? "failure" : "step");
    this.showHeat();
  }

  private breakpoints(): Line[] {
    const states = this.program.tabs.states();
    return states.flatMap(({ name, state }) => breakpointLines(state).map((line) => ({ file: name, line })));
  }

  /** Only at the last moment of a run that has ended. */
  private ending(): Ending | undefined {
    const { timeline } = this;
    return timeline && this.moment === timeline.lastMoment && !timeline.canGrow
      ? timeline.recording?.ending
      : undefined;
  }

  private dropMoves(): void {
    this.stops++;
    this.draggedTo = undefined;
    this.setPlaying(false);
  }

  private move(action: (timeline: Timeline) => Promise<unknown>): Promise<void> {
    const { timeline, stops } = this;
    this.lastMove = this.lastMove.then(async () => {
      if (!timeline || timeline !== this.timeline || stops !== this.stops) return;
      try {
        await this.buttons.during(action(timeline));
      } catch (failure) {
        if (timeline !== this.timeline) return;
        this.dropMoves();
        this.show(timeline);
        if (failure instanceof Stopped) this.output.status.set("Stopped");
        else this.output.showFailure(failure);
      }
    });
    return this.lastMove;
  }

  /** The recording runs ahead of the moment shown, and the output must not. */
  private async record(timeline: Timeline): Promise<void> {
    this.output.status.set("Recording…", "busy");
    const chunks: Chunk[] = [];
    await timeline.record({ onOutput: (more) => chunks.push(...more) });
    this.output.clear();
    this.output.add(chunks);
    this.output.showUpTo(this.shown?.[0]?.written ?? 0);
    this.output.status.set("Recording…", "busy");
    this.slider.max = String(timeline.lastMoment);
    this.showHeat();
  }

  /** As in `esokit debug`, a move chooses the innermost frame again. */
  private async goTo(timeline: Timeline, wanted: number): Promise<void> {
    while (!timeline.recording || (wanted > timeline.lastMoment && timeline.canGrow)) await this.record(timeline);
    if (this.pane.view.depth !== 0) this.pane.view = { ...this.pane.view, depth: 0 };
    await this.look(timeline, Math.max(0, Math.min(wanted, timeline.lastMoment)));
  }

  private async look(timeline: Timeline, moment: number): Promise<void> {
    const snapshots = await timeline.lookBackFrom(moment, this.pane.view);
    if (timeline !== this.timeline) return;
    this.pane.show(snapshots, moment !== this.moment);
    // Opening a value is no reason to leave the file that the user has turned to.
    const hasMoved = moment !== this.moment || snapshots[0]?.frame !== this.shown?.[0]?.frame;
    this.moment = moment;
    this.shown = snapshots;
    if (hasMoved) this.program.tabs.show(snapshots[0]?.place?.file ?? this.ending()?.place?.file ?? "");
    this.show(timeline);
  }

  /** The moment at which the command stops, if it does by `to`. */
  private async search(timeline: Timeline, command: Search["command"], to: number): Promise<number | null> {
    const [breakpoints, frame] = [this.breakpoints(), this.shown?.[0]?.frame ?? 0];
    const { moment, refused } = await timeline.search({ command, from: this.moment, to, frame, breakpoints });
    this.refused = refused;
    return moment;
  }

  /** Tells whether the command stopped before the run's end. Stop leaves it as far as it had come. */
  private async searchOn(timeline: Timeline, command: "continue" | "next"): Promise<boolean> {
    for (;;) {
      const found = await this.search(timeline, command, timeline.lastMoment);
      if (found === null && timeline.canGrow && command === "next") {
        // Its frame is the one that the command was given in, so it must go on from there.
        await this.record(timeline);
        continue;
      }
      await this.goTo(timeline, found ?? timeline.lastMoment);
      if (found !== null || !timeline.canGrow || timeline !== this.timeline) return found !== null;
      await this.record(timeline);
    }
  }

  private async searchBack(timeline: Timeline): Promise<void> {
    await this.goTo(timeline, (await this.search(timeline, "reverse-continue", this.moment)) ?? 0);
  }

  /** A drag outruns the replays, so each replay goes to wherever the slider is by then. */
  private drag(): void {
    this.setPlaying(false);
    const isQueued = this.draggedTo !== undefined;
    this.draggedTo = this.slider.valueAsNumber;
    if (isQueued) return;
    void this.move((timeline) => {
      const wanted = this.draggedTo ?? this.moment;
      this.draggedTo = undefined;
      return this.goTo(timeline, wanted);
    });
  }

  private setPlaying(isPlaying: boolean): void {
    clearTimeout(this.playTimer);
    this.playTimer = undefined;
    this.playButton.ariaLabel = this.playButton.title = isPlaying ? "Pause" : "Play";
    this.playButton.replaceChildren(icon(isPlaying ? "pause" : "play"));
    if (isPlaying) this.scheduleTick(0);
  }

  private scheduleTick(delay: number): void {
    const tick = async (timeline: Timeline) => {
      if (this.playTimer !== timer) return;
      const rate = Number(this.speed.value);
      const steps = Math.ceil((rate * shortestTickMilliseconds) / 1000);
      const breakpoint = await this.search(timeline, "continue", this.moment + steps);
      await this.goTo(timeline, breakpoint ?? this.moment + steps);
      if (this.playTimer !== timer) return;
      if (breakpoint !== null || (this.moment === timeline.lastMoment && !timeline.canGrow)) this.setPlaying(false);
      else this.scheduleTick((1000 * steps) / rate);
    };
    const timer = window.setTimeout(() => void this.move(tick), delay);
    this.playTimer = timer;
  }

  private showHeat(): void {
    const { editor, tabs } = this.program;
    const counted = this.timeline?.recording?.files.find(({ name }) => name === tabs.shownName);
    showLineCounts(editor, (this.heat.checked ? counted?.lineCounts : undefined) ?? []);
  }

  /** All but the State pane. */
  private show(timeline: Timeline): void {
    const { recording, lastMoment, canGrow } = timeline;
    if (!this.shown || !recording) return;
    const [snapshot] = this.shown;
    const ending = this.ending();

    const text = `Step ${this.moment.toLocaleString("en")} of ${lastMoment.toLocaleString("en")}${canGrow ? "+" : ""}`;
    this.position.textContent = this.slider.ariaValueText = text;
    if (this.draggedTo === undefined) this.slider.valueAsNumber = this.moment;
    this.markEditor();

    this.output.showUpTo(snapshot?.written ?? Infinity);
    if (!ending) {
      const stray = this.breakpoints().find(({ file, line }) =>
        this.refused.some((refused) => refused.file === file && refused.line === line),
      );
      const where = stray && this.program.tabs.names.length > 1 ? ` of ${stray.file}` : "";
      this.output.status.set(stray ? `Paused. There is no step at or after line ${stray.line}${where}` : "Paused");
    } else if (ending.kind !== "waiting") {
      this.output.showEnding(ending);
    } else {
      this.output.ask((input) => {
        timeline.give(input);
        void this.move(async () => {
          await this.record(timeline);
          await this.goTo(timeline, this.moment);
        });
      });
    }
  }
}
