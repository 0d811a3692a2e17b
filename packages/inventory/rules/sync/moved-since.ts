import { type Instant, type Quantity, sum } from "#values";
import type { AdjustmentEntry } from "../ledger.ts";
import { type Order, partsOf, stateOf } from "../orders/order.ts";
import { addedSince } from "../orders/raises.ts";

/**
 * What one level's `entries` add to a figure that was true at `asOf`. Left out are earlier counts, which it replaces,
 * and the shipping of units that it already lacks: those acknowledged by then, and those of the orders that it names.
 */
export function movedSince(entries: readonly AdjustmentEntry[], asOf: Instant, named: readonly Order[]): Quantity {
  const moves = entries.filter((entry) => entry.at > asOf && entry.asOf === undefined);
  const bySale = Map.groupBy(moves, ({ type, orderId }) => named.find(({ id }) => type === "sell" && id === orderId));
  return sum(bySale, ([order, own]) => {
    const moved = sum(own, (entry) => movedBy(entry, asOf));
    return order ? Math.max(moved, -shippedOfAdded(order, own[0]?.sku ?? "", asOf)) : moved;
  });
}

function movedBy({ type, quantity, acknowledged = [] }: AdjustmentEntry, asOf: Instant): Quantity {
  // A repair stands in for lost entries, which may be older than the figure. So it never adds to it.
  if (type === "repair") return Math.min(0, quantity);
  return quantity + sum(acknowledged, (units) => (units.at <= asOf ? units.quantity : 0));
}

/** The units that joined the order after `asOf` are its last to ship. */
function shippedOfAdded(order: Order, sku: string, asOf: Instant): Quantity {
  const line = order.lines.find((one) => one.sku === sku && addedSince(one, asOf) > 0);
  return line ? Math.max(0, addedSince(line, asOf) - stateOf(line, partsOf(order).get(sku)).open) : 0;
}
