import { asOne, type SeenCondition, shelfOf } from "#inventory/books/rules";
import type { Instant, Quantity } from "#platform/values";

/** When something was counted. A later ledger entry has a later time, or a revision that the level had not reached. */
export interface Moment {
  at: Instant;
  levelRevision: number;
}

export interface LineName {
  storageLocation?: string;
  condition: SeenCondition;
}

/** One thing that someone said of a line. They are all kept, since they may arrive in another order than they were said. */
export interface Tally extends LineName, Moment {
  action: "set" | "add" | "remove";
  quantity: Quantity;
  actor: string;
}

/** What has been counted of a SKU in one condition on one shelf, between two moments. */
export interface CountedLine extends LineName {
  quantity: Quantity;
  first: Moment;
  last: Moment;
  actor: string;
}

function nameOf(line: LineName): string {
  return `${line.condition} ${shelfOf(line)}`;
}

export function byTime(a: Moment, b: Moment): number {
  return a.at - b.at || a.levelRevision - b.levelRevision;
}

/** Figures that one request gives for the same line and moment add up, as an order's lines do. */
export function addedUpTallies(tallies: readonly Tally[]): Tally[] {
  return [...Map.groupBy(tallies, (tally) => `${tally.action} ${tally.at} ${nameOf(tally)}`).values()].map(asOne);
}

/**
 * A SKU's lines, from its tallies in the order in which they arrived. Scans of 1 at 9:00 and 9:10 and a recount of 5 at
 * 9:05 make 6, whichever came first.
 */
export function linesOf(tallies: readonly Tally[]): CountedLine[] {
  const lines = new Map<string, CountedLine>();
  for (const { action, at, levelRevision, ...tally } of tallies.toSorted((a, b) => a.at - b.at)) {
    const last = { at, levelRevision };
    const { quantity = 0, first = last } = (action === "add" && lines.get(nameOf(tally))) || {};
    if (action === "remove") lines.delete(nameOf(tally));
    else lines.set(nameOf(tally), { ...tally, quantity: quantity + tally.quantity, first, last });
  }
  return [...lines.values()].map((line) => ({ ...line, quantity: Math.max(0, line.quantity) }));
}
