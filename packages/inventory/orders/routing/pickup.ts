import type { Shop } from "#platform/shop";
import { fieldError, refuseIfAny, toUnits } from "#platform/values";
import type { Order } from "../rules/order.ts";
import { leftOffStore } from "../rules/pickup.ts";
import { pathsBySku, type Request } from "../rules/requests.ts";
import { PRIORITY } from "./plan.ts";
import { type OrderPlanning, routedByAlgorithm, withKitsBoxed } from "./recommend.ts";

type Securing = Pick<OrderPlanning, "books" | "stored" | "order">;

/**
 * The order with those of a command's new units routed that not just any location can fill: a pickup's, and kits that
 * ship together. While they are only reserved, the one location that will do could be sold out from under them.
 */
export async function withLocationsSecured(
  shop: Shop,
  securing: Securing,
  requests?: readonly Request[],
): Promise<Order> {
  const { stored, order } = securing;
  const lines = leftOffStore(stored, order);
  const atStore =
    lines.length > 0
      ? { ...(await routedByAlgorithm(shop, { ...securing, lines, algorithm: PRIORITY })), routing: order.routing }
      : order;
  refuseUnlessAtStore(stored, atStore, requests);
  return withKitsBoxed(shop, { ...securing, order: atStore }, requests);
}

export function refuseUnlessAtStore(stored: Order | undefined, order: Order, requests?: readonly Request[]): void {
  const lacking = leftOffStore(stored, order);
  if (lacking.length === 0) return;
  const [pathOf, location] = [pathsBySku(requests, order.kits), order.pickupLocation];
  const errors = lacking.map(({ sku, quantity }) =>
    fieldError(pathOf(sku), `${sku}: ${location}, where it is picked up, is ${toUnits(quantity)} short`, {
      sku,
      location,
    }),
  );
  refuseIfAny("insufficient_stock", errors);
}
