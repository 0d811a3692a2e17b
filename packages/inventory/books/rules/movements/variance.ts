import { type Quantity, sum } from "#platform/values";
import { countedAs, inCondition } from "../levels/condition.ts";
import type { Level } from "../levels/level.ts";
import { type Arrival, asTaken, joined, lotsOf, type Portion, taken } from "../levels/level-lots.ts";
import { detailsOf, type Lot, type Site } from "../levels/lot.ts";
import { unitsIn, withMissingResolved } from "../levels/missing.ts";
import { isOfPart, shelfOf } from "../levels/places.ts";
import { sliceOf } from "../levels/slice.ts";
import { type Book, type Context, levelIn, withLevel } from "./book.ts";
import type { MovementOf } from "./movement.ts";
import { leaving, siteOf } from "./on-hand.ts";

type Variance = MovementOf<"variance">;

/**
 * Books the differences that a count of one condition found. Units that one shelf lacks and another has too many of
 * are the same units, so they keep their batch and dates. It leaves an entry even if all matched.
 */
export function bookVariance(book: Book, variance: Variance, context: Context): Book {
  const { location, type, condition, asOf, shelves, differences } = variance;
  const before = levelIn(book, location);
  const site = siteOf(location, context);
  const { level, lost } = withoutShortages(before, variance, site);

  let found = 0;
  const arrivals = differences.flatMap(({ storageLocation, quantity }): Arrival[] => {
    if (quantity <= 0) return [];
    const misplaced = sliceOf(lost, found, quantity).map(({ lot, quantity }) => ({
      details: detailsOf(lot),
      quantity,
    }));
    found += quantity;
    return [...misplaced, { details: { receivedAt: site.now }, quantity: quantity - unitsIn(misplaced) }].map(
      (one) => ({
        ...one,
        details: { ...one.details, storageLocation, ...inCondition(condition) },
      }),
    );
  });
  const lots = joined(level, arrivals, site);
  const entry = { type, condition, asOf, shelves, lots: leaving(asTaken(sliceOf(lost, found, Infinity))) };
  const counted = { ...before.counted, asOf: Math.max(asOf, before.counted?.asOf ?? 0) };
  const change = { location, held: true, onHand: level.onHand + found, ...(!isOfPart(variance) && { counted }) };
  // A level that had only plain units, and still has, goes on storing no lots.
  const isPlain = !before.lots && condition === "sellable" && arrivals.every(({ details }) => !details.storageLocation);
  return withLevel(
    book,
    isPlain ? { ...change, entry: { ...entry, lots: undefined } } : { ...change, lots, entry },
    context,
  );
}

/** A shortage comes off its shelf's missing units, then its others, then other shelves'. None takes a level below zero. */
function withoutShortages(before: Level, variance: Variance, site: Site): { level: Level; lost: Portion[] } {
  const { condition, asOf, shelves, differences } = variance;
  const named = new Set(differences.filter(({ storageLocation }) => storageLocation).map(shelfOf));
  const isOfCondition = (lot: Lot): boolean => countedAs(lot) === condition;
  let level: Level = { ...before, lots: lotsOf(before) };
  const lost: Portion[] = [];
  const take = (most: Quantity, only: (lot: Lot) => boolean): void => {
    const there = sum(lotsOf(level).filter(only), ({ quantity }) => Math.max(0, quantity));
    const quantity = Math.max(0, Math.min(most, there));
    const { lots, portions } = taken(level, quantity, "unknown", site, only);
    level = { ...level, onHand: level.onHand - quantity, lots };
    lost.push(...portions);
  };
  for (const difference of differences) {
    const isOnShelf = (shelf: string): boolean =>
      difference.storageLocation
        ? shelf === shelfOf(difference)
        : !named.has(shelf) && (shelves?.includes(shelf) ?? true);
    const isHere = (lot: Lot): boolean => isOfCondition(lot) && isOnShelf(shelfOf(lot));
    const short = -difference.quantity;
    const resolved = withMissingResolved(level, { short, asOf, only: isHere }, site);
    level = resolved.level;
    lost.push(...resolved.lost);
    take(short - unitsIn(resolved.lost), isHere);
  }
  take(sum(differences, ({ quantity }) => Math.max(0, -quantity)) - unitsIn(lost), isOfCondition);
  return { level, lost };
}
