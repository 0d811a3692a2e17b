import { type Quantity, sum } from "#values";
import { type Book, type Context, type LevelChange, levelIn } from "../book.ts";
import type { Counted, Level } from "../level.ts";
import type { MovementOf, Stocktake } from "../movement.ts";
import type { Network, StockId } from "../network.ts";
import { isSettled, settledUpTo, waitingUnits, withoutBound } from "./acknowledged.ts";

export function isOutdated({ counted }: Level, { asOf }: Stocktake): boolean {
  return asOf !== undefined && counted !== undefined && asOf < counted.asOf;
}

export function ownsCounts(network: Network, location: string): boolean {
  return network.get("location", location)?.ownsCounts ?? false;
}

/** The stock's first location that knows the SKU and ships it whatever the books say, because they are not its own. */
export function shipsRegardless(book: Book, stock: StockId, network: Network): string | undefined {
  return network.activeLocations(stock).find(({ code, ownsCounts }) => ownsCounts && levelIn(book, code).revision > 0)
    ?.code;
}

/**
 * How many bound units a shipment takes off on hand. A location's own system is taken to have deducted an order once it
 * has sent a count. But if it acknowledged units only afterwards, and no count meanwhile fell by more than other orders
 * explain, it plainly had not.
 */
export function deductionOf(level: Level, movement: MovementOf<"dispatch">, network: Network): Quantity {
  const { location, quantity, acknowledged = [], orderedAt } = movement;
  const { at = 0, loweredAt = 0 } = (ownsCounts(network, location) && level.counted) || {};
  if (at <= orderedAt) return level.bound - withoutBound(level, quantity, acknowledged).bound;
  return loweredAt > orderedAt ? 0 : sum(acknowledged, (units) => (isSettled(level, units) ? 0 : units.quantity));
}

/** Whether a count that finds the same figure again still has to be written down. */
export function isNews(
  book: Book,
  location: string,
  { asOf, implied }: Stocktake,
  { policy: { network } }: Context,
): boolean {
  const level = levelIn(book, location);
  if (settledUpTo(level, asOf ?? Infinity).bound !== level.bound) return true;
  if (asOf !== undefined && !implied) return asOf !== level.counted?.asOf;
  const { reserved, entries } = book.position;
  const hasOpenOrders = level.bound > 0 || network.stocksServedBy(location).some((stock) => reserved[stock]);
  return ownsCounts(network, location) && hasOpenOrders && entries !== level.counted?.entries;
}

/** `change`, as a count: it is remembered as the level's last, and settles what was acknowledged before it. */
export function asCount(book: Book, change: LevelChange, { asOf }: Stocktake, { policy, stamp }: Context): LevelChange {
  const level = levelIn(book, change.location);
  const waiting = settledUpTo(level, asOf ?? Infinity);
  const settled = level.bound - waiting.bound;
  const at = Math.min(asOf ?? Infinity, stamp.at);
  const counted: Counted = {
    asOf: Math.max(asOf ?? stamp.at, level.counted?.asOf ?? 0),
    at,
    loweredAt: level.onHand - (change.onHand ?? level.onHand) > waitingUnits(level) ? at : level.counted?.loweredAt,
    entries: ownsCounts(policy.network, level.location) ? book.position.entries : undefined,
  };
  const entry = change.entry ?? (settled > 0 ? { type: "count" } : undefined);
  return {
    ...change,
    ...waiting,
    counted,
    entry: entry && { ...entry, asOf: asOf ?? stamp.at, settled: settled || undefined },
  };
}
