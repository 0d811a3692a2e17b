import { bookOf, loadWholeBooksToChange } from "#inventory/books";
import { shipsRegardless } from "#inventory/books/rules";
import { shippingLocation } from "#inventory/network/rules";
import type { Outcome } from "#platform/commands";
import type { Shop } from "#platform/shop";
import { addedUp, type FieldError, fieldError, refuseIfAny, toUnits } from "#platform/values";
import { PRIORITY } from "./routing/plan.ts";
import { type OrderPlanning, planOrder } from "./routing/recommend.ts";
import type { Tracking } from "./rules/fulfillment.ts";
import { confirm } from "./rules/hold.ts";
import { inParts } from "./rules/kit-lines.ts";
import { type Order, openLines } from "./rules/order.ts";
import { pathsBySku, type Request } from "./rules/requests.ts";
import { Shipment, shippableBoxes } from "./rules/ship.ts";
import { isRestricted, mayShipFrom } from "./rules/whereabouts.ts";
import { changeOrder, type OrderCommand } from "./store/change.ts";
import { sparingOlderPromises } from "./store/queues.ts";

export interface ShipmentCommand extends OrderCommand {
  lines?: Request[];
  tracking?: Tracking;
}

export function shipOrder(shop: Shop, command: ShipmentCommand): Promise<Outcome<Order>> {
  return changeOrder(shop, "shipment", command, async (stored, shop) => {
    const books = await loadWholeBooksToChange(shop, inParts<Request>(command.lines ?? openLines(stored), stored.kits));
    const requests = command.lines?.map((line, at) => ({
      ...line,
      location:
        line.location && shippingLocation(books.policy.network, stored.stock, line.location, ["lines", at, "location"]),
    }));
    const order = await shipped(shop, { books, stored, order: stored, requests, tracking: command.tracking });
    return { type: "shipped", order, books };
  });
}

interface Shipping extends Pick<OrderPlanning, "books" | "stored" | "order"> {
  /** All that is open by default. */
  requests?: Request[];
  tracking?: Tracking;
}

/** The order after a shipment. What has no location goes by priority. */
export function shipped(shop: Shop, shipping: Shipping): Promise<Order> {
  const { books, stored = shipping.order } = shipping;
  return sparingOlderPromises(shop, { books, order: stored }, (ahead) => shippedBehind(shop, shipping, ahead));
}

async function shippedBehind(
  shop: Shop,
  { books, stored, order, requests, tracking }: Shipping,
  ahead: OrderPlanning["ahead"],
): Promise<Order> {
  const { network } = books.policy;
  const shipment = new Shipment(confirm(order, shop.now()), requests, { now: shop.now(), network });
  const lines = addedUp(shipment.unplaced).map(({ sku, quantity }) => ({ sku, quantity }));
  const { shipments, missing } = await planOrder(shop, {
    books,
    stored,
    order: shipment.orderSoFar,
    lines,
    algorithm: PRIORITY,
    ahead,
  });

  const pathOf = pathsBySku(requests, order.kits);
  const shortfalls: FieldError[] = [];
  const regardless = missing.flatMap(({ sku, quantity }) => {
    const location = shipsRegardless(bookOf(books, sku), order.stock, network);
    // Units that are held up at a disabled location are known to be there, so no other can have booked them.
    const line = order.lines.find((one) => one.sku === sku) ?? { sku, quantity };
    if (location !== undefined && !shipment.holdsUp(sku) && mayShipFrom(order, line, location))
      return { location, lines: [{ sku, quantity }] };
    const kit = shippableBoxes(order, network).unboxed.find(({ parts }) => parts.some((part) => part.sku === sku));
    const counting = kit ? `, with each ${kit.sku} kept at one` : "";
    const which = isRestricted(order, line) ? "locations that it may ship from" : "stock's enabled locations";
    const message = line.awaitsDecision
      ? `${sku} was rejected where it was to be picked up. Name a location, or route the order anew`
      : `${sku}: the ${which} are ${toUnits(quantity)} short${counting}`;
    shortfalls.push(fieldError(pathOf(sku), message, { sku }));
    return [];
  });
  refuseIfAny("insufficient_stock", shortfalls);
  return shipment.complete([...shipments, ...regardless], tracking);
}
