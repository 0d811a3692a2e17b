import type { Instant } from "#values";
import type { Movement } from "../movement.ts";
import type { Booking } from "./acknowledge.ts";
import { cancel } from "./cancel.ts";
import { type Acknowledgement, type Order, openLines } from "./order.ts";
import { addedSince } from "./raises.ts";
import { sliceOf } from "./slice.ts";

/** The order without the open units that joined it after `asOf`: the most that a count of that time can lack. */
export function asItStood(order: Order, asOf: Instant): Order {
  const lines = openLines(order)
    .map((line) => ({ sku: line.sku, quantity: Math.min(line.open, addedSince(line, asOf)) }))
    .filter(({ quantity }) => quantity > 0);
  return lines.length > 0 ? cancel(order, { lines }, asOf).order : order;
}

/** Settles what the order has acknowledged at the bookers' locations, oldest first, as far as it is open in `known`. */
export function settle(
  order: Order,
  known: Order,
  { bookersOf }: Pick<Booking, "bookersOf">,
): { order: Order; movements: Movement[] } {
  const openBySku = new Map(openLines(known).map(({ sku, open }) => [sku, open]));
  const movements: Movement[] = [];
  const lines = order.lines.map((line) => {
    const { sku, acknowledged } = line;
    if (!acknowledged) return line;
    const open = openBySku.get(sku) ?? 0;
    const lacked = sliceOf(acknowledged, 0, open).map((one): Acknowledgement => {
      if (one.settled || !bookersOf(sku).some(({ location }) => location === one.location)) return one;
      movements.push({ kind: "settle", sku, ...one });
      return { ...one, settled: true };
    });
    return { ...line, acknowledged: [...lacked, ...sliceOf(acknowledged, open, Infinity)] };
  });
  return { order: { ...order, lines }, movements };
}
