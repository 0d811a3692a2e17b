// Units that join a line later are younger than their order: a count from before then cannot lack them.
import type { Instant, Quantity } from "#values";
import type { Movement, MovementOf } from "../movement.ts";
import type { Network } from "../network.ts";
import { ownsCounts } from "../sync/stocktake.ts";
import { unitsAt } from "./acknowledgements.ts";
import { type Order, type OrderLine, partsOf, stateOf } from "./order.ts";
import { sliceOf } from "./slice.ts";

/** What a line notes when units join it. All that have ever joined are taken to be as young as the last. */
export function raiseOf(line: OrderLine | undefined, now: Instant): Pick<OrderLine, "raisedAt" | "raisedFrom"> {
  const raisedFrom = line && line.quantity - (line.cancelled ?? 0) - addedSince(line, -Infinity);
  return { raisedAt: now, raisedFrom: raisedFrom || undefined };
}

/** How many of a line's units, shipped or open, joined it after `time`. A cancellation takes the youngest. */
export function addedSince(line: OrderLine, time: Instant): Quantity {
  const { quantity, cancelled = 0, raisedAt = -Infinity, raisedFrom = 0 } = line;
  return raisedAt > time ? Math.max(0, quantity - cancelled - raisedFrom) : 0;
}

/**
 * Where a location owns its counts, a unit's age decides whether its shipment deducts. So what leaves from there is
 * parted into the units that were placed, which go first, and those that were added.
 */
export function withDispatchesByAge(movements: Movement[], order: Order, network: Network): Movement[] {
  const raised = new Map(order.lines.filter(({ raisedFrom }) => raisedFrom).map((line) => [line.sku, line]));
  if (raised.size === 0) return movements;
  const parts = partsOf(order);
  return movements.flatMap((movement) => {
    const line = raised.get(movement.sku);
    if (!line || movement.kind !== "dispatch" || !ownsCounts(network, movement.location)) return movement;
    const own = parts.get(line.sku) ?? [];
    const stillToGo = stateOf(line, own).unrouted + unitsAt(own, movement.location, "not left");
    const added = Math.min(movement.quantity, Math.max(0, addedSince(line, -Infinity) - stillToGo));
    const placed = movement.quantity - added;
    const part = (skip: Quantity, quantity: Quantity, orderedAt: Instant): MovementOf<"dispatch"> => ({
      ...movement,
      quantity,
      orderedAt,
      acknowledged: movement.acknowledged && sliceOf(movement.acknowledged, skip, quantity),
    });
    return [part(0, placed, order.placedAt), part(placed, added, movement.orderedAt)].filter(
      ({ quantity }) => quantity > 0,
    );
  });
}
