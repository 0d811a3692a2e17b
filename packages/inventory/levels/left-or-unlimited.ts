// Changes to what is left that also bear on `manageStock`. The two are stored in turn, and a repeat finishes both.
import pMap from "p-map";
import type { Shop } from "#shop";
import { PARALLEL } from "#table";
import { fold } from "#values";
import { changesFor, type LeftWish, switchesFor } from "../rules/left-wishes.ts";
import type { StockId } from "../rules/network.ts";
import { patchSettings } from "../settings/settings.ts";
import { type Left, readLeft } from "./left.ts";
import { type HandOver, handOverLeft, setLeft } from "./set-left.ts";

/** Reads the books of `skus`, and gives what looks one of them up. Without a stock, nothing is left. */
export async function loadLeft(shop: Shop, stock: StockId | undefined, skus: string[]): Promise<(sku: string) => Left> {
  const all = stock === undefined ? [] : await readLeft(shop, stock, skus);
  const bySku = new Map(all.map((left) => [fold(left.sku), left]));
  return (sku) => bySku.get(fold(sku)) ?? { sku, manageStock: true, levels: [] };
}

export async function grantLeftWishes(
  shop: Shop,
  { stock, wishes, defaultLocation }: { stock: StockId; wishes: readonly LeftWish[]; defaultLocation: string },
): Promise<void> {
  const skus = wishes.map(({ sku }) => sku);
  const leftOf = await loadLeft(shop, stock, skus);
  const changes = changesFor(wishes, leftOf, defaultLocation);
  if (changes.length > 0) await setLeft(shop, { stock, changes });
  // After the figures, so that a SKU that stops being unlimited never sells by an old one.
  await pMap(
    switchesFor(wishes, leftOf),
    ({ sku, ...values }) => patchSettings(shop, { sku, stock }, values),
    PARALLEL,
  );
}

/** As `handOverLeft`, and the successor of an unlimited SKU is unlimited too. */
export async function carryLeft(shop: Shop, { stock, skus }: HandOver): Promise<void> {
  const both = skus.flatMap(({ from, to }) => [from, to]);
  const leftOf = await loadLeft(shop, stock, both);
  const waiting = skus.filter(({ to }) => leftOf(to).levels.length === 0);
  // The flag goes first: once the SKU has levels, a repeat takes it to have been handed all.
  const unlimited = waiting.filter(({ from }) => !leftOf(from).manageStock);
  await pMap(unlimited, ({ to }) => patchSettings(shop, { sku: to, stock }, { manageStock: false }), PARALLEL);
  if (waiting.length > 0) await handOverLeft(shop, { stock, skus: waiting });
}
