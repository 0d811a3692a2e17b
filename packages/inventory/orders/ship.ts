import type { Outcome } from "#commands";
import type { Shop } from "#shop";
import { fieldError, invalid, type Path, refuseIfAny, sum, toUnits } from "#values";
import { Journal, stampOf } from "../books/journal.ts";
import { loadBooks } from "../books/load.ts";
import type { Network, StockId } from "../rules/network.ts";
import { fillFrom } from "../rules/offers.ts";
import { movementsBetween } from "../rules/orders/difference.ts";
import { confirm } from "../rules/orders/hold.ts";
import { lineStates, type Order } from "../rules/orders/order.ts";
import { addedUp } from "../rules/orders/place.ts";
import { type Parcel, Shipment, type ShipmentLine } from "../rules/orders/ship.ts";
import { referenced } from "../rules/references.ts";
import { changeOrder, type OrderCommand } from "./change.ts";

export interface ShipmentCommand extends OrderCommand {
  lines?: ShipmentLine[];
}

export function shipOrder(shop: Shop, command: ShipmentCommand): Promise<Outcome<Order>> {
  return changeOrder(shop, "shipment", command, async (order, shop) => {
    const skus = command.lines ?? lineStates(order).filter(({ open }) => open > 0);
    const books = await loadBooks(
      shop,
      skus.map(({ sku }) => ({ sku, locations: "all" })),
    );
    const { network } = books.policy;
    const lines = command.lines?.map((line, at) => ({
      ...line,
      location: line.location && shippingLocation(network, order.stock, line.location, ["lines", at, "location"]),
    }));
    const shipment = new Shipment(confirm(order, shop.now()), lines, shop.now());
    const soFar = new Journal(books, stampOf(shop));
    for (const movement of movementsBetween(order, shipment.orderSoFar)) soFar.force(movement);

    const locations = network.activeLocations(order.stock).map(({ code }) => code);
    const unmanaged = new Set(order.lines.filter((line) => line.unmanaged).map(({ sku }) => sku));
    const parcels: Parcel[] = [];
    const short = addedUp(shipment.unplaced).flatMap(({ sku, quantity }) => {
      const takes = unmanaged.has(sku)
        ? locations.slice(0, 1).map((location) => ({ location, quantity }))
        : fillFrom(soFar.book(sku), order.stock, books.policy)(locations, quantity);
      parcels.push(...takes.map((take) => ({ location: take.location, lines: [{ sku, quantity: take.quantity }] })));
      const found = sum(takes, (take) => take.quantity);
      const message = `${sku}: ${toUnits(quantity)} to ship, ${toUnits(found)} free at the stock's locations`;
      return found < quantity ? [fieldError(["lines"], message, { sku })] : [];
    });
    refuseIfAny("insufficient_stock", short);
    return { type: "shipped", order: shipment.complete(parcels), books };
  });
}

function shippingLocation(network: Network, stock: StockId, name: string, path: Path): string {
  const { code, enabled } = referenced(network, "location", name, path);
  if (!network.stocksServedBy(code).includes(stock)) throw invalid(path, `Stock ${stock} does not list ${code}`);
  if (!enabled) throw invalid(path, `${code} is disabled`);
  return code;
}
