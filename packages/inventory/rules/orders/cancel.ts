import type { Instant } from "#values";
import { type Movement, transfer } from "../movement.ts";
import { Draft, takeOut } from "./draft.ts";
import type { Line, Order } from "./order.ts";
import { checkedRequests } from "./requests.ts";

/**
 * Cancels `lines`, or all that is open: first units that have no location, then unpacked ones, then packed ones.
 * Bound units are free again where they are, unless `moves` carry them to another `location`.
 */
export function cancel(
  order: Order,
  { lines, location }: { lines?: readonly Line[]; location?: string },
  now: Instant,
): { order: Order; moves: Movement[] } {
  const draft = new Draft(order, now);
  const moves: Movement[] = [];
  for (const { sku, quantity } of checkedRequests(order, lines, { of: ({ open }) => open, toBe: "cancelled" })) {
    const line = draft.line(sku);
    const unbound = takeOut(draft.waitingParts(sku).toReversed(), Math.max(0, quantity - draft.state(sku).unrouted));
    line.cancelled = (line.cancelled ?? 0) + quantity;
    if (location === undefined || line.unmanaged) continue;
    for (const part of unbound.filter(({ from }) => from.location !== location)) {
      moves.push(...transfer({ sku, type: "move", from: part.from.location, to: location, quantity: part.quantity }));
    }
  }
  const { hold } = draft.order;
  if (hold?.state === "active" && draft.order.lines.every((line) => line.cancelled === line.quantity))
    hold.state = "cancelled";
  return { order: draft.snapshot(), moves };
}
