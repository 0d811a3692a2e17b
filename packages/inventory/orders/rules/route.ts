import { type Network, shippingLocation } from "#inventory/network/rules";
import { type Instant, type Line, type Path, Problem, type Quantity } from "#platform/values";
import { acknowledgedAt, unitsAt } from "./acknowledgements.ts";
import { Draft, takeOut } from "./draft.ts";
import { type Delivery, type Fulfillment, isPickup, isUnpacked } from "./fulfillment.ts";
import { lineStates, type Order, type OrderLine, type Part, partsOf, type RoutingRecord } from "./order.ts";
import { fulfillmentOf } from "./progress.ts";
import { checkedRequests, type Request } from "./requests.ts";
import { awaitedOf, managedOf } from "./whereabouts.ts";

/** What goes out from one location. */
export interface Parcel {
  location: string;
  lines: Line[];
}

const BY_HAND: RoutingRecord = { algorithm: "manual" };

export function unroutedLines(order: Order): Line[] {
  return lineStates(order)
    .filter(({ unrouted }) => unrouted > 0)
    .map(({ sku, unrouted }) => ({ sku, quantity: unrouted }));
}

/** The unrouted units, of which the backordered and dated ones only as far as `allowed`. */
export function routableLines(order: Order, allowed: (line: OrderLine) => Quantity): Line[] {
  const parts = partsOf(order);
  return lineStates(order).flatMap((line) => {
    const { sku, unrouted } = line;
    const quantity = allowed(line) >= awaitedOf(line) ? unrouted : managedOf(line, parts.get(sku)).firm + allowed(line);
    return quantity > 0 ? [{ sku, quantity }] : [];
  });
}

/** The algorithm that routes the order's units as their goods come, if it has one. */
export function ownAlgorithm({ routing }: Order): string | undefined {
  return routing?.algorithm === BY_HAND.algorithm ? undefined : routing?.algorithm;
}

/**
 * The order with its units taken out of their fulfillments, ready to be routed again. Units that are packed, or that an
 * ERP has acknowledged, stay, as do those that `stays` names. Emptied fulfillments are kept, so that routing can reuse
 * their ids.
 */
export function reopened(order: Order, stays: (part: Part) => boolean = () => false): Order {
  const draft = new Draft(order, order.change.at);
  for (const { sku, acknowledged } of order.lines) {
    for (const [location, parts] of Map.groupBy(draft.waitingParts(sku), ({ fulfillment }) => fulfillment.location)) {
      const unpacked = parts.filter((part) => isUnpacked(part.fulfillment) && !stays(part));
      takeOut(unpacked, unitsAt(parts, location, "not left") - acknowledgedAt(acknowledged, location));
    }
  }
  const fulfillments = draft.order.fulfillments.map((one) => ({
    ...one,
    lines: one.lines.filter(({ quantity }) => quantity > 0),
  }));
  return { ...order, fulfillments };
}

/**
 * The units that an algorithm must leave where they are: a pickup, unless the request `isRedirecting` it, and what a
 * location did find of a line that it has rejected, since that could not go back there.
 */
export function staysPut(order: Order, isRedirecting = false): (part: Part) => boolean {
  const rejectedBy = new Map(order.lines.map((line) => [line.sku, line.rejectedBy]));
  return ({ fulfillment, units }) =>
    isPickup(fulfillment)
      ? !isRedirecting || fulfillment.location === order.pickupLocation
      : (rejectedBy.get(units.sku)?.includes(fulfillment.location) ?? false);
}

export function refuseUnlessRoutable(order: Order): void {
  if (unroutedLines(order).length > 0) return;
  throw new Problem(
    "wrong_state",
    "The order has nothing left to route: all is packed, acknowledged, shipped or cancelled.",
  );
}

/** New details replace the order's, and those of the fulfillments that are not yet packed. */
export function withDelivery(order: Order, delivery: Delivery): Order {
  const given = Object.fromEntries(Object.entries(delivery).filter(([, value]) => value !== undefined));
  if (Object.keys(given).length === 0) return order;
  const fulfillments = order.fulfillments.map((one) => (isUnpacked(one) ? { ...one, ...given } : one));
  return { ...order, delivery: { ...order.delivery, ...given }, fulfillments };
}

/** Units that take the place of a fulfillment's go where that one was to go, also if its address was corrected. */
export function withDeliveryOf(order: Order, { recipient, destination, shipping }: Fulfillment): Order {
  if (!recipient && !destination && !shipping) return order;
  return { ...order, delivery: { recipient, destination, shipping } };
}

/** Puts each parcel into the unpacked fulfillment at its location, which keeps its id, or into a new one. */
export function routed(
  order: Order,
  plan: { parcels: readonly Parcel[]; routing: RoutingRecord },
  now: Instant,
): Order {
  const draft = new Draft({ ...order, routing: plan.routing }, now);
  for (const { location, lines } of plan.parcels) {
    const fulfillment =
      draft.order.fulfillments.find((one) => isUnpacked(one) && one.location === location) ?? draft.start(location);
    for (const { sku, quantity } of lines) draft.add(fulfillment, sku, quantity);
  }
  return draft.snapshot();
}

/**
 * Routes unrouted units as the request's `shipments` say. Also returns their lines, so that a refusal can name its
 * field.
 */
export function routedByHand(
  order: Order,
  shipments: readonly Parcel[],
  { network, now, path = ["shipments"] }: { network: Network; now: Instant; path?: Path },
): { order: Order; requests: Request[] } {
  const asked = shipments.flatMap((shipment, at) => {
    const location = shippingLocation(network, order.stock, shipment.location, [...path, at, "location"]);
    return shipment.lines.map((line, lineAt) => ({ ...line, location, path: [...path, at, "lines", lineAt] }));
  });
  const requests = checkedRequests(order, asked, { of: ({ unrouted }) => unrouted, toBe: "routed" });
  const parcels = [...Map.groupBy(requests, ({ location = "" }) => location)].map(([location, lines]) => ({
    location,
    lines,
  }));
  return { order: routed(order, { parcels, routing: BY_HAND }, now), requests };
}

/** The order without one fulfillment, whose units become unrouted. Refused if they are packed or acknowledged. */
export function withoutFulfillment(order: Order, id: string): Order {
  const fulfillment = fulfillmentOf(order, id);
  const { location } = fulfillment;
  if (!isUnpacked(fulfillment)) throw new Problem("wrong_state", "Only an unpacked fulfillment can be deleted.");
  const after = { ...order, routing: BY_HAND, fulfillments: order.fulfillments.filter((one) => one !== fulfillment) };
  const parts = partsOf(after);
  for (const { sku, acknowledged } of order.lines) {
    if (acknowledgedAt(acknowledged, location) > unitsAt(parts.get(sku) ?? [], location, "not left")) {
      throw new Problem("wrong_state", `The location's own system has booked ${sku}, so it must ship from there.`);
    }
  }
  return after;
}
