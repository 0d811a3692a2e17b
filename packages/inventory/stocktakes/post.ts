import { Journal, loadBooksToChange, loadLevels, walkLevelsAt } from "#inventory/books";
import type { AdjustmentEntry } from "#inventory/books/rules";
import { referenced } from "#inventory/network/rules";
import { withKeys } from "#platform/aliases";
import type { Outcome } from "#platform/commands";
import type { Shop } from "#platform/shop";
import { byBytes, chunks } from "#platform/table";
import { fold, Problem, sum } from "#platform/values";
import { changeStocktake, type StocktakeCommand } from "./change.ts";
import { compare, unitsInScope } from "./compare.ts";
import { type SkuLines, walkLines } from "./read-lines.ts";
import { postedVariances, skuKey } from "./records.ts";
import type { Result, Stocktake } from "./rules/stocktake.ts";

const SKUS_PER_RECORD = 500;

/** Books all the variances, or none. With a `revision`, it is refused if lines have come since that was reviewed. */
export function postStocktake(
  shop: Shop,
  command: StocktakeCommand & { revision?: number },
): Promise<Outcome<Stocktake>> {
  return changeStocktake(shop, { type: "posting", command }, async (shop, stocktake, stamp) => {
    const { id: stocktakeId, location, revision } = stocktake;
    if (command.revision !== undefined && command.revision !== revision)
      throw new Problem("stale_version", `The stocktake is at revision ${revision}.`);
    const counted = await skusToPost(shop, stocktake);
    const books = await loadBooksToChange(
      shop,
      counted.map(({ sku }) => ({ sku, locations: [location] })),
    );
    referenced(books.policy.network, "location", location);
    const bySku = (await compare(shop, stocktake, { counted, books })).filter(([first]) => first);

    const journal = new Journal(books, stamp);
    for (const { movement } of bySku.flat()) if (movement) journal.post(movement);
    const records = chunks(bySku, SKUS_PER_RECORD).map((some) => {
      const variances = some.flat().map(({ variance }) => variance);
      return postedVariances.item({ stocktakeId, lastSku: variances.at(-1)?.sku ?? "", variances });
    });
    const result = resultOf(bySku.length, journal.newEntries);
    return { fields: { status: "posted", result }, records, work: await journal.work(shop) };
  });
}

/** Those that were counted, and in a full stocktake all the others that the books have, in the order of their keys. */
async function skusToPost(shop: Shop, stocktake: Stocktake): Promise<SkuLines[]> {
  const { location, skus, full } = stocktake;
  const counted = await Array.fromAsync(walkLines(shop, stocktake));
  if (!full) return counted;
  // A SKU may have been counted under a name that it was given only later. Its line is void, but it was seen.
  const seen = await withKeys(shop, { skus: counted.map(({ sku }) => sku) });
  const [known, unitsOf] = [new Set(seen.skus.map(fold)), unitsInScope(stocktake)];
  const levels = skus
    ? await loadLevels(
        shop,
        skus.map((sku) => ({ sku, location })),
      )
    : walkLevelsAt(shop, location);
  for await (const level of levels) {
    if (!known.has(fold(level.sku)) && unitsOf(level) !== 0) counted.push({ sku: level.sku, lines: [] });
  }
  return counted.sort((a, b) => byBytes(skuKey(a.sku), skuKey(b.sku)));
}

function resultOf(skus: number, entries: readonly AdjustmentEntry[]): Result {
  const changes = entries.filter(({ quantity }) => quantity !== 0);
  return {
    skus,
    changed: new Set(changes.map(({ sku }) => sku)).size,
    gained: sum(changes, ({ quantity }) => Math.max(0, quantity)),
    lost: sum(changes, ({ quantity }) => Math.max(0, -quantity)),
  };
}
