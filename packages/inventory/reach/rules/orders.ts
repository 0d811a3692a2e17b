import { type Network, reaches } from "#inventory/network/rules";
import { type Fulfillment, lineStates, type Order } from "#inventory/orders/rules";
import { digest, isAmong } from "#platform/values";

/** What a location may do to an order that it only helps to fill. */
const FLOOR_WORK: readonly string[] = ["acknowledged", "fulfillment_updated", "rejected", "shipped", "returned"];

type Sold = Pick<Order, "stock" | "channel">;

/** Whether all of the order is the caller's: it came through its channel, or only its locations can fill it. */
function owns(network: Network, { stock, channel }: Sold): boolean {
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
  const at = order.fulfillments.map(({ location }) => location);
  return seesOrder(
    network,
    order,
    at,
    lineStates(order).some(({ unrouted }) => unrouted > 0),
  );
}

export function mayChangeOrder(network: Network, after: Order, before: Order | undefined): boolean {
  const { type } = after.change;
  // A count covers the orders that its figure lacks, whoever's they are. Its levels are what must be within reach.
  if (type === "settled") return true;
  if (!owns(network, after) && !(before && seesWholeOrder(network, before) && FLOOR_WORK.includes(type))) return false;
  const { locations } = network.reach;
  if (!locations) return true;
  const elsewhere = (order?: Order): Fulfillment[] =>
    order?.fulfillments.filter(({ location }) => !isAmong(locations, location)) ?? [];
  const [old, next] = [elsewhere(before), elsewhere(after)];
  if (type !== ("rejected" as string)) return digest(old) === digest(next);
  // Rejected units are routed to other locations, whose fulfillments may so grow but never shrink.
  const keeps = ({ id, lines }: Fulfillment): boolean => {
    const now = next.find((one) => one.id === id)?.lines ?? [];
    return lines.every(({ sku, quantity }) => now.some((line) => line.sku === sku && line.quantity >= quantity));
  };
  return old.every(keeps);
}
