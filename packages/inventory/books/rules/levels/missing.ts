import { type Instant, type Quantity, sum } from "#platform/values";
import { conditionOf, inCondition } from "./condition.ts";
import type { Level } from "./level.ts";
import { joined, type Portion, taken } from "./level-lots.ts";
import { detailsOf, type Lot, type Site } from "./lot.ts";

/** A count speaks only for the units that had gone missing by the time that it was true. */
function wasMissingAt(asOf: Instant): (lot: Lot) => boolean {
  return (lot) => conditionOf(lot) === "missing" && lot.updatedAt <= asOf;
}

export function missingBy({ lots = [] }: Level, asOf: Instant): Quantity {
  return unitsIn(lots.filter(wasMissingAt(asOf)));
}

/**
 * The level once a count has settled the missing lots among those that `only` picks. With 3 missing, a count that is 2
 * short writes off 2 of them, and the third sells again.
 *
 * A count that arrives late has often found the loss that a picker has run into since. So the rest of its shortage comes
 * off the units that went missing after it, and not off those that the picker did find.
 */
export function withMissingResolved(
  level: Level,
  { short, asOf, only = () => true }: { short: Quantity; asOf: Instant; only?: (lot: Lot) => boolean },
  site: Site,
): { level: Level; lost: Portion[] } {
  const missing = level.lots?.filter((lot) => conditionOf(lot) === "missing" && only(lot)) ?? [];
  if (missing.length === 0) return { level, lost: [] };
  const settled = missing.filter(wasMissingAt(asOf));
  let { lots } = level;
  const take = (most: Quantity, from: readonly Lot[]): Portion[] => {
    // By key, since a lot that gives up units is dated anew.
    const isAmongThem = ({ key }: Lot): boolean => from.some((lot) => lot.key === key);
    const quantity = Math.max(0, Math.min(most, unitsIn(lots?.filter(isAmongThem))));
    const after = taken({ ...level, lots }, quantity, "picking", site, isAmongThem);
    lots = after.lots;
    return after.portions;
  };
  const lost = [...take(short, settled), ...take(short - unitsIn(settled), missing)];
  const arrivals = take(Infinity, settled).map(({ lot, quantity }) => ({
    details: { ...detailsOf(lot), ...inCondition("sellable") },
    quantity,
  }));
  return {
    level: { ...level, onHand: level.onHand - unitsIn(lost), lots: joined({ ...level, lots }, arrivals, site) },
    lost,
  };
}

export function unitsIn(portions: readonly { quantity: Quantity }[] = []): Quantity {
  return sum(portions, ({ quantity }) => quantity);
}
