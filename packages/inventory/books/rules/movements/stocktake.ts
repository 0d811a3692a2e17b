import type { Network, StockId } from "#inventory/network/rules";
import { digest, sum } from "#platform/values";
import { settledUpTo, type Waiting, withoutBound } from "../levels/acknowledged.ts";
import type { LotTaken } from "../levels/ledger.ts";
import type { Counted, Level } from "../levels/level.ts";
import { sliceOf } from "../levels/slice.ts";
import { type Book, type LevelChange, levelIn } from "./book.ts";
import type { Stocktake } from "./movement.ts";

export function ownsCounts(network: Network, location: string): boolean {
  return network.get("location", location)?.ownsCounts ?? false;
}

/**
 * The stock's first location that has had the SKU and whose own system keeps its figures. It may ship more than we
 * show.
 */
export function shipsRegardless(book: Book, stock: StockId, network: Network): string | undefined {
  return network.activeLocations(stock).find(({ code, ownsCounts }) => ownsCounts && levelIn(book, code).revision > 0)
    ?.code;
}

/** The level's bound and acknowledged units once a count has covered its part of them. */
export function withCover(level: Level, { through = -Infinity, settles = [] }: Stocktake): Waiting {
  const named = {
    ...level,
    ...withoutBound(
      level,
      sum(settles, ({ quantity }) => quantity),
      settles,
    ),
  };
  return settledUpTo(named, through);
}

/** Whether a count that finds the same figure again still has to be written down. A feed's repeats cost no write. */
export function isWorthRemembering(level: Level, stocktake: Stocktake): boolean {
  const { counted } = level;
  if (withCover(level, stocktake).bound !== level.bound) return true;
  if (digest(stocktake.shipments ?? []) !== digest(counted?.shipments ?? [])) return true;
  return (stocktake.dated ?? counted?.dated ?? false) && stocktake.asOf !== counted?.asOf;
}

/** What the level remembers of an absolute figure. */
export function countedAt({ counted }: Level, stocktake: Stocktake, lots: LotTaken[] = []): Counted {
  const { asOf, dated = counted?.dated, shipments, unexplained } = stocktake;
  const missing = unexplained && sliceOf(lots, 0, unexplained.quantity);
  return {
    asOf: Math.max(asOf, counted?.asOf ?? 0),
    dated,
    shipments,
    unexplained: unexplained && { ...unexplained, lots: missing?.length ? missing : undefined },
  };
}

/** Makes `change` a count: the level records it as its latest, and settles the ordered units that it covers. */
export function asCount(level: Level, change: LevelChange, stocktake: Stocktake, unexplained: LotTaken[]): LevelChange {
  const waiting = withCover(level, stocktake);
  const settled = level.bound - waiting.bound;
  const entry = change.entry ?? (settled > 0 ? { type: "count" } : undefined);
  return {
    ...change,
    ...waiting,
    counted: countedAt(level, stocktake, unexplained),
    entry: entry && { ...entry, asOf: stocktake.asOf, condition: stocktake.condition, settled: settled || undefined },
  };
}
