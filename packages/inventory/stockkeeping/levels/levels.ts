import { levels, levelsOf, searchLevelsAt } from "#inventory/books";
import {
  type Condition,
  type Figures,
  figuresOf,
  incomingTo,
  type Level,
  unitsAmong,
  waitingUnits,
} from "#inventory/books/rules";
import { loadPolicy } from "#inventory/network";
import { type Policy, requested } from "#inventory/network/rules";
import type { Shop } from "#platform/shop";
import type { Page, Paging } from "#platform/table";
import { found, type Instant, invalid, type Quantity } from "#platform/values";
import { removeLevels } from "../bulk/listing.ts";

type Unsellable = Record<Exclude<Condition, "sellable">, Quantity>;

export function unsellableIn(level: Level): Unsellable {
  const units = (condition: Condition): Quantity => unitsAmong(level, { condition });
  return { inspection: units("inspection"), damaged: units("damaged"), missing: units("missing") };
}

export interface LevelView extends Level, Figures, Unsellable {
  awaitingCount: Quantity;
  incoming: Quantity;
  countedAt?: Instant;
}

export function levelViewOf(level: Level, policy: Policy, now: Instant): LevelView {
  return {
    ...level,
    ...figuresOf(level, policy, now),
    ...unsellableIn(level),
    awaitingCount: waitingUnits(level),
    incoming: incomingTo(level),
    countedAt: level.counted?.asOf,
  };
}

export async function listLevels(
  shop: Shop,
  query: Paging & { sku?: string; location?: string; prefix?: string },
): Promise<Page<LevelView>> {
  const { sku, location } = query;
  const policy = await loadPolicy(shop);
  const { network } = policy;
  const withFigures = (level: Level | undefined): LevelView | undefined =>
    level?.held ? levelViewOf(level, policy, shop.now()) : undefined;

  if (location !== undefined) requested(network, "location", location);
  if (sku !== undefined && location !== undefined) {
    const level = withFigures(await levels.load(shop.table, { sku, location }));
    return { items: level ? [level] : [] };
  }
  if (sku !== undefined) return shop.table.page(levelsOf(sku), query, (item) => withFigures(levels.read(item)));
  if (location === undefined) throw invalid(["sku"], "Give sku, location or both");
  const { items, next } = await searchLevelsAt(shop, location, query);
  return { items: items.map((level) => levelViewOf(level, policy, shop.now())), next };
}

/** Whatever was on hand leaves through the ledger, and the level's history stays. */
export async function removeLevel(shop: Shop, level: Pick<Level, "sku" | "location">): Promise<void> {
  const { result } = await removeLevels(shop, { levels: [level] });
  found(result.removed || undefined, `level of ${level.sku} at ${level.location}`);
}
