import pMap from "p-map";
import type { Shop } from "#platform/shop";
import { PARALLEL } from "#platform/table";
import { fold, type Quantity } from "#platform/values";
import { placeIn, queueAt, queueEntries, STAGES } from "./records.ts";
import { placedAtIn } from "./rules/slip-barcode.ts";
import type { WaitingFulfillment } from "./rules/waiting.ts";

// Bounds the time of a pick list at a location that never dispatches what it packs.
const MAX_PARCELS = 10_000;

/** In the order asked, packed or not. */
export async function withBarcodes(shop: Shop, location: string, barcodes: string[]): Promise<WaitingFulfillment[]> {
  const find = async (barcode: string): Promise<WaitingFulfillment[]> => {
    const places = STAGES.map((stage) => placeIn(queueAt(location, stage), barcode, placedAtIn(barcode)));
    const items = (await Promise.all(places.map((place) => shop.table.all(place)))).flat();
    const entries = items.flatMap((item) => queueEntries.read(item) ?? []).filter((one) => one.barcode === barcode);
    // For a moment, one that is being packed is in both stages.
    return [...new Map(entries.map((entry) => [entry.orderId, entry])).values()];
  };
  return (await pMap(new Set(barcodes.map((barcode) => barcode.toUpperCase())), find, PARALLEL)).flat();
}

/** By folded SKU, the units in the location's parcels, but for those that `isLeftOut`. */
export async function packedUnitsAt(
  shop: Shop,
  location: string,
  isLeftOut: (entry: WaitingFulfillment) => boolean,
): Promise<Map<string, Quantity>> {
  const units = new Map<string, Quantity>();
  let parcels = 0;
  for await (const item of shop.table.walk(queueAt(location, "packed"))) {
    const entry = queueEntries.read(item);
    if (!entry || isLeftOut(entry)) continue;
    for (const { sku, quantity } of entry.packed ?? []) units.set(fold(sku), (units.get(fold(sku)) ?? 0) + quantity);
    if (++parcels === MAX_PARCELS) break;
  }
  return units;
}
