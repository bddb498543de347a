// What the last step changed, found by comparing a snapshot with earlier ones.

import type { Snapshot, Value, Whole } from "./protocol.ts";

/** Something as it was at each moment that it is compared with: undefined if it was not there. */
export type Past<Thing> = (Thing | undefined)[];

export function differs<Thing>(now: Thing, past: Past<Thing>, aspect: (thing: Thing) => unknown): boolean {
  return past.length > 0 && past.every((before) => before === undefined || aspect(before) !== aspect(now));
}

export function hasChanged(value: Value, past: Past<Value>): boolean {
  return differs(value, past, ({ digest, page }) => `${digest} ${page?.digests.join()}`) || hasChangedPart(value, past);
}

function hasChangedPart(value: Value, past: Past<Value>): boolean {
  const parts = value.page?.parts ?? [];
  return parts.some((part, index) => hasChanged(part, pastOfPart(value, past, index)));
}

/**
 * The moments to compare a scope's variables with. A return brings the caller's variables back into view, which is no
 * change: they must also differ from when the caller last ran.
 */
export function momentsFor(scope: Whole, snapshot: Snapshot, earlier: Snapshot[]): Snapshot[] {
  const [last] = earlier;
  const lastInFrame = earlier.find(({ depth }) => depth <= Math.max(1, snapshot.depth));
  if (!last) return [];
  if (lastInFrame) return [last, lastInFrame];
  return snapshot.frame > 0 || scope === snapshot.scopes.at(-1) ? [last] : [];
}

/** A call may give a variable's scope another title, so the name alone is the second choice. */
export function pastOfVariable(scope: Whole, { name }: Value, moments: Snapshot[]): Past<Value> {
  const named = (candidate: Whole | undefined) => candidate?.page?.parts.find((variable) => variable.name === name);
  return moments.map(
    ({ scopes }) => named(scopes.find(({ key }) => key === scope.key)) ?? scopes.map(named).find(Boolean),
  );
}

/** Of the part at this place on the page. One that was there but out of view is taken to have been as it is now. */
export function pastOfPart({ page }: Whole, past: Past<Whole>, place: number): Past<Value> {
  const part = page?.parts[place];
  if (!page || !part) return [];
  const index = page.first + place;
  return past.map((before) => {
    if (!before?.page) return undefined;
    const { first, parts } = before.page;
    const same = parts.find(({ name, key }) => (part.name ? name === part.name : key === part.key));
    const wasOutOfView = index < before.count && (index < first || index >= first + parts.length);
    return same ?? (wasOutOfView ? part : undefined);
  });
}

/** The first part of the first page that has changed, unless a change is on the page shown. */
export function changeElsewhere(whole: Whole, [before]: Past<Whole>): number | undefined {
  const { page, count } = whole;
  const digests = before?.page?.digests;
  if (!page || !digests || count <= page.size) return undefined;
  const changed = page.digests.flatMap((digest, index) => (digest === digests[index] ? [] : index * page.size));
  const pages = count > before.count ? [count - 1 - ((count - 1) % page.size), ...changed] : changed;
  const isShown = (first: number) => first < page.first + page.parts.length && first + page.size > page.first;
  return pages.some(isShown) ? undefined : pages[0];
}
