import { type Bound, sliceOf, type Take } from "#inventory/books/rules";
import { ascending, type Quantity, sum } from "#platform/values";
import { splitAcknowledged, unitsOf } from "./acknowledgements.ts";
import { type OrderLine, type Part, stateOf, takenBy, type Whereabouts } from "./order.ts";
import { awaitedOf, less, takesOf, unmanagedOf, unplacedOf } from "./whereabouts.ts";

/** A line with its parts, in one revision of an order. */
export interface Placed {
  line: OrderLine;
  parts: readonly Part[];
}

/** What became of a line's managed units between two revisions. */
export interface LineChange {
  /** With its backordered, dated, unmanaged and acknowledged units brought up to date. */
  line: OrderLine;
  /** How many were added, or below zero given up, and how many of those are backordered or dated. */ raised: Quantity;
  awaited: Quantity;
  /** Routed to a location, and how many of all those were backordered or dated until now. */ arrived: Take[];
  arrivedAwaited: Quantity;
  /** Taken away from a location, and sent off from one. */
  freed: Bound[];
  shipped: Bound[];
}

function total(takes: readonly Take[]): Quantity {
  return sum(takes, ({ quantity }) => quantity);
}

/**
 * Other rules move a line's units without saying which kind they are, and this decides it for all of them. Firm units
 * are routed and shipped first, then backordered or dated ones, then unmanaged ones. They are given up in the opposite order:
 * cancelling 1 from a line of 2 firm units and 1 backordered cancels the backordered one.
 */
export function changeOfLine(before: Placed, after: Placed): LineChange {
  const [from, to] = [takesOf(before.parts), takesOf(after.parts)];
  const all = {
    raised: takenBy(after.line) - takenBy(before.line),
    arrived: less(to, from),
    freed: less(from, to),
    shipped: less(takesOf(after.parts, "left"), takesOf(before.parts, "left")),
  };
  const unmanaged = changeOfUnmanaged(before, after, all);
  const raised = all.raised - unmanaged.raised;

  const was = awaitedOf(before.line);
  const awaited = raised > 0 ? Math.max(0, Math.min(raised, awaitedOf(after.line) - was)) : Math.min(was, -raised);
  const waiting = was + Math.sign(raised) * awaited;
  const left = Math.min(waiting, stateOf(after.line, after.parts).unrouted - unmanaged.left.unrouted);

  const { shipped, dropped } = splitAcknowledged(before.line.acknowledged, before.parts, after.parts);
  const { kept } = splitAcknowledged(after.line.acknowledged, before.parts, after.parts);
  const hasUnmanaged = unmanaged.left.unrouted + total(unmanaged.left.waiting) > 0;
  return {
    line: {
      ...withAwaited(after.line, left),
      unmanagedUnits: hasUnmanaged ? unmanaged.left : undefined,
      acknowledged: kept.length > 0 ? kept : undefined,
    },
    raised,
    awaited,
    arrived: less(all.arrived, unmanaged.arrived),
    arrivedAwaited: waiting - left,
    freed: less(all.freed, unmanaged.freed).map((take) => ({ ...take, ...unitsOf(dropped, take.location) })),
    shipped: less(all.shipped, unmanaged.shipped).map((take) => ({ ...take, ...unitsOf(shipped, take.location) })),
  };
}

function withAwaited(line: OrderLine, awaited: Quantity): OrderLine {
  const { onBackorder, dated, bookedFor, expectedAt, unsupplied, ...rest } = line;
  if (awaited === 0) return rest;
  if (bookedFor === undefined) return { ...line, onBackorder: awaited };
  const stillUnsupplied = Math.min(awaited, unsupplied ?? 0) || undefined;
  return { ...line, dated: awaited, unsupplied: stillUnsupplied };
}

/** Of the units that have no location, the rejected ones are the first to get one, and the first to be given up. */
export function withRejectedLeft(before: Placed, { line, parts }: Placed): OrderLine {
  const { rejected = 0, awaitsDecision, ...rest } = line;
  if (rejected === 0) return line;
  const left = rejected - Math.max(0, unplacedOf(before.line, before.parts) - unplacedOf(line, parts));
  return left > 0 ? { ...line, rejected: left } : rest;
}

type Flow = { raised: Quantity } & Record<"arrived" | "freed" | "shipped", Take[]>;

/** The unmanaged units' part of `all`, and where they are left. */
function changeOfUnmanaged(before: Placed, after: Placed, all: Flow): Flow & { left: Whereabouts } {
  const old = unmanagedOf(before.line, before.parts);
  const added = (after.line.unmanagedUnits?.unrouted ?? 0) - old.unrouted;
  const freed = less(old.waiting, less(old.waiting, all.freed));
  const loose = old.unrouted + total(freed);
  const raised = all.raised > 0 ? Math.max(0, Math.min(all.raised, added)) : 0 - Math.min(loose, -all.raised);
  const unrouted = Math.min(loose + raised, stateOf(after.line, after.parts).unrouted);
  const arrived = sliceOf(inCodeOrder(all.arrived), 0, loose + raised - unrouted);
  const there = less([...old.waiting, ...arrived], freed);
  const shipped = less(there, takesOf(after.parts, "not left"));
  return { raised, arrived, freed, shipped, left: { unrouted, waiting: less(there, shipped) } };
}

/** Unmanaged units that are routed together with others go to the first of their locations in this order. */
export function inCodeOrder<T extends { location: string }>(takes: readonly T[]): T[] {
  return takes.toSorted((a, b) => ascending(a.location, b.location));
}
