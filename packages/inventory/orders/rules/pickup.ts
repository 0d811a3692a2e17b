import { type Network, type StockId, shippingLocation } from "#inventory/network/rules";
import { invalid, type Line } from "#platform/values";
import { newlyUnplaced } from "./difference.ts";
import { type Delivery, isPickup } from "./fulfillment.ts";
import type { Order } from "./order.ts";
import { withDelivery } from "./route.ts";

/** How goods are to reach the buyer, as a request says it. */
export interface Directions extends Delivery {
  pickupLocation?: string;
}

export function redirects({ shipping, pickupLocation }: Directions): boolean {
  return shipping !== undefined || pickupLocation !== undefined;
}

/** The order with new directions. A store makes it a pickup, and shipping of another type ends that. */
export function directed(order: Order, directions: Directions, network: Network): Order {
  const { recipient, destination, pickupLocation: named } = directions;
  if (!redirects(directions)) return withDelivery(order, { recipient, destination });
  const shipping = named === undefined ? directions.shipping : { type: "pickup" as const, ...directions.shipping };
  if (named !== undefined && !isPickup({ shipping }))
    throw invalid(["shipping", "type"], "Must be pickup, to go with pickupLocation");
  const store = named === undefined ? order.pickupLocation : storeOf(network, order.stock, named);
  const lines = order.lines.map(({ awaitsDecision, ...line }) => line);
  const pickupLocation = isPickup({ shipping }) ? store : undefined;
  return withDelivery({ ...order, lines, pickupLocation }, { recipient, destination, shipping });
}

function storeOf(network: Network, stock: StockId, name: string): string {
  const code = shippingLocation(network, stock, name, ["pickupLocation"]);
  if (!network.get("pickupPoint", code)?.enabled) throw invalid(["pickupLocation"], `${code} is no pickup point`);
  return code;
}

/** The units of a pickup that a command has left without a location, although they wait for no goods. */
export function leftOffStore(stored: Order | undefined, edited: Order): Line[] {
  return edited.pickupLocation === undefined ? [] : newlyUnplaced(stored, edited);
}
