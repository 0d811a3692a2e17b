import * as z from "zod";

/** Milliseconds since 1970. */
export type Instant = number;

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** Sorts as text in the order of time. */
export function toIso(at: Instant): string {
  return new Date(at).toISOString();
}

/** ISO 8601 outside, an `Instant` inside. */
export const instant = z.codec(z.iso.datetime({ offset: true }), z.number(), { decode: Date.parse, encode: toIso });
