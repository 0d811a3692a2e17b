import pMap from "p-map";
import * as z from "zod";
import { bookOf, loadBooks, loadLevels, walkLevelsAt, withAllLevels } from "#inventory/books";
import { loadNetwork } from "#inventory/network";
import { requested } from "#inventory/network/rules";
import { loadBuying } from "#inventory/settings";
import type { Shop } from "#platform/shop";
import { chunks, fromCursor, PARALLEL, type Page, type Paging, toCursor } from "#platform/table";
import { sku as skuSchema, sum } from "#platform/values";
import { LedgerReading, storedTallies } from "./ledger-reading.ts";
import { hasUnroutedOrders, type Row, rowOf, type Standing, subjectOf } from "./rules/row.ts";
import { startOfPeriod } from "./rules/sales.ts";

const MAX_LEVELS_PER_PAGE = 500;
/** A page starts no further step once it has read this many ledger entries and levels. */
const READS_PER_PAGE = 10_000;

/** The SKU to go on with. The page's number tells apart the cursors of pages that all stopped within one SKU's ledger. */
const place = z.tuple([skuSchema, z.int()]);

interface Query extends Paging {
  location: string;
  sku?: string;
  toOrder?: boolean;
  days: number;
}

export async function reorderReport(shop: Shop, query: Query): Promise<Page<Row>> {
  const { code: location } = requested(await loadNetwork(shop), "location", query.location);
  const [first, page = 0] = query.cursor === undefined ? [] : fromCursor(query.cursor, place);
  const { skus, following } = await skusToLookAt(shop, { ...query, location }, first);
  const items: Row[] = [];
  const upTo = (sku: string): Page<Row> => ({ items, next: toCursor([sku, page + 1]) });
  let reads = 0;

  for (const some of chunks(skus, PARALLEL.concurrency)) {
    if (reads >= READS_PER_PAGE) return upTo(some[0] as string);
    const begun = await begin(shop, some, { location, days: query.days });
    reads += sum(begun, ({ standing }) => standing.book.levels.size);
    let unfinished = begun;
    do {
      reads += sum(await pMap(unfinished, ({ reading }) => reading.step(shop), PARALLEL), (count) => count);
      unfinished = unfinished.filter(({ reading }) => !reading.sales);
    } while (unfinished.length > 0 && reads < READS_PER_PAGE);

    for (const { standing, reading } of begun) {
      if (!reading.sales || items.length === query.limit) return upTo(standing.book.position.sku);
      const row = rowOf(standing, reading.sales);
      if (query.toOrder === undefined || query.toOrder === row.toOrder > 0) items.push(row);
    }
  }
  return following === undefined ? { items } : upTo(following);
}

/** The location's SKUs for one page, and the first of the next. */
async function skusToLookAt(
  shop: Shop,
  { location, sku, toOrder, limit }: Query,
  first?: string,
): Promise<{ skus: string[]; following?: string }> {
  const levels = sku === undefined ? walkLevelsAt(shop, location, first) : await loadLevels(shop, [{ sku, location }]);
  const skus: string[] = [];
  let seen = 0;
  for await (const level of levels) {
    const isFull = ++seen > MAX_LEVELS_PER_PAGE || (toOrder === undefined && skus.length === limit);
    if (isFull) return { skus, following: level.sku };
    if (level.held) skus.push(level.sku);
  }
  return { skus };
}

async function begin(
  shop: Shop,
  skus: string[],
  { location, days }: Pick<Query, "location" | "days">,
): Promise<{ standing: Standing; reading: LedgerReading }[]> {
  const [books, buying, tallies] = await Promise.all([
    loadBooks(
      shop,
      skus.map((sku) => ({ sku, locations: [location] })),
    ),
    loadBuying(shop, skus),
    shop.table.getMany(skus.map((sku) => storedTallies.key({ sku, location, days }))),
  ]);
  const ordered = skus.filter((sku) => hasUnroutedOrders(bookOf(books, sku)));
  const whole = ordered.length > 0 ? await loadBooks(shop, withAllLevels(ordered), books.policy) : books;
  const from = startOfPeriod(shop.now(), days);
  return skus.map((sku, at) => {
    const its = ordered.includes(sku) ? whole : books;
    const standing = { book: bookOf(its, sku), buying: buying[at], location, policy: its.policy };
    return { standing, reading: new LedgerReading({ sku, location, days }, subjectOf(standing, from), tallies[at]) };
  });
}
