import type { Outcome } from "#commands";
import type { Shop } from "#shop";
import { fieldError, refuseIfAny, toUnits } from "#values";
import { loadWholeBooks } from "../books/load.ts";
import { PRIORITY } from "../fulfillment/plan.ts";
import { planOrder } from "../fulfillment/recommend.ts";
import type { Tracking } from "../rules/orders/fulfillment.ts";
import { confirm } from "../rules/orders/hold.ts";
import { lineStates, type Order } from "../rules/orders/order.ts";
import { addedUp } from "../rules/orders/place.ts";
import { pathsBySku, type Request } from "../rules/orders/requests.ts";
import { Shipment } from "../rules/orders/ship.ts";
import { shippingLocation } from "../rules/references.ts";
import { changeOrder, type OrderCommand } from "./change.ts";

export interface ShipmentCommand extends OrderCommand {
  lines?: Request[];
  tracking?: Tracking;
}

export function shipOrder(shop: Shop, command: ShipmentCommand): Promise<Outcome<Order>> {
  return changeOrder(shop, "shipment", command, async (stored, shop) => {
    const books = await loadWholeBooks(shop, command.lines ?? lineStates(stored).filter(({ open }) => open > 0));
    const requests = command.lines?.map((line, at) => ({
      ...line,
      location:
        line.location && shippingLocation(books.policy.network, stored.stock, line.location, ["lines", at, "location"]),
    }));
    const shipment = new Shipment(confirm(stored, shop.now()), requests, shop.now());
    const lines = addedUp(shipment.unplaced).map(({ sku, quantity }) => ({ sku, quantity }));
    const { shipments, missing } = await planOrder(shop, {
      books,
      stored,
      order: shipment.orderSoFar,
      lines,
      algorithm: PRIORITY,
    });

    const pathOf = pathsBySku(requests);
    const shortfalls = missing.map(({ sku, quantity }) =>
      fieldError(pathOf(sku), `${sku}: the stock's enabled locations are ${toUnits(quantity)} short`, { sku }),
    );
    refuseIfAny("insufficient_stock", shortfalls);
    return { type: "shipped", order: shipment.complete(shipments, command.tracking), books };
  });
}
