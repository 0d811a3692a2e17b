// The movements that change on hand. Each keeps the level's lots adding up to it.
import { type Quantity, sum } from "#values";
import { type Book, type Context, type LevelChange, levelIn, withLevel } from "./book.ts";
import type { LotTaken } from "./ledger.ts";
import type { Level } from "./level.ts";
import { added, lotsOf, type Portion, received, taken } from "./lots/level-lots.ts";
import { offTheShelf, type Site } from "./lots/lot.ts";
import { mergedLots } from "./lots/lot-edits.ts";
import type { MovementOf } from "./movement.ts";
import { isSettled, waitingUnits, withoutBound } from "./sync/acknowledged.ts";
import { asCount, deductionOf, isNews, isOutdated } from "./sync/stocktake.ts";

export function siteOf({ position }: Book, location: string, { policy }: Pick<Context, "policy">): Site {
  return { network: policy.network, location, now: position.asOf };
}

function inLedger(portions: readonly Portion[], sign: 1 | -1): LotTaken[] | undefined {
  const lots = portions.map(({ lot: { key, batch, expiresAt }, quantity }) => ({
    key,
    batch,
    expiresAt,
    quantity: sign * quantity,
  }));
  return lots.length > 0 ? lots : undefined;
}

/** A change by `quantity` that names no lot. */
function plainChange(level: Level, quantity: Quantity, type: string, site: Site): LevelChange {
  const { lots, portions } =
    quantity < 0 ? taken(level, -quantity, "unknown", site) : { lots: added(level, quantity, site), portions: [] };
  return {
    location: level.location,
    held: true,
    onHand: level.onHand + quantity,
    lots,
    entry: { type, lots: inLedger(portions, -1) },
  };
}

export function dispatch(book: Book, movement: MovementOf<"dispatch">, context: Context): Book {
  const { location } = movement;
  const level = levelIn(book, location);
  const waiting = withoutBound(level, movement.quantity, movement.acknowledged);
  const quantity = deductionOf(level, movement, context.policy.network);
  if (quantity === 0) return withLevel(book, { location, ...waiting }, context);
  const { lots, portions } = taken(level, quantity, "picking", siteOf(book, location, context));
  const acknowledged = movement.acknowledged?.filter((units) => !isSettled(level, units));
  const entry = { type: "sell", lots: inLedger(portions, -1), acknowledged };
  return withLevel(book, { location, ...waiting, held: true, onHand: level.onHand - quantity, lots, entry }, context);
}

export function adjust(book: Book, movement: MovementOf<"adjust">, context: Context): Book {
  const { location, quantity, type, lots, stocktake } = movement;
  const level = levelIn(book, location);
  const site = siteOf(book, location, context);
  const change = plainChange(level, quantity, type, site);
  if (!lots) return withLevel(book, stocktake ? asCount(book, change, stocktake, context) : change, context);
  const arrivals = lots.map(({ batch, expiresAt, quantity }) => ({
    details: { batch, expiresAt, receivedAt: site.now },
    quantity,
  }));
  return withLevel(
    book,
    { ...change, lots: received(level, quantity, arrivals, site), entry: { type, lots } },
    context,
  );
}

export function move(book: Book, { location, to, quantity, type }: MovementOf<"move">, context: Context): Book {
  const [source, target] = [levelIn(book, location), levelIn(book, to)];
  const site = siteOf(book, location, context);
  const { lots, portions } = taken(source, quantity, "unknown", site);
  const arrivals = portions.map(({ lot, quantity }) => ({ details: offTheShelf(lot, site), quantity }));
  const leaving = { location, held: true, onHand: source.onHand - quantity, lots };
  const arriving = {
    location: to,
    held: true,
    onHand: target.onHand + quantity,
    lots: received(target, quantity, arrivals, siteOf(book, to, context)),
  };
  const left = withLevel(book, { ...leaving, entry: { type, counterpart: to, lots: inLedger(portions, -1) } }, context);
  return withLevel(left, { ...arriving, entry: { type, counterpart: location } }, context);
}

export function countChanges(level: Level, { quantity, inStock = level.inStock }: MovementOf<"count">): boolean {
  return !level.held || level.onHand !== quantity || level.inStock !== inStock;
}

export function count(book: Book, movement: MovementOf<"count">, context: Context): Book {
  const { location, stocktake } = movement;
  const level = levelIn(book, location);
  const quantity = movement.quantity + level.onHand - (movement.was ?? level.onHand);
  if (stocktake && isOutdated(level, stocktake)) return book;
  const isWorthWriting =
    countChanges(level, { ...movement, quantity }) || (stocktake && isNews(book, location, stocktake, context));
  if (!isWorthWriting) return book;
  const { entry, ...figures } = plainChange(level, quantity - level.onHand, "count", siteOf(book, location, context));
  const change = {
    ...figures,
    inStock: movement.inStock ?? level.inStock,
    ...(quantity !== level.onHand && { entry }),
  };
  return withLevel(book, stocktake ? asCount(book, change, stocktake, context) : change, context);
}

export function setLot(book: Book, { location, key, lot, was, type }: MovementOf<"setLot">, context: Context): Book {
  const level = levelIn(book, location);
  const before = lotsOf(level);
  const old = before.find((one) => one.key === key);
  // Units that left since the command was decided stay gone. A rise is not added: it may be the same units, counted twice.
  const gone = Math.max(0, was - (old?.quantity ?? 0));
  const quantity = lot && (gone === 0 ? lot.quantity : Math.max(0, lot.quantity - gone));
  const staysGone = !old && was !== 0 && quantity === 0;
  // A version never goes back, even if the lot has changed since the command was decided.
  const version = Math.max(lot?.version ?? 0, (old?.version ?? 0) + 1);
  const next = lot && quantity !== undefined && !staysGone ? [{ ...lot, quantity, version }] : [];
  const lots = old ? before.flatMap((one) => (one === old ? next : [one])) : [...before, ...next];
  const onHand = sum(lots, ({ quantity }) => quantity);
  const changed = lot ?? old;
  const entry =
    changed && onHand !== level.onHand
      ? { type, lots: inLedger([{ lot: changed, quantity: onHand - level.onHand }], 1) }
      : undefined;
  if (!changed) return book;
  const change = { location, held: true, onHand, lots, entry };
  // One lot of several speaks for the level only if it has fallen by all that orders took.
  const speaksForLevel = before.length === 1 || (onHand < level.onHand && level.onHand - onHand >= waitingUnits(level));
  const isCount = type === "lot" && old && entry && speaksForLevel;
  return withLevel(book, isCount ? asCount(book, change, {}, context) : change, context);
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
  return withLevel(book, { location, held: false, onHand: 0, inStock: true, lots: undefined, entry }, context);
}
