import { carryLeft, grantLeftWishes } from "#inventory";
import type { Shop } from "#shop";
import { ONE } from "#values";
import { loadStore, openStore, referencedLocation, type Store } from "../locations/store.ts";
import type { ProductDraft, StockWish } from "../rules/product.ts";
import { renamingFields } from "../wire/errors.ts";

export function checkLocations(store: Store, wishes: readonly StockWish[]): void {
  for (const { locationId, path } of wishes) if (locationId) referencedLocation(store, locationId, path);
}

/** A variant's stock goes with it from its stand-in SKU, which nothing else uses, to its own. */
export async function carryStock(shop: Shop, skus: ProductDraft["named"]): Promise<void> {
  if (skus.length === 0) return;
  const { stock } = await loadStore(shop);
  if (stock !== undefined) await carryLeft(shop, { stock, skus });
}

export async function writeStock(shop: Shop, asked: readonly StockWish[]): Promise<void> {
  if (asked.length === 0) return;
  const wishes = asked.map(({ sku, locationId, action, units }) => ({
    sku,
    location: locationId ?? undefined,
    action,
    quantity: units === null ? null : units * ONE,
  }));
  await grantLeftWishes(shop, { ...(await openStore(shop)), wishes }).catch(
    renamingFields((path) => (path.endsWith("location") ? "location_id" : "stock")),
  );
}
