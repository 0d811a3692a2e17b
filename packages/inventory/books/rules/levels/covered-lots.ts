import { type Instant, type Quantity, sum } from "#platform/values";
import { countedAs } from "./condition.ts";
import type { LotTaken } from "./ledger.ts";
import type { CoveredLot, Level } from "./level.ts";
import { asTaken, blockedIn, restocked, taken } from "./level-lots.ts";
import type { Site } from "./lot.ts";
import { withMissingResolved } from "./missing.ts";
import { asOne, sliceOf } from "./slice.ts";

// A count that covers an order takes its units off their lots before they ship. The level remembers which, so that the
// shipment can still say what left.

/** One portion for each lot. */
export function mergedPortions(portions: readonly CoveredLot[]): CoveredLot[] {
  return [...Map.groupBy(portions, ({ key, freed }) => `${key} ${freed}`).values()].map(asOne);
}

function split({ coveredLots = [] }: Pick<Level, "coveredLots">): { waiting: CoveredLot[]; freed: CoveredLot[] } {
  return { waiting: coveredLots.filter((lot) => !lot.freed), freed: coveredLots.filter((lot) => lot.freed) };
}

/** The lots of `quantity` covered units that ship, and what the level goes on remembering. */
export function shippedLots(level: Level, quantity: Quantity): { shipped: LotTaken[]; coveredLots: CoveredLot[] } {
  const { waiting, freed } = split(level);
  return { shipped: sliceOf(waiting, 0, quantity), coveredLots: [...sliceOf(waiting, quantity, Infinity), ...freed] };
}

/** The covered lots after an order gives up `quantity` covered units. The last in picking order are marked as freed. */
export function withLotsFreed(level: Level, quantity: Quantity): CoveredLot[] {
  const { waiting, freed } = split(level);
  const kept = Math.max(0, sum(waiting, (lot) => lot.quantity) - quantity);
  const more = sliceOf(waiting, kept, Infinity).map((lot) => ({ ...lot, freed: true as const }));
  return mergedPortions([...sliceOf(waiting, 0, kept), ...freed, ...more]);
}

interface Recount {
  figure: Quantity;
  covered: Quantity;
  /** It settles the units that had gone missing by then. A change that is no count has none, and settles nothing. */
  asOf?: Instant;
  /** A loss comes off lots in no other. */
  condition?: "sellable";
}

export interface Recounted extends Pick<Level, "lots" | "coveredLots"> {
  /** All units that the count took out of lots, and those of them that no order accounts for. */
  taken: LotTaken[];
  unexplained: LotTaken[];
}

/**
 * The lots after a count sets on hand to `figure` and newly covers `covered` ordered units. Covered units are taken in
 * picking order, unless an earlier count has already removed them. Nothing says which lot any other change belongs to.
 *
 * With 10 on hand, a count of 7 that covers 2 takes 2 in picking order, and 1 as an unexplained loss.
 */
export function recounted(before: Level, { figure, covered, asOf, condition }: Recount, site: Site): Recounted {
  const short = before.onHand - figure - covered;
  const { level, lost: wereMissing } =
    asOf === undefined ? { level: before, lost: [] } : withMissingResolved(before, { short, asOf }, site);
  const { waiting, freed } = split(level);
  const earlier = level.counted?.unexplained?.lots ?? [];
  const gone = sliceOf(earlier, 0, Math.max(0, covered - Math.max(0, level.onHand - figure)));
  const goneUnits = sum(gone, ({ quantity }) => quantity);
  const sellable = Math.max(0, level.onHand - blockedIn(level, site));
  const picking = Math.min(covered - goneUnits, sellable);
  const picked = taken(level, picking, "picking", site);
  const rest = { ...level, onHand: level.onHand - picking, lots: picked.lots };
  const rise = figure - rest.onHand;
  const lost = taken(rest, Math.max(0, -rise), "unknown", site, (lot) => !condition || countedAs(lot) === condition);
  return {
    lots: rise > 0 ? restocked(rest, rise, sliceOf(freed, 0, rise), site) : lost.lots,

    coveredLots: mergedPortions([
      ...waiting,
      ...gone,
      ...asTaken(picked.portions),
      ...sliceOf(freed, Math.max(0, rise), Infinity),
    ]),
    taken: asTaken([...wereMissing, ...picked.portions, ...lost.portions]),
    unexplained: rise < 0 ? asTaken(lost.portions) : sliceOf(earlier, goneUnits, Infinity),
  };
}
