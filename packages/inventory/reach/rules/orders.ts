import { type Network, reaches } from "#inventory/network/rules";
import { lineStates, type Order } from "#inventory/orders/rules";
import { digest, isAmong } from "#platform/values";

/** What a location may do to an order that it only helps to fill. */
const FLOOR_WORK: Order["change"]["type"][] = [
  "acknowledged",
  "fulfillment_updated",
  "rejected",
  "shipped",
  "returned",
];

type Sold = Pick<Order, "stock" | "channel">;

/** Whether all of the order is the caller's: it came through its channel, or only its locations can fill it. */
export function owns(network: Network, { stock, channel }: Sold): boolean {
  const { channels } = network.reach;
  return channels ? isAmong(channels, channel) : reaches(network, "stock", stock);
}

/** A location also sees the orders that it has a part in, and those that it may yet be asked to fill. */
export function seesOrder(network: Network, order: Sold, at: readonly string[], isUnrouted: boolean): boolean {
  const { locations = [], channels } = network.reach;
  if (channels || owns(network, order)) return owns(network, order);
  const couldFill = isUnrouted && locations.some((code) => network.stocksServedBy(code).includes(order.stock));
  return couldFill || at.some((code) => isAmong(locations, code));
}

export function seesWholeOrder(network: Network, order: Order): boolean {
  const { fulfillments, pickupLocation } = order;
  const at = [...fulfillments.map(({ location }) => location), ...(pickupLocation ? [pickupLocation] : [])];
  return seesOrder(network, order, at, !pickupLocation && lineStates(order).some(({ unrouted }) => unrouted > 0));
}

export function mayChangeOrder(network: Network, after: Order, before: Order | undefined): boolean {
  const { type } = after.change;
  // A count covers the orders that its figure lacks, whoever's they are. Its levels are what must be within reach.
  if (type === "settled") return true;
  if (!owns(network, after) && !(before && seesWholeOrder(network, before) && FLOOR_WORK.includes(type))) return false;
  const { locations } = network.reach;
  if (!locations) return true;
  const partsOf = (order: Order | undefined, areOwn: boolean): string =>
    digest(order?.fulfillments.filter(({ location }) => isAmong(locations, location) === areOwn) ?? []);
  // What a location rejects of its own is routed to the others.
  if (type === "rejected") return partsOf(before, true) !== partsOf(after, true);
  return partsOf(before, false) === partsOf(after, false);
}
