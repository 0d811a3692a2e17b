import { put, take } from "./goods.ts";
import { canSell, lotOf, PLAIN, pickingRank, unitsOf } from "./lots.ts";

export const conditionOf = (unit): string => unit.condition ?? "sellable";

/** Whoever counts takes a missing unit that is there after all for a sellable one. */
export const countsAs = (condition: string) => (unit) =>
  (unit.condition === "missing" ? "sellable" : conditionOf(unit)) === condition;

export const asCondition = (condition: string) => (unit) =>
  lotOf({ ...unit, defective: condition !== "sellable", condition });

/** For `take`: any of the units that pass. */
export const anyOf = (passes) => (unit) => (passes(unit) ? "" : undefined);

/** A picker cannot find units, which stop selling. */
export function goMissing(goods, location, quantity: number, story): void {
  const rank = (unit) => (canSell(unit, location, story.scene) ? pickingRank(unit) : undefined);
  put(goods, location, take(goods, location, quantity, story, rank).map(asCondition("missing")));
}

/** A count finds more or fewer units in one condition. */
export function findIn(goods, location, { condition, difference }, story): void {
  put(goods, location, unitsOf(asCondition(condition)(PLAIN), Math.max(0, difference)));
  take(goods, location, Math.max(0, -difference), story, anyOf(countsAs(condition)));
}
