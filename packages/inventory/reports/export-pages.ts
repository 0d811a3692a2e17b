// Walks over the whole shop that can stop after any page and go on later, in another function.

import pMap from "p-map";
import { bookOf, ledgerEntries, ledgerOf, levels, levelsAt, skusFrom } from "#inventory/books";
import type { LedgerEntry, Level } from "#inventory/books/rules";
import { booksIn, loadWithParts } from "#inventory/kits";
import { loadNetwork } from "#inventory/network";
import { reaches, type StockId } from "#inventory/network/rules";
import type { Shop } from "#platform/shop";
import { PARALLEL, type Page } from "#platform/table";
import { ascending, fold, type Instant, toIso } from "#platform/values";
import { type Aggregate, aggregatesOf, kitAggregatesOf } from "./rules/aggregate.ts";

const LEVELS_PER_PAGE = 2000;
const SKUS_PER_PAGE = 500;
const LEDGERS_PER_PAGE = 2 * PARALLEL.concurrency;
/** Of each of several ledgers. One that has more is then read by itself. */
const FIRST_ENTRIES = 200;
const LATER_ENTRIES = 2000;

/** The location or SKU that comes next, and how far into it. */
export interface Place {
  name: string;
  cursor?: string;
}

export interface ExportPage<T> {
  items: T[];
  next?: Place;
}

/** By location and then by SKU, from an index that can lag. */
export async function pageOfLevels(
  shop: Shop,
  { location }: { location?: string },
  place?: Place,
): Promise<ExportPage<Level>> {
  const codes = location === undefined ? (await loadNetwork(shop)).all("location").map(({ code }) => code) : [location];
  const [name, following] = codes
    .map(fold)
    .filter((code) => code >= (place?.name ?? ""))
    .sort(ascending);
  if (name === undefined) return { items: [] };
  const cursor = name === place?.name ? place.cursor : undefined;
  const { items, next } = await shop.table.page(levelsAt(name), { limit: LEVELS_PER_PAGE, cursor }, levels.read);
  return { items: items.filter(({ held }) => held), next: next ? { name, cursor: next } : placeOf(following) };
}

/** By SKU and then by stock, as an order would find them. */
export async function pageOfSalable(
  shop: Shop,
  { stock }: { stock?: StockId },
  place?: Place,
): Promise<ExportPage<Aggregate>> {
  const { items: skus, next } = await pageOfSkus(shop, place, SKUS_PER_PAGE);
  const books = await loadWithParts(shop, skus);
  const { policy } = books;
  const all = skus.flatMap((sku) =>
    [
      ...aggregatesOf(bookOf(books, sku).position, policy.network),
      ...kitAggregatesOf(sku, booksIn(books), policy),
    ].toSorted((a, b) => a.stock - b.stock),
  );
  const isWanted = (id: StockId): boolean => id === (stock ?? id) && reaches(policy.network, "stock", id);
  return { items: all.filter((one) => one.held && isWanted(one.stock)), next };
}

/** By SKU and then by time. An entry's key is longer than its time, so `until` itself is left out. */
export async function pageOfLedger(
  shop: Shop,
  filter: { sku?: string; from?: Instant; until?: Instant },
  place?: Place,
): Promise<ExportPage<LedgerEntry>> {
  const [from, to] = [filter.from, filter.until].map((at) => (at === undefined ? undefined : toIso(at)));
  const cursor = place?.cursor;
  const { items: skus, next } =
    filter.sku === undefined ? await pageOfSkus(shop, place, cursor ? 1 : LEDGERS_PER_PAGE) : { items: [filter.sku] };
  const paging = { cursor, limit: cursor ? LATER_ENTRIES : FIRST_ENTRIES };
  const read = (sku: string): Promise<Page<LedgerEntry>> =>
    shop.table.page({ ...ledgerOf(sku), from, to }, paging, ledgerEntries.read);
  const pages = await pMap(skus, read, PARALLEL);

  const items: LedgerEntry[] = [];
  for (const [at, name] of skus.entries()) {
    items.push(...(pages[at]?.items ?? []));
    if (pages[at]?.next) return { items, next: { name, cursor: pages[at].next } };
  }
  return { items, next };
}

async function pageOfSkus(shop: Shop, place: Place | undefined, limit: number): Promise<ExportPage<string>> {
  const skus = await skusFrom(shop, place?.name, limit + 1);
  return { items: skus.slice(0, limit), next: placeOf(skus[limit]) };
}

function placeOf(name: string | undefined): Place | undefined {
  return name === undefined ? undefined : { name };
}
