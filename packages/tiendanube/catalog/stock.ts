import pMap from "p-map";
import {
  gatherLevels,
  type HandOver,
  handOverLeft,
  type Left,
  type LeftChange,
  patchSettings,
  readLeft,
  setLeft,
} from "#inventory";
import type { Shop } from "#shop";
import { PARALLEL } from "#table";
import { fold, ONE, toUnits } from "#values";
import { loadStore, openStore, referencedLocation, requestedLocation, type Store } from "../locations/store.ts";
import { timeText } from "../rules/fields.ts";
import { productIdOf, type StockWish, type Variant } from "../rules/product.ts";
import { renamingFields } from "../wire/errors.ts";
import { type Paging, pageFrom } from "../wire/listing.ts";
import { allProducts, findProducts } from "./records.ts";

/** Reads the books of `skus`, and gives what looks one of them up. */
export async function loadLeft(shop: Shop, stock: Store["stock"], skus: string[]): Promise<(sku: string) => Left> {
  const all = stock === undefined ? [] : await readLeft(shop, stock, skus);
  const bySku = new Map(all.map((left) => [fold(left.sku), left]));
  return (sku) => bySku.get(fold(sku)) ?? { sku, manageStock: true, levels: [] };
}

export function checkLocations(store: Store, wishes: readonly StockWish[]): void {
  for (const { locationId, path } of wishes) if (locationId) referencedLocation(store, locationId, path);
}

/** A variant's stock goes with it from its stand-in SKU, which nothing else uses, to its own. */
export async function carryStock(shop: Shop, skus: HandOver["skus"]): Promise<void> {
  const stock = skus.length > 0 ? (await loadStore(shop)).stock : undefined;
  if (stock === undefined) return;
  const leftOf = await loadLeft(
    shop,
    stock,
    skus.flatMap(({ from, to }) => [from, to]),
  );
  const waiting = skus.filter(({ to }) => leftOf(to).levels.length === 0);
  // The flag goes first: once the SKU has levels, a repeat takes it to have been handed all.
  const unlimited = waiting.filter(({ from }) => !leftOf(from).manageStock);
  await pMap(unlimited, ({ to }) => patchSettings(shop, { sku: to, stock }, { manageStock: false }), PARALLEL);
  if (waiting.length > 0) await handOverLeft(shop, { stock, skus: waiting });
}

export async function writeStock(shop: Shop, wishes: readonly StockWish[]): Promise<void> {
  if (wishes.length === 0) return;
  const { stock, defaultLocation } = await openStore(shop);
  const leftOf = await loadLeft(
    shop,
    stock,
    wishes.map(({ sku }) => sku),
  );
  const changes = wishes.flatMap(({ sku, locationId, action, units }): LeftChange[] => {
    const { manageStock, levels } = leftOf(sku);
    if (action === "add" && !manageStock) return [];
    const location = locationId ?? levels[0]?.location ?? defaultLocation;
    // Adding nothing lists the SKU there, which is how an unlimited variant says where it ships from.
    return [
      { sku, location, ...(units === null ? { action: "add", quantity: 0 } : { action, quantity: units * ONE }) },
    ];
  });
  const blame = renamingFields((path) => (path.endsWith("location") ? "location_id" : "stock"));
  if (changes.length > 0) await setLeft(shop, { stock, changes }).catch(blame);

  // After the figures, so that a variant that stops being unlimited never sells by an old one.
  const replacements = new Map(wishes.filter(({ action }) => action === "set").map((wish) => [fold(wish.sku), wish]));
  const switched = [...replacements.values()].filter(({ sku, units }) => leftOf(sku).manageStock !== (units !== null));
  await pMap(
    switched,
    ({ sku, units }) => patchSettings(shop, { sku, stock }, { manageStock: units !== null }),
    PARALLEL,
  );
}

async function variantsAt(shop: Shop, code: string): Promise<Variant[]> {
  const [products, levels] = await Promise.all([allProducts(shop), gatherLevels(shop, { locations: [code] })]);
  const held = new Set(levels.map(({ sku }) => fold(sku)));
  return products.flatMap(({ variants }) => variants).filter(({ sku }) => held.has(fold(sku)));
}

/** By key, because a location's levels come from an index, which can lack one that has just been written. */
async function variantAt(shop: Shop, code: string, variantId: number): Promise<Variant[]> {
  const [product] = (await findProducts(shop, [productIdOf(variantId)])).values();
  const variant = product?.variants.find(({ id }) => id === variantId);
  if (!variant) return [];
  const levels = await gatherLevels(shop, { skus: [variant.sku] });
  return levels.some(({ location }) => location === code) ? [variant] : [];
}

export async function listLevelsAt(shop: Shop, id: string, query: Paging & { variant_id?: number }): Promise<object> {
  const store = await loadStore(shop);
  const { code } = requestedLocation(store, id);
  const variants = await (query.variant_id ? variantAt(shop, code, query.variant_id) : variantsAt(shop, code));
  const page = pageFrom(variants, query);
  const leftOf = await loadLeft(
    shop,
    store.stock,
    page.map(({ sku }) => sku),
  );
  const results = page.map(({ id, sku, createdAt }) => {
    const { manageStock, levels } = leftOf(sku);
    const level = levels.find(({ location }) => location === code);
    return {
      id: `${id}-${code}`,
      variant_id: String(id),
      location_id: code,
      stock: manageStock ? toUnits(level?.left ?? 0) : null,
      created_at: timeText(createdAt),
      updated_at: timeText(Math.max(createdAt, level?.updatedAt ?? 0)),
    };
  });
  return { total: variants.length, page: query.page, per_page: query.per_page, results };
}
