import type { Instant } from "#values";
import { type Movement, type Take, transfer } from "../movement.ts";
import { acknowledgedAt, fatesOf } from "./acknowledgements.ts";
import { gains } from "./difference.ts";
import { Draft, takeOut } from "./draft.ts";
import { type Line, type Order, type OrderLine, type Part, partsOf } from "./order.ts";
import { checkedRequests } from "./requests.ts";

/**
 * Cancels `lines`, or all that is open: first units that have no location, then unpacked ones, then packed ones.
 * Bound units are free again where they are, unless `moves` carry them to another `location` or write them off.
 */
export function cancel(
  order: Order,
  { lines, location, restock = true }: { lines?: readonly Line[]; location?: string; restock?: boolean },
  now: Instant,
): { order: Order; moves: Movement[] } {
  const draft = new Draft(order, now);
  const moves: Movement[] = [];
  const before = partsOf(order);
  for (const { sku, quantity } of checkedRequests(order, lines, { of: ({ open }) => open, toBe: "cancelled" })) {
    const line = draft.line(sku);
    takeOut(draft.waitingParts(sku).toReversed(), Math.max(0, quantity - draft.state(sku).unrouted));
    line.cancelled = (line.cancelled ?? 0) + quantity;
  }
  for (const line of draft.order.lines) {
    const { sku } = line;
    for (const { location: from, quantity } of freedOf(
      line,
      before.get(sku) ?? [],
      draft.parts(sku, () => true),
    )) {
      if (!restock) moves.push({ kind: "adjust", type: "decrease", sku, location: from, quantity: -quantity });
      else if (location && location !== from) moves.push(transfer({ sku, type: "move", from, to: location, quantity }));
    }
    // What a state released is now given up for good.
    if (!lines) line.released = undefined;
  }
  const { hold } = draft.order;
  if (hold?.state === "active" && draft.order.lines.every(({ quantity, cancelled = 0 }) => cancelled === quantity))
    hold.state = "cancelled";
  return { order: draft.snapshot(), moves };
}

/** The units that are on hand and free again, by location. Those that a count has settled are not. */
function freedOf({ unmanaged, acknowledged }: OrderLine, from: Part[], to: Part[]): Take[] {
  const settled = fatesOf(acknowledged, from, to).dropped.filter((units) => units.settled);
  return (unmanaged ? [] : gains(to, from))
    .map(({ location, quantity }) => ({ location, quantity: quantity - acknowledgedAt(settled, location) }))
    .filter(({ quantity }) => quantity > 0);
}
