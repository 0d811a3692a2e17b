// The movements that change on hand. Each keeps the level's lots adding up to it.
import { sum } from "#platform/values";
import { coveredUnits, isSettled, withoutBound } from "../levels/acknowledged.ts";
import { isAmong } from "../levels/condition.ts";
import { mergedPortions, recounted, shippedLots } from "../levels/covered-lots.ts";
import type { LotTaken } from "../levels/ledger.ts";
import type { Level } from "../levels/level.ts";
import { added, asTaken, blockedIn, lotsOf, mergedLots, received, restocked, taken } from "../levels/level-lots.ts";
import { canSell, offTheShelf, type Site } from "../levels/lot.ts";
import { missingBy } from "../levels/missing.ts";
import { placesChanged } from "../levels/places.ts";
import { type Book, type Context, levelIn, withLevel, withSlack } from "./book.ts";
import type { MovementOf } from "./movement.ts";
import { asCount, countedAt, isWorthRemembering, ownsCounts, withCover } from "./stocktake.ts";

/** A large operation posts its movements later than it decided them, and must pick the same lots. */
export function siteOf(location: string, { policy, stamp }: Context): Site {
  return { network: policy.network, location, now: stamp.at };
}

export function leaving(portions: readonly LotTaken[]): LotTaken[] | undefined {
  return portions.length > 0 ? portions.map((portion) => ({ ...portion, quantity: -portion.quantity })) : undefined;
}

/** Deducts exactly the units that no count has covered. */
export function dispatch(book: Book, movement: MovementOf<"dispatch">, context: Context): Book {
  const { location } = movement;
  const level = levelIn(book, location);
  const covered = coveredUnits(level, movement.acknowledged);
  const quantity = movement.quantity - covered;
  const { shipped, coveredLots } = shippedLots(level, covered);
  const site = siteOf(location, context);
  // What a location's own system ships beyond the books is of no known lot, and surely not of an expired one.
  const inLots = ownsCounts(site.network, location) ? Math.max(0, level.onHand - blockedIn(level, site)) : Infinity;
  const { portions, ...picked } = taken(level, Math.min(quantity, inLots), "picking", site);
  const lots = added({ ...level, lots: picked.lots }, Math.min(0, inLots - quantity), site);
  const acknowledged = movement.acknowledged?.filter((units) => !isSettled(level, units));
  const entry = { type: "sell", lots: leaving(mergedPortions([...shipped, ...asTaken(portions)])), acknowledged };
  const deduction = { held: level.held || quantity > 0, onHand: level.onHand - quantity, lots, entry };
  const waiting = withoutBound(level, movement.quantity, movement.acknowledged);
  return withLevel(
    book,
    { location, ...waiting, coveredLots, ...((quantity > 0 || entry.lots) && deduction) },
    context,
  );
}

export function adjust(book: Book, movement: MovementOf<"adjust">, context: Context): Book {
  const { location, quantity, type, counterpart, takes } = movement;
  const selection = takes === "picking" ? undefined : takes;
  const entry = { type, counterpart, condition: selection?.condition };
  const level = levelIn(book, location);
  const site = siteOf(location, context);
  const change = { location, held: true, onHand: level.onHand + quantity };
  if (quantity >= 0) {
    const lots = restocked(level, quantity, movement.lots ?? [], site);
    return withLevel(book, { ...change, lots, entry: { ...entry, lots: movement.lots } }, context);
  }
  const { lots, portions } = taken(level, -quantity, takes === "picking" ? takes : "unknown", site, isAmong(selection));
  return withLevel(book, { ...change, lots, entry: { ...entry, lots: leaving(asTaken(portions)) } }, context);
}

/** It takes free units, and then lots that cannot sell. Units that are bound to a fulfillment come last. */
export function move(book: Book, movement: MovementOf<"move">, context: Context): Book {
  const { location, to, quantity, type, takes } = movement;
  const [source, target] = [levelIn(book, location), levelIn(book, to)];
  const site = siteOf(location, context);
  const isMeant = isAmong(takes);
  const selling = takes
    ? sum(lotsOf(source), (lot) => (isMeant(lot) && canSell(lot, site) ? lot.quantity : 0))
    : quantity;
  const free = Math.max(0, Math.min(quantity, selling, source.onHand - blockedIn(source, site) - source.bound));
  const first = taken(source, free, "unknown", site, isMeant);
  const second = taken({ ...source, lots: first.lots }, quantity - free, "unsellable", site, isMeant);
  const portions = [...first.portions, ...second.portions];
  const arrivals = portions.map(({ lot, quantity }) => ({ details: offTheShelf(lot, site), quantity }));
  const outgoing = { location, held: true, onHand: source.onHand - quantity, lots: second.lots };
  const arriving = {
    location: to,
    held: true,
    onHand: target.onHand + quantity,
    lots: received(target, quantity, arrivals, siteOf(to, context)),
  };
  const entry = { type, counterpart: to, condition: takes?.condition, lots: leaving(asTaken(portions)) };
  const left = withLevel(book, { ...outgoing, entry }, context);
  return withLevel(left, { ...arriving, entry: { type, counterpart: location, condition: takes?.condition } }, context);
}

function settlesMissing(level: Level, { stocktake }: MovementOf<"count">): boolean {
  return stocktake !== undefined && !stocktake.keepsMissing && missingBy(level, stocktake.asOf) > 0;
}

export function countChanges(level: Level, movement: MovementOf<"count">): boolean {
  const { quantity, inStock = level.inStock } = movement;
  return !level.held || level.onHand !== quantity || level.inStock !== inStock || settlesMissing(level, movement);
}

export function count(book: Book, movement: MovementOf<"count">, context: Context): Book {
  const { location, quantity, type, stocktake } = movement;
  const level = levelIn(book, location);
  const guarded = movement.exact ? withSlack(book, 0) : book;
  const { condition, keepsMissing } = stocktake ?? {};
  const asOf = keepsMissing ? undefined : stocktake?.asOf;
  const needsEntry = quantity !== level.onHand || type !== undefined || settlesMissing(level, movement);
  if (!needsEntry && !countChanges(level, movement) && !(stocktake && isWorthRemembering(level, stocktake)))
    return book;

  const waiting = stocktake ? withCover(level, stocktake) : level;
  const covered = level.bound - waiting.bound;
  const after = recounted(level, { figure: quantity, covered, asOf, condition }, siteOf(location, context));
  const entry = { type: type ?? "count", lots: leaving(after.taken) };
  const change = {
    location,
    held: true,
    onHand: quantity,
    lots: after.lots,
    coveredLots: after.coveredLots,
    inStock: movement.inStock ?? level.inStock,
    ...(needsEntry && { entry }),
  };
  return withLevel(guarded, stocktake ? asCount(level, change, stocktake, after.unexplained) : change, context);
}

export function setLot(book: Book, movement: MovementOf<"setLot">, context: Context): Book {
  const { location, key, lot, type, stocktake } = movement;
  const level = levelIn(book, location);
  const before = lotsOf(level);
  const old = before.find((one) => one.key === key);
  const changed = lot ?? old;
  if (!changed) return book;
  const next = lot ? [{ ...lot, version: Math.max(lot.version, (old?.version ?? 0) + 1) }] : [];
  const lots = old ? before.flatMap((one) => (one === old ? next : [one])) : [...before, ...next];
  const onHand = sum(lots, ({ quantity }) => quantity);
  const units = asTaken([{ lot: changed, quantity: onHand - level.onHand }]);
  const entry =
    onHand === level.onHand && !placesChanged(level, { lots })
      ? undefined
      : { type, lots: units, ...(old && type === "lot" && onHand !== level.onHand && { isEdit: true as const }) };
  const change = { location, held: true, onHand, lots, entry };
  if (!stocktake) return withLevel(book, change, context);
  const covered = level.bound - withCover(level, stocktake).bound;
  const { coveredLots, unexplained } = recounted(level, { figure: onHand, covered }, siteOf(location, context));
  return withLevel(book, asCount(level, { ...change, coveredLots }, stocktake, unexplained), context);
}

export function mergeLots(book: Book, { location }: MovementOf<"mergeLots">, context: Context): Book {
  const before = lotsOf(levelIn(book, location));
  const lots = mergedLots(before, book.position.asOf);
  return lots.length === before.length ? book : withLevel(book, { location, lots }, context);
}

export function unlist(book: Book, { location }: MovementOf<"unlist">, context: Context): Book {
  const level = levelIn(book, location);
  if (!level.held) return book;
  const entry = level.onHand === 0 ? undefined : { type: "removal" };
  // A removal is recorded as a count of zero, so that an older count that arrives late cannot bring the level back.
  const counted = countedAt(level, { asOf: context.stamp.at });
  return withLevel(book, { location, held: false, onHand: 0, inStock: true, lots: undefined, counted, entry }, context);
}
