// What the tests need in any browser.

import assert from "node:assert/strict";
import { setTimeout as delay } from "node:timers/promises";
import { deflateSync } from "node:zlib";

// Only a guard against hanging: no test asserts a speed.
export const patienceMilliseconds = Number(process.env.PATIENCE ?? 60) * 1000;

/** Written apart from the page's own encoder, from the format in docs/playground.md. */
export function linkTo(work: unknown, version = 1): string {
  return `v${version}:${deflateSync(typeof work === "string" ? work : JSON.stringify(work)).toString("base64url")}`;
}

export function programLink(language: string, source: string, rest: object = {}): string {
  return linkTo({ programs: [{ language, source }], ...rest });
}

/** Tries until the value is as expected, or matches it. */
export async function eventually(actual: () => Promise<unknown>, expected: unknown): Promise<void> {
  for (const end = Date.now() + patienceMilliseconds; ; await delay(25)) {
    const value = await actual();
    try {
      if (expected instanceof RegExp) assert.match(String(value), expected);
      else assert.deepEqual(value, expected);
      return;
    } catch (failure) {
      if (Date.now() > end) throw failure;
    }
  }
}
