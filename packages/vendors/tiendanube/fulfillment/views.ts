import { wholeKits } from "#inventory/kits/rules";
import type { Network } from "#inventory/network/rules";
import type { Fulfillment, TrackingEvent } from "#inventory/orders/rules";
import { fold, type Line, ONE, type Quantity, sum, toUnits } from "#platform/values";
import { joinAddress } from "../rules/address.ts";
import { timeText, totalOf } from "../rules/fields.ts";
import { productIdOf } from "../rules/product.ts";
import { type Sale, type SaleItem, ulidWithin } from "../rules/sale.ts";
import type { PlacedSale } from "../store/sales.ts";
import { extrasOf } from "../store/store.ts";
import { deliveryOf, deliveryView } from "./delivery.ts";
import { trackingHistoryView, trackingOn } from "./tracking-history.ts";

/** The core adds up the items of one SKU. They are handed back out to its fulfillments in turn, a kit to the one that completes it. What a lost parcel had is handed out again. */
function itemsIn({ sale, order }: PlacedSale, fulfillment: Fulfillment): SaleItem[] {
  const bySku = (lines: Line[]): Map<string, Line[]> => Map.groupBy(lines, ({ sku }) => fold(sku));
  // Lost parcels come first, since their replacements may have joined a fulfillment that is older.
  const { lost = [], others = [] } = Object.groupBy(order.fulfillments, ({ lines }) =>
    lines.some(({ replaced }) => replaced) ? "lost" : "others",
  );
  const inTurn = [...lost, ...others];
  const earlier = bySku(
    inTurn
      .slice(0, inTurn.indexOf(fulfillment))
      .flatMap(({ lines }) => lines.map(({ sku, quantity, replaced = 0 }) => ({ sku, quantity: quantity - replaced }))),
  );
  const own = bySku(fulfillment.lines);
  const unitsIn = (sku: string, groups: (typeof own)[]): Quantity => {
    const kit = order.kits?.find((one) => fold(one.sku) === sku);
    if (kit) return Math.min(...kit.parts.map((part) => wholeKits(unitsIn(fold(part.sku), groups), part.perKit)));
    return sum(
      groups.flatMap((lines) => lines.get(sku) ?? []),
      ({ quantity }) => quantity,
    );
  };
  const handedOut = new Map<string, number>();
  return sale.items.flatMap((item) => {
    const sku = fold(item.sku);
    const [from, to] = [unitsIn(sku, [earlier]), unitsIn(sku, [earlier, own])];
    const start = handedOut.get(sku) ?? 0;
    const end = start + item.units * ONE;
    handedOut.set(sku, end);
    const overlap = Math.min(end, to) - Math.max(start, from);
    return overlap > 0 ? [{ ...item, units: toUnits(overlap) }] : [];
  });
}

export function eventView(sale: Sale, fulfillment: Fulfillment, event: TrackingEvent): Record<string, unknown> {
  const { latitude, longitude } = event;
  return {
    id: ulidWithin(sale, fulfillment.id, event.id),
    status: event.status,
    description: event.description ?? null,
    address: event.address ?? null,
    geolocation: latitude === undefined || longitude === undefined ? null : { latitude, longitude },
    happened_at: timeText(event.happenedAt),
    estimated_delivery_at: timeText(event.estimatedDeliveryAt),
    created_at: timeText(event.createdAt),
    updated_at: timeText(event.updatedAt),
  };
}

export function fulfillmentOrderView(placed: PlacedSale, fulfillment: Fulfillment, network: Network): object {
  const { sale, order } = placed;
  const { currency } = sale;
  const { id, history, events = [] } = fulfillment;
  const items = itemsIn(placed, fulfillment);
  const location = network.get("location", fulfillment.location);
  const tracking = trackingOn(sale, fulfillment);
  return {
    id: ulidWithin(sale, id),
    number: id,
    status: fulfillment.status.toUpperCase(),
    total_quantity: order.kits
      ? sum(items, ({ units }) => units)
      : toUnits(sum(fulfillment.lines, ({ quantity }) => quantity)),
    total_weight: totalOf(items, ({ weight, units }) => [weight ?? "0", units]).toNumber(),
    total_price: { value: totalOf(items, ({ price, units }) => [price, units]).toNumber(), currency },
    assigned_location: {
      location_id: fulfillment.location,
      name: location?.name ?? null,
      address: joinAddress(location, extrasOf(location).address),
    },
    line_items: items.map((item) => ({
      id: ulidWithin(sale, id, `X${String(item.id).slice(-3)}`),
      external_id: String(item.id),
      quantity: item.units,
      variant: { variant_id: String(item.variantId) },
      product: { product_id: String(productIdOf({ id: item.variantId, productId: item.productId })) },
      unit_price: { value: Number(item.price), currency },
      unit_dimension: Object.fromEntries(
        (["weight", "width", "height", "depth"] as const).map((name) => [name, Number(item[name] ?? 0)]),
      ),
    })),
    ...deliveryView(deliveryOf(sale, order, fulfillment), currency),
    discounts: [],
    status_history: history.slice(1).map(({ status, at }, before) => ({
      from_status: history[before]?.status.toUpperCase(),
      to_status: status.toUpperCase(),
      happened_at: timeText(at),
      created_at: timeText(at),
    })),
    tracking_info: { code: tracking?.code ?? null, number: tracking?.code ?? null, url: tracking?.url ?? null },
    tracking_info_history: trackingHistoryView(sale, fulfillment),
    tracking_events: events.map((event) => eventView(sale, fulfillment, event)),
    fulfilled_at: timeText(history.find(({ status }) => status === "delivered")?.at),
    created_at: timeText(history[0]?.at),
    updated_at: timeText(order.change.at),
  };
}
