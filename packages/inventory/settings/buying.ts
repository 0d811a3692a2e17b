import { type Overrides, patched, type SettingsPatch } from "#inventory/network/rules";
import type { Shop } from "#platform/shop";
import { defineRecord, joinKey, type Write } from "#platform/table";
import { digest, fold } from "#platform/values";

/** A SKU's own settings for buying. Its others are in its position, which every order pays to write by size. */
const skuBuying = defineRecord<{ sku: string }, { sku: string; revision: number; values?: Overrides }>({
  type: "skuBuying",
  key: ({ sku }) => ({ pk: joinKey("BUYING", fold(sku)), sk: "SETTINGS" }),
});

/** In the order asked. */
export async function loadBuying(shop: Shop, skus: readonly string[]): Promise<(Overrides | undefined)[]> {
  const items = await shop.table.getMany(skus.map((sku) => skuBuying.key({ sku })));
  return items.map((item) => skuBuying.read(item)?.values);
}

export async function buyingChange(
  shop: Shop,
  sku: string,
  patch: SettingsPatch,
): Promise<{ before?: Overrides; after?: Overrides; writes: Write[] }> {
  const stored = await skuBuying.load(shop.table, { sku });
  const [before, after] = [stored?.values, patched(stored?.values, patch)];
  if (digest(after) === digest(before)) return { before, after, writes: [] };
  return {
    before,
    after,
    writes: [skuBuying.save({ sku, values: after, revision: (stored?.revision ?? 0) + 1 }, stored)],
  };
}
