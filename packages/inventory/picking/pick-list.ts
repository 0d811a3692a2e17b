import pMap from "p-map";
import { loadLevels } from "#inventory/books";
import type { Level } from "#inventory/books/rules";
import type { Network } from "#inventory/network/rules";
import { findOrder } from "#inventory/orders";
import { type Fulfillment, isUnpacked, type Order } from "#inventory/orders/rules";
import type { Shop } from "#platform/shop";
import { joinKey, PARALLEL } from "#platform/table";
import { fieldError, fold, invalid, refuseIfAny, sameName, sum } from "#platform/values";
import { packedUnitsAt } from "./queue.ts";
import { inWalkingOrder, type Need, type PickRow, rowsFor } from "./rules/pick-list.ts";
import { slipBarcode } from "./rules/slip-barcode.ts";

const MAX_LINES = 2000;

interface FulfillmentName {
  orderId: string;
  fulfillmentId: string;
}

/** All that a packing slip shows. */
type Slip = Fulfillment & Pick<Order, "placedAt" | "shipBy"> & { orderId: string; barcode: string; held?: true };

function nameOf({ orderId, fulfillmentId }: FulfillmentName): string {
  return joinKey(orderId, fulfillmentId);
}

async function slipsOf(shop: Shop, location: string, names: readonly FulfillmentName[]): Promise<Slip[]> {
  const slips = await pMap(
    names,
    async ({ orderId, fulfillmentId }): Promise<Slip | undefined> => {
      const order = await findOrder(shop, orderId);
      const fulfillment = order?.fulfillments.find((one) => one.id === fulfillmentId);
      if (!order || !fulfillment || !sameName(fulfillment.location, location)) return undefined;
      const { placedAt, shipBy, hold } = order;
      const held = hold?.state === "active" || undefined;
      return { ...fulfillment, orderId, placedAt, shipBy, held, barcode: slipBarcode(order, fulfillmentId) };
    },
    PARALLEL,
  );
  const missing = names.flatMap(({ orderId, fulfillmentId }, at) =>
    slips[at]
      ? []
      : fieldError(["fulfillments", at], `Order "${orderId}" has no fulfillment ${fulfillmentId} at ${location}`),
  );
  refuseIfAny("not_found", missing);
  return slips.filter((slip) => slip !== undefined);
}

/** Other parcels matter only where they can have emptied a lot, or the whole level. */
function dependsOnParcels(level: Level): boolean {
  return level.lots !== undefined || level.bound > level.onHand;
}

export async function pickList(
  shop: Shop,
  { network, location }: { network: Network; location: string },
  names: readonly FulfillmentName[],
): Promise<{ location: string; rows: PickRow[]; fulfillments: Slip[] }> {
  const asked = new Map(names.map((name) => [nameOf(name), name]));
  if (asked.size < names.length) throw invalid(["fulfillments"], "Must name each fulfillment once");
  const fulfillments = await slipsOf(shop, location, names);
  if (sum(fulfillments, ({ lines }) => lines.length) > MAX_LINES) {
    throw invalid(["fulfillments"], `Must have at most ${MAX_LINES} lines in all`);
  }
  const needs = fulfillments
    .filter(isUnpacked)
    .flatMap(({ orderId, id, lines }) =>
      lines.map(({ sku, quantity }): Need => ({ sku, quantity, orderId, fulfillmentId: id })),
    );
  const bySku = Map.groupBy(needs, ({ sku }) => fold(sku));
  const levels = await loadLevels(
    shop,
    [...bySku.keys()].map((sku) => ({ sku, location })),
  );
  // The queue is a moment behind, and may still have a fulfillment as packed that has been unpacked again.
  const toPick = new Set(needs.map(nameOf));
  const packed = levels.some(dependsOnParcels)
    ? await packedUnitsAt(shop, location, (entry) => toPick.has(nameOf(entry)))
    : undefined;
  const levelOf = new Map(levels.map((level) => [fold(level.sku), level]));
  const site = { network, location, now: shop.now() };
  const rows = [...bySku].flatMap(([key, own]) =>
    rowsFor(own[0]?.sku ?? key, own, { level: levelOf.get(key), packed: packed?.get(key) ?? 0, site }),
  );
  return { location, rows: inWalkingOrder(rows), fulfillments };
}
