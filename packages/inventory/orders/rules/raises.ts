// A line remembers when units were added to it, because a count from before that time cannot cover them.
import type { Instant, Quantity } from "#platform/values";
import { drawsAfterRaise } from "./draws.ts";
import type { Placed } from "./line-change.ts";
import { type OrderLine, takenBy } from "./order.ts";
import { unmanagedOf } from "./whereabouts.ts";

/**
 * A line after `more` units are added, under today's settings and not those it was placed with. Only the time of the
 * latest addition is stored, so all added units count as added then.
 */
export function raised({ line, parts }: Placed, more: OrderLine, now: Instant): OrderLine {
  const raisedFrom = takenBy(line) - addedSince(line, -Infinity);
  const both = (name: "backordered" | "onBackorder" | "dated"): Quantity | undefined =>
    (line[name] ?? 0) + (more[name] ?? 0) || undefined;
  const { unrouted, waiting } = unmanagedOf(line, parts);
  const unmanaged = line.unmanaged && more.unmanaged;
  return {
    ...line,
    quantity: line.quantity + more.quantity,
    decimal: line.decimal ?? more.decimal,
    backordered: both("backordered"),
    onBackorder: both("onBackorder"),
    dated: both("dated"),
    bookedFor: line.bookedFor ?? more.bookedFor,
    unmanaged,
    unmanagedUnits: unmanaged ? undefined : { unrouted: unrouted + (more.unmanaged ? more.quantity : 0), waiting },
    raisedAt: now,
    raisedFrom: raisedFrom || undefined,
    ...drawsAfterRaise(line, more),
  };
}

/** How many of a line's units, shipped or open, joined it after `time`. A cancellation takes the youngest. */
export function addedSince(line: OrderLine, time: Instant): Quantity {
  const { raisedAt = -Infinity, raisedFrom = 0 } = line;
  return raisedAt > time ? Math.max(0, takenBy(line) - raisedFrom) : 0;
}
