import pMap from "p-map";
import type { Shop } from "#shop";
import { PARALLEL } from "#table";
import { type Instant, invalid, MINUTE } from "#values";
import { levelId } from "../books/change-levels.ts";
import type { Journal } from "../books/journal.ts";
import { ledgerEntries, ledgerOf } from "../books/ledger-records.ts";
import { levelIn } from "../rules/book.ts";
import type { AdjustmentEntry } from "../rules/ledger.ts";
import type { Level } from "../rules/level.ts";
import type { MovementOf } from "../rules/movement.ts";
import type { Order } from "../rules/orders/order.ts";
import { movedSince } from "../rules/sync/moved-since.ts";

const MINUTES_AHEAD = 5;

/** A count from the future would have every true one ignored until then. */
export function refuseIfAhead(asOf: Instant, now: Instant): void {
  if (asOf > now + MINUTES_AHEAD * MINUTE)
    throw invalid(["asOf"], `Must not be more than ${MINUTES_AHEAD} minutes in the future`);
}

/** The counts with what has moved since `asOf` on top. */
export async function broughtUpToDate<Count extends MovementOf<"count">>(
  shop: Shop,
  journal: Journal,
  { counts, asOf, named = [] }: { counts: readonly Count[]; asOf: Instant; named?: readonly Order[] },
): Promise<Count[]> {
  const levelOf = ({ sku, location }: Count): Level => levelIn(journal.book(sku), location);
  const moved = counts.map(levelOf).filter(({ latestAt, updatedAt }) => (latestAt ?? updatedAt) > asOf);
  const bySku = Map.groupBy(moved, ({ sku }) => sku);
  const read = await pMap(bySku, ([sku, levels]) => entriesSince(shop, sku, levels, asOf), PARALLEL);
  const entries = Map.groupBy(read.flat(), levelId);
  return counts.map((count) => ({
    ...count,
    quantity: count.quantity + movedSince(entries.get(levelId(count)) ?? [], asOf, named),
    was: levelOf(count).onHand,
  }));
}

async function entriesSince(shop: Shop, sku: string, levels: Level[], from: Instant): Promise<AdjustmentEntry[]> {
  const revisions = new Map(levels.map((level) => [levelId(level), level.revision]));
  const entries: AdjustmentEntry[] = [];
  for await (const item of shop.table.walk(ledgerOf(sku, { from }))) {
    const entry = ledgerEntries.read(item);
    // A later entry belongs to a change that came after the level was read.
    if (entry?.kind === "adjustment" && entry.revision <= (revisions.get(levelId(entry)) ?? -1)) entries.push(entry);
  }
  return entries;
}
