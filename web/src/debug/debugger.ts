import type { EditorView } from "@codemirror/view";
import { el, icon, iconButton, labelled, scrollWithin, select } from "../dom.ts";
import { breakpointLines, showLineCounts, showPlace } from "../editor/marks.ts";
import { runner, Stopped } from "../engine/client.ts";
import type { Chunk, Job, Snapshot } from "../engine/protocol.ts";
import type { RunButtons } from "../views/controls.ts";
import type { OutputPane } from "../views/output-pane.ts";
import { drawState } from "./drawing.ts";
import { Timeline } from "./timeline.ts";

const stepsPerSecond = [1, 4, 15, 60, 1000];
const shortestTickMilliseconds = 33;

/** The controls that move along a timeline, and all that is shown of the moment that they are at. */
export class Debugger {
  readonly transport: HTMLElement;
  readonly state: HTMLElement;

  private timeline: Timeline | undefined;
  private language = "";
  private moment = 0;
  private frame = 0;
  private shown: Snapshot | undefined;
  /** Moves wait for each other, since each starts where the one before has ended. */
  private lastMove = Promise.resolve();
  private draggedTo: number | undefined;
  private playTimer: number | undefined;

  private readonly drawing = el("div.drawing", { tabIndex: 0, role: "group", ariaLabel: "State" });
  private readonly position = el("span.position");
  private readonly slider = el("input", { type: "range", min: "0", ariaLabel: "Timeline", oninput: () => this.drag() });
  private readonly heat = el("input", { type: "checkbox", onchange: () => this.showHeat() });
  private readonly speed = select(
    "Speed",
    stepsPerSecond.map((rate) => [String(rate), `${rate} a second`]),
  );
  private readonly playButton = iconButton("Play", "play", () => this.setPlaying(this.playTimer === undefined));

  constructor(
    private readonly editor: EditorView,
    private readonly output: OutputPane,
    private readonly buttons: RunButtons,
  ) {
    const shortcuts = new Map<string, HTMLButtonElement>();
    const control = (
      label: string,
      iconName: string,
      shortcut: string,
      move: (timeline: Timeline) => Promise<void>,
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
      control("Step over", "step-over", "Alt+F10", (timeline) => this.searchOn(timeline, this.shown?.depth ?? 0)),
      control("Continue", "continue", "F7", (timeline) => this.searchOn(timeline, 0)),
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
    this.state = el(
      "section.card.state",
      { hidden: true },
      el("div.bar", {}, el("h2", {}, "State"), el("span.legend", {}, "just changed")),
      this.drawing,
    );

    buttons.stop.addEventListener("click", () => this.setPlaying(false));
    document.addEventListener("keydown", (event) => {
      const button = shortcuts.get(`${event.altKey ? "Alt+" : ""}${event.shiftKey ? "Shift+" : ""}${event.key}`);
      if (!button || !this.isOpen) return;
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
    this.language = job.program.language;
    this.moment = 0;
    this.shown = this.draggedTo = undefined;
    this.transport.hidden = this.state.hidden = false;
    this.drawing.replaceChildren();
    this.position.textContent = "";
    this.output.clear();
    void this.move(async (timeline) => {
      await this.record(timeline);
      const search = { from: 0, to: timeline.lastMoment, wantsLast: false, lines: this.breakpoints, depth: 0 };
      await this.goTo(timeline, (await timeline.search(search)) ?? 0);
    });
  }

  close(): void {
    if (!this.isOpen) return;
    this.setPlaying(false);
    this.timeline = undefined;
    runner.stop();
    this.transport.hidden = this.state.hidden = true;
    this.output.clear();
    showPlace(this.editor, null);
    this.showHeat();
  }

  private get breakpoints(): number[] {
    return breakpointLines(this.editor.state);
  }

  private move(action: (timeline: Timeline) => Promise<void>): Promise<void> {
    const { timeline } = this;
    this.lastMove = this.lastMove.then(async () => {
      if (!timeline || timeline !== this.timeline) return;
      try {
        await this.buttons.during(action(timeline));
      } catch (failure) {
        if (timeline !== this.timeline) return;
        this.setPlaying(false);
        this.slider.valueAsNumber = this.moment;
        if (failure instanceof Stopped) this.output.status.set("Stopped");
        else this.output.showFailure(failure);
      }
    });
    return this.lastMove;
  }

  private async record(timeline: Timeline): Promise<void> {
    this.output.status.set("Recording…", "busy");
    const chunks: Chunk[] = [];
    await timeline.record({ onOutput: (more) => chunks.push(...more) });
    this.output.clear();
    this.output.add(chunks);
    this.slider.max = String(timeline.lastMoment);
    this.showHeat();
  }

  private async goTo(timeline: Timeline, wanted: number, frame = 0): Promise<void> {
    while (!timeline.recording || (wanted > timeline.lastMoment && timeline.canGrow)) await this.record(timeline);
    const moment = Math.max(0, Math.min(wanted, timeline.lastMoment));
    const snapshots = await timeline.lookBackFrom(moment, frame);
    if (timeline !== this.timeline) return;
    this.moment = moment;
    this.frame = frame;
    this.show(timeline, snapshots);
  }

  /** Goes on to a breakpoint, or to a step no deeper than `depth`. Stop leaves it as far as it had come. */
  private async searchOn(timeline: Timeline, depth: number): Promise<void> {
    for (;;) {
      const search = {
        from: this.moment + 1,
        to: timeline.lastMoment,
        wantsLast: false,
        lines: this.breakpoints,
        depth,
      };
      const found = await timeline.search(search);
      await this.goTo(timeline, found ?? timeline.lastMoment);
      if (found !== null || !timeline.canGrow || timeline !== this.timeline) return;
      await this.record(timeline);
    }
  }

  private async searchBack(timeline: Timeline): Promise<void> {
    const search = { from: 0, to: this.moment - 1, wantsLast: true, lines: this.breakpoints, depth: 0 };
    await this.goTo(timeline, (await timeline.search(search)) ?? 0);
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
      const search = {
        from: this.moment + 1,
        to: this.moment + steps,
        wantsLast: false,
        lines: this.breakpoints,
        depth: 0,
      };
      const breakpoint = await timeline.search(search);
      await this.goTo(timeline, breakpoint ?? search.to);
      if (this.playTimer !== timer) return;
      if (breakpoint !== null || (this.moment === timeline.lastMoment && !timeline.canGrow)) this.setPlaying(false);
      else this.scheduleTick((1000 * steps) / rate);
    };
    const timer = window.setTimeout(() => void this.move(tick), delay);
    this.playTimer = timer;
  }

  private showHeat(): void {
    showLineCounts(this.editor, (this.heat.checked ? this.timeline?.recording?.lineCounts : undefined) ?? []);
  }

  private show(timeline: Timeline, [snapshot, ...earlier]: Snapshot[]): void {
    const { recording, lastMoment, canGrow } = timeline;
    if (!snapshot || !recording) return;
    this.shown = snapshot;
    const ending = this.moment === lastMoment && !canGrow ? recording.ending : undefined;

    const text = `Step ${this.moment.toLocaleString("en")} of ${lastMoment.toLocaleString("en")}${canGrow ? "+" : ""}`;
    this.position.textContent = this.slider.ariaValueText = text;
    if (this.draggedTo === undefined) this.slider.valueAsNumber = this.moment;
    showPlace(this.editor, snapshot.place, ending?.kind === "failed" ? "failure" : "step");

    const hadFocus = this.drawing.contains(document.activeElement) && document.activeElement !== this.drawing;
    const chooseFrame = (frame: number) => void this.move(() => this.goTo(timeline, this.moment, frame));
    this.drawing.replaceChildren(
      ...drawState({ snapshot, earlier, language: this.language, frame: this.frame, chooseFrame }),
    );
    const change = this.drawing.querySelector(".changed");
    if (change) scrollWithin(this.drawing, change.getBoundingClientRect());
    if (hadFocus) this.drawing.querySelector<HTMLElement>("[aria-pressed=true]")?.focus();

    this.output.showUpTo(snapshot.written);
    if (!ending) {
      this.output.status.set("Paused");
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
