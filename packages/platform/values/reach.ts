import { sameName } from "./names.ts";
import { Problem } from "./problem.ts";

export const REACH_KINDS = ["locations", "channels"] as const;

export type ReachKind = (typeof REACH_KINDS)[number];

/** The locations and channels that someone is limited to. With neither list, the whole shop is within reach. */
export type Reach = { [Kind in ReachKind]?: readonly string[] };

export function isLimited({ locations, channels }: Reach): boolean {
  return locations !== undefined || channels !== undefined;
}

/** Only the limits of `holder`, to store with what it makes. Undefined if it has none. */
export function reachOf(holder: Reach): Reach | undefined {
  return isLimited(holder) ? { locations: holder.locations, channels: holder.channels } : undefined;
}

export function isAmong(codes: readonly string[] | undefined, code: string | undefined): boolean {
  return code !== undefined && (codes ?? []).some((one) => sameName(one, code));
}

/** A kind of limit also opens routes, so `inner` may neither drop one nor add one. */
export function isWithin(inner: Reach, outer: Reach): boolean {
  if (!isLimited(outer)) return true;
  return REACH_KINDS.every((kind) => inner[kind]?.every((code) => isAmong(outer[kind], code)) ?? !outer[kind]);
}

export function outOfReach(what: string): Problem {
  return new Problem("forbidden", `${what} is outside the locations and channels that your token is limited to.`);
}
