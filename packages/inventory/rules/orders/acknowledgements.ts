import { type Quantity, sameName, sum } from "#values";
import type { Acknowledged } from "../ledger.ts";
import type { Level } from "../level.ts";
import type { Take } from "../movement.ts";
import { isSettled } from "../sync/acknowledged.ts";
import { hasLeft } from "./fulfillment.ts";
import { type Acknowledgement, type Order, type OrderLine, type Part, partsOf } from "./order.ts";

export function unitsAt(parts: readonly Part[], location: string, have: "left" | "not left"): Quantity {
  const isMeant = ({ fulfillment }: Part): boolean =>
    fulfillment.location === location && hasLeft(fulfillment) === (have === "left");
  return sum(parts.filter(isMeant), ({ units }) => units.quantity);
}

export function acknowledgedAt(acknowledgements: readonly Acknowledgement[] = [], location: string): Quantity {
  return sum(acknowledgements, (one) => (one.location === location ? one.quantity : 0));
}

export interface Fates {
  shipped: Acknowledgement[];
  /** Cancelled, or routed elsewhere. */
  dropped: Acknowledgement[];
  kept: Acknowledgement[];
}

/** What became of a line's acknowledged units as its parts changed. They ship first, and are given up last. */
export function fatesOf(acknowledgements: readonly Acknowledgement[] = [], from: Part[], to: Part[]): Fates {
  const fates: Fates = { shipped: [], dropped: [], kept: [] };
  for (const [location, ofLocation] of Map.groupBy(acknowledgements, (one) => one.location)) {
    const room = {
      shipped: unitsAt(to, location, "left") - unitsAt(from, location, "left"),
      kept: unitsAt(to, location, "not left"),
      dropped: Infinity,
    };
    for (const one of ofLocation) {
      let rest = one.quantity;
      for (const fate of ["shipped", "kept", "dropped"] as const) {
        const quantity = Math.min(rest, room[fate]);
        if (quantity > 0) fates[fate].push({ ...one, quantity });
        room[fate] -= quantity;
        rest -= quantity;
      }
    }
  }
  return fates;
}

/** For a movement at `location`. */
export function unitsOf(acknowledgements: readonly Acknowledgement[], at: string): { acknowledged?: Acknowledged[] } {
  const acknowledged = acknowledgements.flatMap(({ location, ...units }) => (location === at ? units : []));
  return acknowledged.length > 0 ? { acknowledged } : {};
}

/** `after`, without the acknowledgements of units that are no longer waiting at their location. */
export function withAcknowledgementsKept(before: Order, after: Order): Order {
  if (!after.lines.some((line) => line.acknowledged)) return after;
  const [from, to] = [partsOf(before), partsOf(after)];
  const lines = after.lines.map((line) => {
    const { kept } = fatesOf(line.acknowledged, from.get(line.sku) ?? [], to.get(line.sku) ?? []);
    return { ...line, acknowledged: kept.length > 0 ? kept : undefined };
  });
  return { ...after, lines };
}

/** The line with those acknowledgements marked that the counts of `levels`, which are its SKU's, have settled. */
export function withSettlements(line: OrderLine, levels: readonly Level[]): OrderLine {
  const isTakenIn = (one: Acknowledgement): boolean =>
    levels.some((level) => sameName(level.location, one.location) && isSettled(level, one));
  if (!line.acknowledged) return line;
  return { ...line, acknowledged: line.acknowledged.map((one) => (isTakenIn(one) ? { ...one, settled: true } : one)) };
}

/** What a line has bound at each location: the units that wait there, less those that a count has settled. */
export function boundBy(line: OrderLine, parts: readonly Part[], levels: readonly Level[]): Take[] {
  const settled = withSettlements(line, levels).acknowledged?.filter((one) => one.settled);
  return [...new Set(parts.map(({ fulfillment }) => fulfillment.location))]
    .map((location) => ({
      location,
      quantity: unitsAt(parts, location, "not left") - acknowledgedAt(settled, location),
    }))
    .filter(({ quantity }) => quantity !== 0);
}
