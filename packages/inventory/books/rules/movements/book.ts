import type { Policy, StockId } from "#inventory/network/rules";
import { fold, type Quantity } from "#platform/values";
import type { AdjustmentEntry, Stamp } from "../levels/ledger.ts";
import { blankLevel, type Level } from "../levels/level.ts";
import { placesChanged } from "../levels/places.ts";
import { type Drawn, NOTHING_DRAWN } from "../position/allocation.ts";
import { type Dated, type Demand, datedKey } from "../position/demands.ts";
import { type Position, withLevelChanged } from "../position/position.ts";

/** One SKU's position and the levels that were read with it, and what a command has so far added to them. */
export interface Book {
  position: Position;
  /** By folded location code. */
  levels: ReadonlyMap<string, Level>;
  newEntries: readonly AdjustmentEntry[];
  /** How many more units others may reserve before what was decided from this book stops being true. */
  slack: Quantity;
  withdrawal?: Withdrawal;
}

/** What a command has taken away from a SKU. */
export interface Withdrawal {
  /** The book just before. */
  before: Book;
  locations: string[];
  /** Set if it is for a dated promise, which comes before backorders and after these. */
  olderPromises?: readonly Demand[];
  /** Set if it takes what was kept for a transfer. Only a firm or dated promise stands in the way of that. */
  wasSetAside?: true;
  /** The reservations that the check leaves out. See `Binding`. */
  leftOut?: Demand;
}

export interface Context {
  policy: Policy;
  stamp: Stamp;
}

export function openBook(position: Position, levels: readonly Level[]): Book {
  const byCode = new Map(levels.map((level) => [fold(level.location), level]));
  return { position, levels: byCode, newEntries: [], slack: Infinity };
}

export function levelIn(book: Book, location: string): Level {
  return book.levels.get(fold(location)) ?? blankLevel(book.position.sku, location);
}

export interface LevelChange extends Partial<Omit<Level, "sku" | "revision" | "heldSince" | "updatedAt">> {
  location: string;
  /** Required wherever on hand changes, which is what keeps the books in balance. */
  entry?: Pick<
    AdjustmentEntry,
    "type" | "counterpart" | "lots" | "condition" | "shelves" | "isEdit" | "asOf" | "settled" | "acknowledged"
  >;
}

export function withLevel(book: Book, { location, entry, ...change }: LevelChange, { policy, stamp }: Context): Book {
  const before = levelIn(book, location);
  const after = { ...before, ...change, revision: before.revision + 1, updatedAt: stamp.at };
  const { latestAt = before.updatedAt } = before;
  after.latestAt = latestAt > stamp.at ? latestAt : undefined;
  if (after.held && !before.held) after.heldSince = stamp.at;
  if (after.lots?.length === 0) after.lots = undefined;
  if (after.coveredLots?.length === 0) after.coveredLots = undefined;
  const { sku, onHand, revision } = after;
  const quantity = onHand - before.onHand;
  if (quantity !== 0 && !entry) throw new Error("On hand cannot change without a ledger entry.");
  const places = entry && placesChanged(before, after);
  return {
    ...book,
    position: withLevelChanged(book.position, before, after, policy),
    levels: new Map(book.levels).set(fold(location), after),
    newEntries: entry
      ? [
          ...book.newEntries,
          { ...stamp, ...entry, kind: "adjustment", sku, location, quantity, onHand, revision, places },
        ]
      : book.newEntries,
  };
}

type Tally = "reserved" | "backordered" | "routed";

/** Adds to what the position counts of a stock's open units. */
export function withTallies(book: Book, stock: StockId, changes: Partial<Record<Tally, Quantity>>): Book {
  const position = { ...book.position };
  for (const [tally, change] of Object.entries(changes) as [Tally, Quantity | undefined][]) {
    if (change) position[tally] = { ...position[tally], [stock]: (position[tally][stock] ?? 0) + change };
  }
  return { ...book, position };
}

/** Adds a reservation's backordered and dated units to the position's, or with `sign` −1 takes them off. */
export function withKinds(
  book: Book,
  { stock, backordered = 0, dated }: { stock: StockId; backordered?: Quantity; dated?: Dated },
  sign: 1 | -1,
): Book {
  const next = withTallies(book, stock, { backordered: sign * backordered });
  if (!dated?.quantity) return next;
  const { position } = next;
  const key = datedKey(stock, dated.by);
  const quantity = (position.dated[key] ?? 0) + sign * dated.quantity;
  return { ...next, position: { ...position, dated: { ...position.dated, [key]: quantity } } };
}

/** An allocation that has been deleted is not refilled. */
export function withDrawn(book: Book, changes: readonly (Drawn & { key: string })[]): Book {
  const { position } = book;
  const drawn = { ...position.drawn };
  for (const { key, used, pinned } of changes) {
    const before = drawn[key] ?? NOTHING_DRAWN;
    if (position.allotments?.some((one) => one.key === key))
      drawn[key] = { used: before.used + used, pinned: before.pinned + pinned };
  }
  return { ...book, position: { ...position, drawn } };
}

/** Notes that the stream will add, or now will not add, a reservation entry to the ledger. */
export function withEntriesDue(book: Book, count: 1 | -1): Book {
  return { ...book, position: { ...book.position, entries: book.position.entries + count } };
}

export function withSlack(book: Book, slack: Quantity): Book {
  return { ...book, slack: Math.min(book.slack, Math.max(0, slack)) };
}

/** The locations at which `after` has a level that has never been stored. */
export function newLevelsOf(before: Book, after: Book): string[] {
  return [...after.levels.keys()].filter((code) => !before.levels.has(code));
}
