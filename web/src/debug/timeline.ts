import { type Listener, runner } from "../engine/client.ts";
import type { Job, MoreInput } from "../engine/protocol.ts";
import type { Found, Recording, Search, Snapshot, View } from "./protocol.ts";

// A run may be endless, so it is recorded this far at first, and further when the user goes past the end.
const firstSteps = 250_000;
const growth = 4;
// Each replay brings the moments on both sides of the one that is wanted, so most steps need none. It brings
// fewer where large values or slow watches would make them take longer than this.
const maxNeighbours = 60;
const snapshotMilliseconds = 150;

/** A run that can be looked at in any order. The engine only goes forwards: each question replays from the start. */
export class Timeline {
  recording: Recording | undefined;
  private horizon = firstSteps;
  private neighbours = 15;
  private cache: { from: number; view?: View; snapshots: Snapshot[] } = { from: 0, snapshots: [] };

  constructor(private job: Job) {}

  get lastMoment(): number {
    return this.recording?.lastMoment ?? 0;
  }

  get canGrow(): boolean {
    return this.recording?.ending.kind === "paused";
  }

  async record(listener: Listener): Promise<void> {
    const to = this.canGrow ? this.horizon * growth : this.horizon;
    this.recording = await runner.call("record", { ...this.job, to }, listener);
    this.horizon = to;
    this.cache.snapshots = [];
  }

  /** The run must then be recorded again. */
  give({ text, isLast }: MoreInput): void {
    this.job = { ...this.job, input: this.job.input + text, waits: !isLast };
  }

  /** The snapshot at a moment, then those of some moments before it, the latest first. */
  async lookBackFrom(moment: number, view: View): Promise<Snapshot[]> {
    let { cache } = this;
    const isCached =
      cache.view === view && cache.from <= Math.max(0, moment - 1) && moment < cache.from + cache.snapshots.length;
    if (!isCached) {
      const hasNewWatch = view.watches.some((watch) => !cache.view?.watches.includes(watch));
      const neighbours = hasNewWatch ? 1 : this.neighbours;
      const from = Math.max(0, moment - neighbours);
      const to = Math.min(this.lastMoment, moment + neighbours);
      const { snapshots, milliseconds } = await runner.call("snapshots", { ...this.job, from, to, view });
      const affordable = Math.floor((snapshots.length * snapshotMilliseconds) / (2 * milliseconds + 1));
      this.neighbours = Math.max(1, Math.min(affordable, maxNeighbours));
      this.cache = cache = { from, view, snapshots };
    }
    return cache.snapshots.slice(0, moment - cache.from + 1).reverse();
  }

  async search(search: Search): Promise<Found> {
    const { command, from, to, breakpoints } = search;
    const hasNoWay = command === "reverse-continue" ? from === 0 : command !== "run" && from >= to;
    if (hasNoWay || (breakpoints.length === 0 && command !== "next")) return { moment: null, refused: [] };
    return runner.call("search", { ...this.job, ...search });
  }
}
