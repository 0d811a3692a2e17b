// A count may be of one shelf or one condition, and of an earlier time. So each ledger entry says which shelves and
// conditions it changed, and what any of them held at that time follows from the level and the entries since.
import { fold, type Quantity, sum } from "#platform/values";
import { countedAs, type SeenCondition } from "./condition.ts";
import type { AdjustmentEntry, PlacedUnits } from "./ledger.ts";
import type { Level } from "./level.ts";
import { lotsOf } from "./level-lots.ts";
import type { Lot } from "./lot.ts";
import { asOne } from "./slice.ts";

/** The shelf of units that have no storage location. */
export const NO_SHELF = "";

export function shelfOf({ storageLocation }: { storageLocation?: string }): string {
  return storageLocation === undefined ? NO_SHELF : fold(storageLocation);
}

export function placeOf(lot: Lot): PlacedUnits {
  return { shelf: shelfOf(lot), condition: countedAs(lot), quantity: lot.quantity };
}

export function placesIn(level: Level): PlacedUnits[] {
  return lotsOf(level).map(placeOf);
}

export function countableIn(level: Level, condition: SeenCondition): Quantity {
  return sum(placesIn(level), (place) => (place.condition === condition ? place.quantity : 0));
}

/** What an entry stores. Sellable units on no shelf are left out, since they are the rest of its quantity. */
export function placesChanged(before: Pick<Level, "lots">, after: Pick<Level, "lots">): PlacedUnits[] | undefined {
  if (!before.lots && !after.lots) return undefined;
  const gone = (before.lots ?? []).map((lot) => ({ ...lot, quantity: -lot.quantity }));
  const marked = [...gone, ...(after.lots ?? [])]
    .map(placeOf)
    .filter(({ shelf, condition }) => shelf !== NO_SHELF || condition !== "sellable");
  const changes = [...Map.groupBy(marked, ({ shelf, condition }) => `${condition} ${shelf}`).values()]
    .map(asOne)
    .filter(({ quantity }) => quantity !== 0);
  return changes.length > 0 ? changes : undefined;
}

/** All that an entry changed, by shelf and condition. */
export function placesOf({ quantity, places = [] }: AdjustmentEntry): PlacedUnits[] {
  const rest = quantity - sum(places, (place) => place.quantity);
  return [...places, { shelf: NO_SHELF, condition: "sellable", quantity: rest }];
}

/** Whether a count's entry speaks for only some of the units that could sell, or for none of them. */
export function isOfPart({ condition = "sellable", shelves }: Pick<AdjustmentEntry, "condition" | "shelves">): boolean {
  return condition !== "sellable" || shelves !== undefined;
}
