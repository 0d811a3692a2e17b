import { incomingAt, setAsideAt } from "./deliveries.ts";
import { insist } from "./failure.ts";
import { canSell, isPlain, lotOf, offTheShelf, PLAIN, pickingRank, unitsOf } from "./lots.ts";
import { sum } from "./sums.ts";

/** All that is true of one SKU: its units on the shelves, and what has been promised of it. */
export function newGoods(sku: string, locations: string[]) {
  const level = () => ({ listed: false, inStock: true, safetyStock: 0, units: [], sheet: undefined });
  return {
    sku,
    levels: Object.fromEntries(locations.map((location) => [location, level()])),
    /** By order id. See `lineOf`. */
    lines: {},
    inbounds: {},
    takesBackorders: false,
    unmanagedIn: [],
    allocation: undefined,
  };
}

/** Units, lines, sheets and allocations are replaced and never changed, so a copy can share them. */
export function copyOf(goods) {
  const levels = Object.entries(goods.levels).map(([location, level]) => [location, { ...level }]);
  return { ...goods, levels: Object.fromEntries(levels), lines: { ...goods.lines }, inbounds: { ...goods.inbounds } };
}

export const openLines = (goods) => Object.values(goods.lines).filter(({ open, unmanaged }) => open > 0 && !unmanaged);

export const sellableAt = (goods, location, scene): number =>
  sum(goods.levels[location].units, (unit) => Number(canSell(unit, location, scene)));

/** The units that fulfillments and transfers expect to find at a location. */
export const waitingAt = (goods, location): number =>
  sum(openLines(goods), ({ waiting }) => waiting[location] ?? 0) + setAsideAt(goods, location);

export function put(goods, location, units): void {
  const level = goods.levels[location];
  level.listed = true;
  level.units = [...level.units, ...units];
}

/**
 * Takes units off the shelves, those of the lowest `rank` first and none that has no rank. Among equals the story
 * chooses.
 */
export function take(goods, location, quantity: number, story, rank = (_unit): string | undefined => "") {
  const level = goods.levels[location];
  const tiers = Map.groupBy(level.units, rank);
  tiers.delete(undefined);
  const taken = [];
  for (const name of [...tiers.keys()].sort()) {
    let others = tiers.get(name).length;
    for (const heap of Map.groupBy(tiers.get(name), ({ label }) => label).values()) {
      const missing = quantity - taken.length;
      others -= heap.length;
      const most = Math.min(heap.length, missing);
      taken.push(...heap.slice(0, story.between(Math.min(most, Math.max(0, missing - others)), most)));
    }
  }
  insist(
    taken.length === quantity,
    "Units were taken that are not there",
    () => `${quantity} of ${goods.sku} at ${location}, which has ${taken.length} such units`,
  );
  const left = [...level.units];
  for (const unit of taken) left.splice(left.indexOf(unit), 1);
  level.units = left;
  return taken;
}

/** Staff find more or fewer units than they knew of. What is missing is plain if it can be, and else sellable. */
export function find(goods, location, difference: number, story): void {
  const kindOf = (unit) => (isPlain(unit) ? 0 : canSell(unit, location, story.scene) ? 1 : 2);
  // Nobody dates rejects that come without papers, so their place among the units that cannot sell is open.
  const hasUndated = goods.levels[location].units.some(({ defective, batch }) => defective && !batch);
  const rank = (unit) => (hasUndated && kindOf(unit) === 2 ? "2" : `${kindOf(unit)} ${pickingRank(unit)}`);
  put(goods, location, unitsOf(PLAIN, Math.max(0, difference)));
  take(goods, location, Math.max(0, -difference), story, rank);
}

/**
 * A count writes off missing units first, and the others sell again. Gives the rest of its difference. One that comes
 * late leaves those that have gone missing since, which the story chooses.
 */
export function settleMissing(goods, location, difference: number, story, { isLate = false } = {}): number {
  const rank = (unit) => (unit.condition === "missing" ? "" : undefined);
  const all = goods.levels[location].units.filter((unit) => unit.condition === "missing").length;
  const settled = isLate ? story.between(0, all) : all;
  const lost = Math.min(settled, Math.max(0, -difference));
  take(goods, location, lost, story, rank);
  const found = take(goods, location, settled - lost, story, rank);
  put(
    goods,
    location,
    found.map((unit) => lotOf({ ...unit, defective: false })),
  );
  return difference + lost;
}

/** A newer figure for the level outdates a count sheet that is still in the post, if the books took note of it. */
export function outdateSheet(level, { surely }): void {
  if (level.sheet && level.sheet.outdated !== "yes")
    level.sheet = { ...level.sheet, outdated: surely ? "yes" : "maybe" };
}

export function findExactly(goods, location, quantity: number, story): void {
  const level = goods.levels[location];
  outdateSheet(level, { surely: quantity !== level.units.length });
  find(goods, location, settleMissing(goods, location, quantity - level.units.length, story), story);
}

export function carry(goods, { from, to }, quantity: number, story): void {
  const units = take(goods, from, quantity, story).map((unit) => offTheShelf(unit, from, story.scene));
  put(goods, to, units);
}

export function unlist(goods, location): void {
  const level = goods.levels[location];
  insist(
    incomingAt(goods, location) === 0,
    "A level that expects goods was removed",
    () => `${goods.sku} at ${location}`,
  );
  outdateSheet(level, { surely: level.listed });
  Object.assign(level, { listed: false, inStock: true, units: [] });
}
