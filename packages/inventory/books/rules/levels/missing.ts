import { type Instant, type Quantity, sum } from "#platform/values";
import { conditionOf, inCondition } from "./condition.ts";
import type { Level } from "./level.ts";
import { joined, type Portion, taken } from "./level-lots.ts";
import { detailsOf, type Lot, type Site } from "./lot.ts";

/** A count speaks only for the units that had gone missing by the time that it was true. */
export function wasMissingAt(asOf: Instant): (lot: Lot) => boolean {
  return (lot) => conditionOf(lot) === "missing" && lot.updatedAt <= asOf;
}

export function missingBy({ lots = [] }: Level, asOf: Instant): Quantity {
  return sum(lots.filter(wasMissingAt(asOf)), ({ quantity }) => quantity);
}

/**
 * The level once a count has settled the missing lots that `only` picks. With 3 missing, a count that is 2 short writes
 * off 2 of them, and the third sells again.
 */
export function withMissingResolved(
  level: Level,
  { short, only }: { short: Quantity; only: (lot: Lot) => boolean },
  site: Site,
): { level: Level; lost: Portion[] } {
  const settled = level.lots?.filter(only) ?? [];
  const missing = sum(settled, ({ quantity }) => quantity);
  if (missing === 0) return { level, lost: [] };
  const loss = Math.max(0, Math.min(short, missing));
  // By key, since a lot that gives up units is dated anew.
  const isSettled = ({ key }: Lot): boolean => settled.some((lot) => lot.key === key);
  const lost = taken(level, loss, "picking", site, isSettled);
  const found = taken({ ...level, lots: lost.lots }, missing - loss, "picking", site, isSettled);
  const arrivals = found.portions.map(({ lot, quantity }) => ({
    details: { ...detailsOf(lot), ...inCondition("sellable") },
    quantity,
  }));
  const lots = joined({ ...level, lots: found.lots }, arrivals, site);
  return { level: { ...level, onHand: level.onHand - loss, lots }, lost: lost.portions };
}
