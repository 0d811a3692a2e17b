import { type Books, loadWholeBooksToChange } from "#inventory/books";
import { loadNetwork } from "#inventory/network";
import type { Outcome } from "#platform/commands";
import type { Shop } from "#platform/shop";
import { invalid } from "#platform/values";
import { defineJobType, type JobType, success } from "#services/jobs";
import type { FulfillmentCommand } from "../fulfillments/progress.ts";
import type { Order } from "../rules/order.ts";
import { type Directions, directed, redirects } from "../rules/pickup.ts";
import {
  type Parcel,
  refuseUnlessRoutable,
  reopened,
  routedByHand,
  staysPut,
  unroutedLines,
  withoutFulfillment,
} from "../rules/route.ts";
import { changeOrder, type Edited, type OrderCommand } from "../store/change.ts";
import { ROUTING_JOB } from "../store/job-requests.ts";
import { turnsOf } from "../store/queues.ts";
import { refuseUnlessAtStore } from "./pickup.ts";
import { algorithmFor } from "./plan.ts";
import { aheadIn, inTurns, type OrderPlanning, routedByAlgorithm } from "./recommend.ts";

export interface Routing extends OrderCommand, Directions {
  algorithm?: string;
  /** Routes by hand. What they leave out has no location afterwards. */
  shipments?: Parcel[];
}

/** Routes all of an order that is not yet packed, whether or not it was routed before. */
export function routeOrder(shop: Shop, command: Routing): Promise<Outcome<Order>> {
  const { algorithm, shipments } = command;
  if (algorithm !== undefined && shipments) throw invalid(["shipments"], "Give either algorithm or shipments");
  return changeOrder(shop, "routing", command, async (stored, shop) => {
    const network = await loadNetwork(shop);
    const asked = directed(stored, command, network);
    const whole = reopened(asked);
    refuseUnlessRoutable(whole);
    if (shipments) return { type: "routed", ...routedByHand(whole, shipments, { network, now: shop.now() }) };

    const order = reopened(asked, staysPut(asked, redirects(command)));
    if (unroutedLines(order).length === 0) return { type: "routed", order: asked };
    // The locations that it had are nothing to fall back on if the buyer has chosen another store.
    const asRouted = asked.pickupLocation === stored.pickupLocation ? asked : undefined;
    const edited = await byAlgorithm(shop, { stored, order, asRouted, algorithm }, async (books) => ({
      ahead: aheadIn(await turnsOf(shop, books, stored)),
    }));
    refuseUnlessAtStore(stored, edited.order);
    return edited;
  });
}

/** Its units stay reserved for the order, with no location. */
export function deleteFulfillment(shop: Shop, command: FulfillmentCommand): Promise<Outcome<Order>> {
  return changeOrder(shop, "routing", command, (order) => ({
    type: "routed",
    order: withoutFulfillment(order, command.fulfillmentId),
  }));
}

/** `within` says how much of the order may be routed, and whom it must not pass. */
export async function byAlgorithm(
  shop: Shop,
  { algorithm: id, ...orders }: Pick<OrderPlanning, "order" | "asRouted"> & { stored: Order; algorithm?: string },
  within: (books: Books) => Promise<Pick<OrderPlanning, "lines" | "ahead">>,
): Promise<Edited> {
  const books = await loadWholeBooksToChange(shop, unroutedLines(orders.order));
  const algorithm = algorithmFor(shop, books.policy.network, { stock: orders.order.stock, id });
  const planning = { books, ...orders, algorithm, ...(await within(books)) };
  return { type: "routed", order: await routedByAlgorithm(shop, planning), books, isInTurn: true };
}

/** It routes only what has no location yet, so it never overrules someone who was quicker. */
export const routeLater: JobType<{ orderId: string; algorithm?: string }> = defineJobType({
  ...ROUTING_JOB,
  label: "Route an order that has just been placed",
  internal: true,
  async run({ orderId, algorithm }, { shop }) {
    const { result } = await changeOrder(shop, "routing", { orderId }, (order, shop) =>
      unroutedLines(order).length === 0
        ? { type: "routed", order }
        : byAlgorithm(shop, { stored: order, order, algorithm }, async (books) =>
            inTurns(order, await turnsOf(shop, books, order)),
          ),
    );
    return success(`${unroutedLines(result).length} lines are left without a location.`);
  },
});
