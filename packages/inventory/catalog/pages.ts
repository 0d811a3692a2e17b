// Walks over the whole shop that can stop after any page and go on later, in another function.
import pMap from "p-map";
import type { Shop } from "#shop";
import { PARALLEL, type Page } from "#table";
import { ascending, fold, type Instant, toIso } from "#values";
import { ledgerEntries, ledgerOf } from "../books/ledger-records.ts";
import { levels, levelsAt } from "../books/level-records.ts";
import { bookOf, loadBooks } from "../books/load.ts";
import { loadNetwork } from "../network/store.ts";
import { type Aggregate, aggregatesOf } from "../rules/aggregate.ts";
import type { LedgerEntry } from "../rules/ledger.ts";
import type { Level } from "../rules/level.ts";
import type { StockId } from "../rules/network.ts";
import { skusFrom } from "./sku-list.ts";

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

export interface Stretch<T> {
  items: T[];
  next?: Place;
}

/** By location and then by SKU, from an index that can lag. */
export async function stretchOfLevels(
  shop: Shop,
  { location }: { location?: string },
  place?: Place,
): Promise<Stretch<Level>> {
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
export async function stretchOfSalable(
  shop: Shop,
  { stock }: { stock?: StockId },
  place?: Place,
): Promise<Stretch<Aggregate>> {
  const { items: skus, next } = await stretchOfSkus(shop, place, SKUS_PER_PAGE);
  const books = await loadBooks(
    shop,
    skus.map((sku) => ({ sku })),
  );
  const all = skus.flatMap((sku) =>
    aggregatesOf(bookOf(books, sku).position, books.policy.network).toSorted((a, b) => a.stock - b.stock),
  );
  return { items: all.filter((one) => one.held && one.stock === (stock ?? one.stock)), next };
}

/** By SKU and then by time. An entry's key is longer than its time, so `until` itself is left out. */
export async function stretchOfLedger(
  shop: Shop,
  filter: { sku?: string; from?: Instant; until?: Instant },
  place?: Place,
): Promise<Stretch<LedgerEntry>> {
  const [from, to] = [filter.from, filter.until].map((at) => (at === undefined ? undefined : toIso(at)));
  const cursor = place?.cursor;
  const { items: skus, next } =
    filter.sku === undefined
      ? await stretchOfSkus(shop, place, cursor ? 1 : LEDGERS_PER_PAGE)
      : { items: [filter.sku] };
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

async function stretchOfSkus(shop: Shop, place: Place | undefined, limit: number): Promise<Stretch<string>> {
  const skus = await skusFrom(shop, place?.name, limit + 1);
  return { items: skus.slice(0, limit), next: placeOf(skus[limit]) };
}

function placeOf(name: string | undefined): Place | undefined {
  return name === undefined ? undefined : { name };
}
