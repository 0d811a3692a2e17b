import type { Shop } from "#shop";
import type { Page, Paging } from "#table";
import { found, invalid, Problem } from "#values";
import { Journal, stampOf } from "../books/journal.ts";
import { ledgerEntries, ledgerOf } from "../books/ledger-records.ts";
import { levels, levelsAt, levelsOf } from "../books/level-records.ts";
import { loadBooks } from "../books/load.ts";
import { letEarlierWorkFinish } from "../books/under-way.ts";
import { loadPolicy } from "../network/store.ts";
import { levelIn } from "../rules/book.ts";
import { type Figures, figuresOf } from "../rules/figures.ts";
import type { LedgerEntry } from "../rules/ledger.ts";
import type { Level } from "../rules/level.ts";
import { requested } from "../rules/references.ts";

export async function listLevels(
  shop: Shop,
  query: Paging & { sku?: string; location?: string },
): Promise<Page<Level & Figures>> {
  const { sku, location } = query;
  const policy = await loadPolicy(shop);
  const { network } = policy;
  const withFigures = (level: Level | undefined): (Level & Figures) | undefined =>
    level?.held ? { ...level, ...figuresOf(level, policy, shop.now()) } : undefined;

  if (location !== undefined) requested(network, "location", location);
  if (sku !== undefined && location !== undefined) {
    const level = withFigures(await levels.load(shop.table, { sku, location }));
    return { items: level ? [level] : [] };
  }
  const range = (sku && levelsOf(sku)) || (location && levelsAt(location));
  if (!range) throw invalid(["sku"], "Give sku, location or both");
  return shop.table.page(range, query, (item) => withFigures(levels.read(item)));
}

/** Whatever was on hand leaves through the ledger, and the level's history stays. */
export function removeLevel(shop: Shop, { sku, location }: Pick<Level, "sku" | "location">): Promise<void> {
  return shop.table.retrying(async (failures) => {
    const journal = new Journal(await loadBooks(shop, [{ sku, locations: [location] }]), stampOf(shop));
    await letEarlierWorkFinish(shop, [sku]);
    const level = levelIn(journal.book(sku), location);
    // After a failure, the level may be gone because our own write got through.
    if (failures === 0) found(level.held || undefined, `level of ${sku} at ${location}`);
    if (level.bound > 0) throw new Problem("in_use", `Fulfillments at ${level.location} still need ${level.sku}.`);
    journal.post({ kind: "unlist", sku, location: level.location });
    await shop.table.write(journal.work().writes);
  });
}

export function listLedger(
  shop: Shop,
  query: Paging & { sku: string; kind?: LedgerEntry["kind"]; order?: "oldest" | "newest" },
): Promise<Page<LedgerEntry>> {
  return shop.table.page({ ...ledgerOf(query.sku), descending: query.order === "newest" }, query, (item) => {
    const entry = ledgerEntries.read(item);
    return query.kind === undefined || entry?.kind === query.kind ? entry : undefined;
  });
}
