// The saved work. Each piece has a key of its own in the browser's storage, so that tabs do not overwrite each other.

import { languageNames } from "../catalogue.ts";
import { maxTitleLength, readWork, versionOf, type Work } from "./work.ts";

const prefix = "esokit:v1:";

export interface Saved {
  key: string;
  time: number;
  work: Work;
}

export function loadSaved(key: string): Saved | undefined {
  try {
    const { time, work, work2 } = JSON.parse(localStorage.getItem(key) ?? "") as Record<string, unknown>;
    return { key, time: Number(time), work: readWork(work2 ?? work, work2 ? 2 : 1, languageNames) };
  } catch {
    return undefined; // What this release cannot read is left where it is.
  }
}

/** The newest first. */
export function allSaved(): Saved[] {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(prefix));
    return keys.flatMap((key) => loadSaved(key) ?? []).sort((left, right) => right.time - left.time);
  } catch {
    return [];
  }
}

function store(saved: Saved): Saved {
  const { key, time, work } = saved;
  // A page of an earlier release finds no `work` in an entry of version 2, so it neither opens nor replaces it.
  localStorage.setItem(key, JSON.stringify(versionOf(work) === 1 ? { time, work } : { time, work2: work }));
  return saved;
}

/** Replaces `earlier`, unless another tab has changed it since: then both are kept. Throws if storage is refused. */
export function save(work: Work, earlier: Saved | undefined): Saved {
  const time = Date.now();
  const isOurs = earlier !== undefined && loadSaved(earlier.key)?.time === earlier.time;
  const key = isOurs ? earlier.key : `${prefix}${time.toString(36)}-${Math.random().toString(36).slice(2, 8)}`;
  return store({ key, time, work });
}

/** The time stays, so that a tab which has the entry open still takes it for its own. Throws if storage is refused. */
export function rename({ key }: Saved, title: string): void {
  const saved = loadSaved(key);
  if (saved) store({ ...saved, work: { ...saved.work, title: title.trim().slice(0, maxTitleLength) } });
}

export function discard(saved: Saved): void {
  localStorage.removeItem(saved.key);
}

/** A small setting, which the page can do without if the browser keeps nothing. */
export function preference(storage: "localStorage" | "sessionStorage", name: string) {
  const key = `esokit:${name}`;
  return {
    get(): string | null {
      try {
        return window[storage].getItem(key);
      } catch {
        return null;
      }
    },
    set(value: string): void {
      try {
        window[storage].setItem(key, value);
      } catch {
        // The setting then lasts until the page is left.
      }
    },
  };
}
