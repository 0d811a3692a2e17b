import pMap from "p-map";
import { type Books, openedBookOf } from "#inventory/books";
import { type Level, placesIn } from "#inventory/books/rules";
import type { Shop } from "#platform/shop";
import { PARALLEL } from "#platform/table";
import { type Quantity, sum } from "#platform/values";
import { EvidenceReader } from "./evidence.ts";
import type { SkuLines } from "./read-lines.ts";
import type { Moment } from "./rules/lines.ts";
import { isIn, type Stocktake } from "./rules/stocktake.ts";
import { type Finding, findingsOf } from "./rules/variance.ts";

/** What posting these SKUs' lines would find and book, SKU by SKU. */
export function compare(
  shop: Shop,
  stocktake: Stocktake,
  { counted, books }: { counted: readonly SkuLines[]; books: Books },
): Promise<Finding[][]> {
  const { location, full, createdAt } = stocktake;
  const beginningOf = ({ lines }: SkuLines): Moment => ({
    at: Math.min(full ? createdAt : Infinity, ...lines.map(({ first }) => first.at)),
    levelRevision: Math.min(...lines.flatMap(({ first, last }) => [first.levelRevision, last.levelRevision])),
  });
  const earliest = counted.reduce((least, one) => Math.min(least, beginningOf(one).at), Infinity);
  const reader = new EvidenceReader(shop, { network: books.policy.network, location, now: shop.now() }, earliest);
  const find = async (one: SkuLines): Promise<Finding[]> => {
    const { book, isAlias } = openedBookOf(books, one.sku);
    const findings = findingsOf(stocktake, one.lines, await reader.of(book, beginningOf(one)));
    // The name has since gone to a kit or to another SKU, so the lines are of nothing that can be booked.
    const isVoid = isAlias || book.position.kit;
    return isVoid
      ? findings.map(({ variance }) => ({ variance: { ...variance, variance: 0, superseded: true } }))
      : findings;
  };
  return pMap(counted, find, PARALLEL);
}

/** Gives a level's sellable units that are within the stocktake's scope. */
export function unitsInScope({ skus, storageLocations }: Stocktake): (level: Level) => Quantity {
  const [hasSku, hasShelf] = [isIn(skus), isIn(storageLocations)];
  return (level) =>
    sum(hasSku(level.sku) ? placesIn(level) : [], ({ condition, shelf, quantity }) =>
      condition === "sellable" && hasShelf(shelf) ? quantity : 0,
    );
}
