import pMap from "p-map";
import { NETWORK_HEAD, policyAt } from "#inventory/network";
import type { Policy, Seller } from "#inventory/network/rules";
import { aliases } from "#platform/aliases";
import { isContended } from "#platform/commands";
import { type Shop, unfiltered } from "#platform/shop";
import { Contention, type Item, MAX_BATCH_READ, PARALLEL, walkPages } from "#platform/table";
import { fold, type Instant, type Line, sum } from "#platform/values";
import { byKey, loadPositions, positionKeys, withShards } from "./escrow/read.ts";
import { type Demand, sampleKeys, withSample } from "./escrow/sample.ts";
import { levels, skuPartition } from "./records/levels.ts";
import type { Books, OpenedBook } from "./records/opened-book.ts";
import { listSkus, positionKey, readPosition, type StoredPosition } from "./records/positions.ts";
import type { Level } from "./rules/levels/level.ts";
import { type Book, openBook } from "./rules/movements/book.ts";
import { blankPosition, hasLapsed, isCurrent, type Position, rebuilt } from "./rules/position/position.ts";

/** A SKU to read, and which of its levels. */
export interface Wanted {
  sku: string;
  locations?: readonly string[] | "all";
  demand?: Demand;
}

export function bookOf(books: Books, sku: string): Book {
  return openedBookOf(books, sku).book;
}

export function openedBookOf({ opened }: Books, sku: string): OpenedBook {
  const book = opened.get(fold(sku));
  if (!book) throw new Error(`The book of ${sku} was not loaded.`);
  return book;
}

interface Read {
  stored?: StoredPosition;
  levels: Level[];
  isAlias?: boolean;
}

/**
 * One round trip, plus a query for each SKU that is wanted whole or whose position is out of date. A policy that the
 * same command has just read is not read again.
 */
export function loadBooks(asCaller: Shop, wanted: readonly Wanted[], justRead?: Policy): Promise<Books> {
  const shop = unfiltered(asCaller);
  const bySku = Map.groupBy(wanted, ({ sku }) => fold(sku));
  const keys = wanted.flatMap(({ sku, locations = [], demand }) => {
    if (demand) return sampleKeys(shop, sku, demand);
    if (locations === "all") return [];
    return [...positionKeys(shop, sku), ...locations.map((location) => levels.key({ sku, location }))];
  });
  return shop.table.retrying(async (failures) => {
    const trusted = failures === 0 ? justRead : undefined;
    const items = await shop.table.getMany(trusted ? keys : [NETWORK_HEAD, ...keys]);
    const policy = trusted ?? (await policyAt(shop, items[0]));
    const now = shop.now();
    const known = byKey(items);
    const byPartition = Map.groupBy(known.values(), ({ pk }) => pk);

    const open = async ([key, wants]: [string, Wanted[]]): Promise<[string, OpenedBook]> => {
      const { sku = key, demand } = wants[0] ?? {};
      const { stored, ...rest } = readItems(byPartition.get(skuPartition(sku)) ?? []);
      const isStale = stored !== undefined && !holds(stored.position, policy, now);
      const withEscrow = (): Promise<StoredPosition | undefined> =>
        demand ? withSample(shop, stored, { demand, policy, known }) : withShards(shop, stored, known);
      const read =
        isStale || wants.some(({ locations }) => locations === "all")
          ? await readWhole(shop, sku)
          : { stored: await withEscrow(), ...rest };
      return [key, { ...opened(sku, read, policy, now), isContended: isContended(shop, positionKey(sku)) }];
    };
    return { policy, opened: new Map(await pMap(bySku, open, PARALLEL)) };
  });
}

/**
 * The books for a command that only reserves or releases `lines`. For a hot SKU only some escrow shards are read, so
 * its book may show less than is salable. Enough are read to give these lines the same result as the full figure would.
 */
export function loadBooksForLines(shop: Shop, seller: Seller, lines: readonly Line[]): Promise<Books> {
  const wanted = [...Map.groupBy(lines, ({ sku }) => fold(sku))].map(([key, same]) => ({
    sku: same[0]?.sku ?? key,
    demand: { seller, quantity: sum(same, ({ quantity }) => quantity) },
  }));
  return loadBooks(shop, wanted);
}

export function withAllLevels(skus: readonly string[]): Wanted[] {
  return skus.map((sku) => ({ sku, locations: "all" }));
}

/** The books of what `lines` name, each with all its levels. */
export function loadWholeBooks(shop: Shop, lines: readonly { sku: string }[]): Promise<Books> {
  return loadBooks(shop, withAllLevels(lines.map(({ sku }) => sku)));
}

function readItems(items: Item[]): Read {
  return {
    stored: items.map(readPosition).find((stored) => stored !== undefined),
    levels: items.flatMap((item) => levels.read(item) ?? []),
    isAlias: items.some((item) => aliases.read(item)),
  };
}

/** A SKU's position and all its levels, as they stood at one moment. */
export function readWhole(shop: Shop, sku: string): Promise<Read> {
  return shop.table.retrying(async () => {
    const read = readItems(await shop.table.unfiltered.all({ partition: skuPartition(sku) }));
    const revisions = sum(read.levels, ({ revision }) => revision);
    if (revisions !== (read.stored?.position.levelRevisions ?? 0)) throw new Contention(`${sku} is changing`);
    return { ...read, stored: await withShards(shop, read.stored) };
  });
}

function holds(position: Position, policy: Policy, now: Instant): boolean {
  return isCurrent(position, policy) && !hasLapsed(position, now);
}

function opened(sku: string, { stored, levels, isAlias }: Read, policy: Policy, now: Instant): OpenedBook {
  if (!stored) return { book: openBook(blankPosition(sku, policy, now), levels), isAlias };
  if (stored.position.layout > policy.layout) throw new Contention("The network has just changed");
  const present = { ...stored.position, asOf: Math.max(stored.position.asOf, now) };
  return { book: openBook(holds(present, policy, now) ? present : rebuilt(present, levels, policy), levels), stored };
}

export async function* walkPositions(shop: Shop): AsyncGenerator<Position> {
  for await (const items of walkPages((cursor) => listSkus(shop.table, { limit: 16 * MAX_BATCH_READ, cursor }))) {
    const skus = items.map(({ sku }) => sku);
    for (const stored of await loadPositions(shop, skus)) if (stored) yield stored.position;
  }
}
