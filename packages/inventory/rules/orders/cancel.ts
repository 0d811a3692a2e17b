import type { Instant } from "#values";
import { type Movement, transfer } from "../movement.ts";
import { Draft, takeOut } from "./draft.ts";
import type { Line, Order } from "./order.ts";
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
  for (const { sku, quantity } of checkedRequests(order, lines, { of: ({ open }) => open, toBe: "cancelled" })) {
    const line = draft.line(sku);
    const unbound = takeOut(draft.waitingParts(sku).toReversed(), Math.max(0, quantity - draft.state(sku).unrouted));
    line.cancelled = (line.cancelled ?? 0) + quantity;
    for (const { from, quantity } of line.unmanaged ? [] : unbound) {
      if (!restock) moves.push({ kind: "adjust", type: "decrease", sku, location: from.location, quantity: -quantity });
      else if (location && location !== from.location) {
        moves.push(transfer({ sku, type: "move", from: from.location, to: location, quantity }));
      }
    }
  }
  const { hold } = draft.order;
  if (hold?.state === "active" && draft.order.lines.every((line) => line.cancelled === line.quantity))
    hold.state = "cancelled";
  return { order: draft.snapshot(), moves };
}
