import pMap from "p-map";
import { levels, levelsAt, loadBooks } from "#inventory/books";
import type { SeenCondition } from "#inventory/books/rules";
import type { Shop } from "#platform/shop";
import { byBytes, cursorAt, PARALLEL, type Page, type Paging, sortKeyIn } from "#platform/table";
import { type Instant, type Line, sameName } from "#platform/values";
import { compare, unitsInScope } from "./compare.ts";
import { type Stretch, walkLines } from "./read-lines.ts";
import {
  postedVariances,
  postedVariancesOf,
  STOCKTAKES,
  type StocktakeSummary,
  skuKey,
  stocktakeSummaries,
  talliesOf,
} from "./records.ts";
import type { Status, Stocktake } from "./rules/stocktake.ts";
import type { Variance } from "./rules/variance.ts";

type SkuPaging = Paging & { sku?: string };

export function listStocktakes(
  shop: Shop,
  query: Paging & { status?: Status; location?: string },
): Promise<Page<StocktakeSummary>> {
  return shop.table.page({ ...STOCKTAKES, descending: true }, query, (item) => {
    const summary = stocktakeSummaries.read(item);
    const { status = summary?.status, location = summary?.location ?? "" } = query;
    return summary && summary.status === status && sameName(summary.location, location) ? summary : undefined;
  });
}

/** Up to `limit` SKUs of a list that is in the order of `skuKey`. */
async function pageOfSkus<T extends { sku: string }>(
  { id }: Stocktake,
  { sku, limit, cursor }: SkuPaging,
  walk: (stretch: Stretch) => AsyncIterable<T>,
): Promise<Page<T>> {
  const range = talliesOf(id);
  const items: T[] = [];
  const after = cursor === undefined ? undefined : sortKeyIn(range, cursor);
  for await (const one of walk({ sku, after, batchSize: 4 * limit })) {
    const last = items[limit - 1];
    if (last) return { items, next: cursorAt(range, { pk: range.partition, sk: "" }, skuKey(last.sku)) };
    items.push(one);
  }
  return { items };
}

interface ListedLine extends Line {
  storageLocation?: string;
  condition: SeenCondition;
  countedAt: Instant;
  countedBy: string;
}

export async function listLines(shop: Shop, stocktake: Stocktake, query: SkuPaging): Promise<Page<ListedLine>> {
  const { items, next } = await pageOfSkus(stocktake, query, (stretch) => walkLines(shop, stocktake, stretch));
  const listed = items.flatMap(({ sku, lines }) =>
    lines.map(({ last, actor, ...line }) => ({ ...line, sku, countedAt: last.at, countedBy: actor })),
  );
  return { items: listed, next };
}

export async function listVariances(
  shop: Shop,
  stocktake: Stocktake,
  query: SkuPaging & { differing?: boolean },
): Promise<Page<Variance>> {
  const { items, next } = await (stocktake.status === "open" ? presentVariances : pastVariances)(
    shop,
    stocktake,
    query,
  );
  return { items: items.filter(({ variance }) => !query.differing || variance !== 0), next };
}

async function presentVariances(shop: Shop, stocktake: Stocktake, query: SkuPaging): Promise<Page<Variance>> {
  const { items: counted, next } = await pageOfSkus(stocktake, query, (stretch) => walkLines(shop, stocktake, stretch));
  const books = await loadBooks(
    shop,
    counted.map(({ sku }) => ({ sku, locations: [stocktake.location] })),
  );
  const findings = await compare(shop, stocktake, { counted, books });
  return { items: findings.flat().map(({ variance }) => variance), next };
}

async function pastVariances(shop: Shop, stocktake: Stocktake, query: SkuPaging): Promise<Page<Variance>> {
  async function* walk({ sku, after = "" }: Stretch): AsyncGenerator<{ sku: string; variances: Variance[] }> {
    const range = { ...postedVariancesOf(stocktake.id), from: sku === undefined ? after : skuKey(sku) };
    for await (const item of shop.table.walk(range, { batchSize: 1 })) {
      for (const [own, variances] of Map.groupBy(postedVariances.read(item)?.variances ?? [], (one) => one.sku)) {
        if (sku === undefined ? byBytes(skuKey(own), after) > 0 : sameName(own, sku)) yield { sku: own, variances };
      }
      if (sku !== undefined) return;
    }
  }
  const { items, next } = await pageOfSkus(stocktake, query, walk);
  return { items: items.flatMap(({ variances }) => variances), next };
}

/** The SKUs of which the books have sellable units in the stocktake's scope, and no one has counted any. */
export async function listUncounted(shop: Shop, stocktake: Stocktake, paging: Paging): Promise<Page<Line>> {
  if (stocktake.status !== "open") return { items: [] };
  const unitsOf = unitsInScope(stocktake);
  const { items, next } = await shop.table.page(levelsAt(stocktake.location), paging, (item) => {
    const level = levels.read(item);
    return level && unitsOf(level) !== 0 ? { sku: level.sku, quantity: unitsOf(level) } : undefined;
  });
  const ifUncounted = async (line: Line): Promise<Line[]> => {
    const [counted] = await Array.fromAsync(walkLines(shop, stocktake, line));
    return counted?.lines.some(({ condition }) => condition === "sellable") ? [] : [line];
  };
  return { items: (await pMap(items, ifUncounted, PARALLEL)).flat(), next };
}
