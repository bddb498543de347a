import { type Listener, runner } from "../engine/client.ts";
import type { Job, MoreInput, Recording, Search, Snapshot } from "../engine/protocol.ts";

// A run may be endless, so it is recorded this far at first, and further when the user goes past the end.
const firstSteps = 250_000;
const growth = 4;
// Each replay brings the moments on both sides of the one that is wanted, so most steps need none.
const neighbours = 60;

/** A run that can be looked at in any order. The engine only goes forwards: each question replays from the start. */
export class Timeline {
  recording: Recording | undefined;
  private horizon = firstSteps;
  private cache = { from: 0, frame: 0, snapshots: [] as Snapshot[] };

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
  async lookBackFrom(moment: number, frame: number): Promise<Snapshot[]> {
    let { cache } = this;
    const isCached =
      cache.frame === frame && cache.from <= Math.max(0, moment - 1) && moment < cache.from + cache.snapshots.length;
    if (!isCached) {
      const from = Math.max(0, moment - neighbours);
      const to = Math.min(this.lastMoment, moment + neighbours);
      this.cache = cache = { from, frame, snapshots: await runner.call("snapshots", { ...this.job, from, to, frame }) };
    }
    return cache.snapshots.slice(0, moment - cache.from + 1).reverse();
  }

  async search(search: Search): Promise<number | null> {
    if (search.from > search.to || (search.lines.length === 0 && search.depth === 0)) return null;
    return runner.call("search", { ...this.job, ...search });
  }
}
