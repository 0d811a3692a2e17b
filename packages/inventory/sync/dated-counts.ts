import pMap from "p-map";
import type { Shop } from "#shop";
import { PARALLEL } from "#table";
import { type Instant, invalid, MINUTE, sameName } from "#values";
import type { Journal } from "../books/journal.ts";
import { ledgerEntries, ledgerOf } from "../books/ledger-records.ts";
import { levelIn } from "../rules/book.ts";
import type { AdjustmentEntry } from "../rules/ledger.ts";
import type { Level } from "../rules/level.ts";
import type { MovementOf } from "../rules/movement.ts";
import { movedSince } from "../rules/sync/stocktake.ts";

const MINUTES_AHEAD = 5;

/** A count from the future would have every true one ignored until then. */
export function refuseIfAhead(asOf: Instant, now: Instant): void {
  if (asOf > now + MINUTES_AHEAD * MINUTE)
    throw invalid(["asOf"], `Must not be more than ${MINUTES_AHEAD} minutes in the future`);
}

/** The counts with what has moved since `asOf` on top. */
export function broughtUpToDate<Count extends MovementOf<"count">>(
  shop: Shop,
  journal: Journal,
  { counts, asOf, settles = [] }: { counts: readonly Count[]; asOf: Instant; settles?: readonly string[] },
): Promise<Count[]> {
  const named = new Set(settles);
  const update = async (count: Count): Promise<Count> => {
    const level = levelIn(journal.book(count.sku), count.location);
    const entries = (level.latestAt ?? level.updatedAt) > asOf ? await entriesSince(shop, level, asOf) : [];
    return { ...count, quantity: count.quantity + movedSince(entries, asOf, named), was: level.onHand };
  };
  return pMap(counts, update, PARALLEL);
}

async function entriesSince(shop: Shop, level: Level, from: Instant): Promise<AdjustmentEntry[]> {
  const entries: AdjustmentEntry[] = [];
  for await (const item of shop.table.walk(ledgerOf(level.sku, { from }))) {
    const entry = ledgerEntries.read(item);
    const isOwn = entry?.kind === "adjustment" && sameName(entry.location, level.location);
    // A later entry belongs to a change that came after the level was read.
    if (isOwn && entry.revision <= level.revision) entries.push(entry);
  }
  return entries;
}
