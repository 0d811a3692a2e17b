import pMap from "p-map";
import type { Shop } from "#shop";
import { PARALLEL } from "#table";
import { fieldError, fold, type Instant, Problem } from "#values";
import type { Journal } from "../books/journal.ts";
import { orderRevisions, orderToChange } from "../orders/records.ts";
import type { Movement, MovementOf } from "../rules/movement.ts";
import { acknowledge, type Booking, sharesOf } from "../rules/orders/acknowledge.ts";
import { movementsBetween, withCertainBindings } from "../rules/orders/difference.ts";
import { confirm, hasLapsed } from "../rules/orders/hold.ts";
import type { Order } from "../rules/orders/order.ts";
import { asItStood, settle } from "../rules/orders/settle.ts";

/** The orders that a count names. One that does not exist is refused. */
export async function namedOrders(shop: Shop, journal: Journal, ids: readonly string[]): Promise<Order[]> {
  const load = (id: string): Promise<Order | never[]> =>
    orderToChange(shop, id).catch((error: unknown) => {
      if (!(error instanceof Problem && error.code === "not_found")) throw error;
      journal.refuse("invalid", fieldError(["settles", ids.indexOf(id)], `There is no order "${id}"`));
      return [];
    });
  return (await pMap(new Set(ids), load, PARALLEL)).flat();
}

/**
 * Binds the units of `orders` that `counts` already lack to the counted levels. Gives the movements that settle them,
 * which must follow the counts: a large operation would otherwise offer those units for a moment.
 */
export function bindToCounts(
  journal: Journal,
  orders: readonly Order[],
  { counts, asOf = Infinity }: { counts: readonly MovementOf<"count">[]; asOf?: Instant },
): Movement[] {
  const { policy, stamp } = journal;
  const countsBySku = Map.groupBy(counts, ({ sku }) => fold(sku));
  return orders.flatMap((before) => {
    if (hasLapsed(before, stamp.at)) return [];
    const locations = policy.network.get("stock", before.stock)?.locations ?? [];
    const booking: Booking = {
      bookersOf: (sku) =>
        (countsBySku.get(fold(sku)) ?? [])
          .filter(({ location }) => locations.includes(location))
          .sort((a, b) => locations.indexOf(a.location) - locations.indexOf(b.location))
          .map(({ location, quantity }) => ({ location, counted: quantity })),
      bookOf: (sku) => journal.book(sku),
      policy,
      now: stamp.at,
    };
    const known = asItStood(before, asOf);
    const acknowledged = acknowledge(before, sharesOf(known, booking), booking);
    const { order, movements } = settle(acknowledged.order, known, booking);
    if (movements.length === 0) return [];
    const binding = [...movementsBetween(before, order), ...acknowledged.movements];
    for (const movement of withCertainBindings(binding, policy.network)) journal.force(movement);
    const revised: Order = {
      ...confirm(order, stamp.at),
      revision: before.revision + 1,
      change: { ...stamp, type: "settled" },
    };
    journal.records.push(orderRevisions.item(revised));
    return movements;
  });
}
