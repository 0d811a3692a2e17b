import type { Network, Policy, StockId } from "#inventory/network/rules";
import { fold, type Quantity, sum } from "#platform/values";
import { figuresOf } from "../levels/figures.ts";
import type { Level } from "../levels/level.ts";
import { type Demand, firmDemands, openDemands, promisedDemands, without } from "../position/demands.ts";
import { unmet } from "../position/flow.ts";
import { deliveryDates, hasDates, spareBy } from "../position/outlook.ts";
import { type Pool, shareOf, withSafetyStock } from "../position/pool.ts";
import type { Position } from "../position/position.ts";
import { headroom } from "../position/salable.ts";
import { divide, type Share } from "../position/set-aside.ts";
import type { Book, Withdrawal } from "./book.ts";
import { ownsCounts } from "./stocktake.ts";

// The one check behind every withdrawal: routing, shipping, a till sale, a move, a transfer and a removal, by any API.

/** How many units each claim on a SKU lacks, by its name. All are 0 while every promise can be kept. */
export type Shortfall = ReadonlyMap<string, Quantity>;

const ALLOCATION = "allocation";

/** The units that are bound to a level and that it no longer has. */
export function missingAt(level: Level, { asOf }: Position, policy: Policy): Quantity {
  return level.bound > 0 ? Math.min(level.bound, Math.max(0, -figuresOf(level, policy, asOf).free)) : 0;
}

/** How many firm units, routed or not, could not be shipped from what is there. */
function firmShortfall({ position, levels }: Book, policy: Policy): Quantity {
  const missing = sum(levels.values(), (level) => missingAt(level, position, policy));
  return missing + unmet(firmDemands(position), withSafetyStock(position.pools));
}

/** How many more units firm or dated orders lack after a change. */
export function harmToPromises(before: Book, after: Book, policy: Policy): Quantity {
  const promised = ({ position }: Book): Quantity => unmet(promisedDemands(position), withSafetyStock(position.pools));
  return Math.max(0, firmShortfall(after, policy) - firmShortfall(before, policy), promised(after) - promised(before));
}

/**
 * The shortfall in total, and for each level, stock and allocation. Totals alone would miss a change that gives one
 * order's goods to another order that is short.
 */
function shortfallOf(book: Book, policy: Policy, { olderPromises, wasSetAside }: Withdrawal): Shortfall {
  const { position } = book;
  const { network } = policy;
  const { general, shares } = divide(position, network);
  // A location that keeps its own figures ships whatever ours say, so only the total counts there.
  const levels = [...book.levels].filter(([code]) => !ownsCounts(network, code));
  const [firm, promised, goods] = [firmDemands(position), promisedDemands(position), withSafetyStock(position.pools)];
  const shortfall = new Map([
    ["firm", firmShortfall(book, policy)],
    ["promised", unmet(promised, goods)],
    ...levels.map(([code, level]) => [`level ${code}`, missingAt(level, position, policy)] as const),
    ...atRisk(firm, goods).map(([stock, quantity]) => [`stock ${stock}`, quantity] as const),
  ]);
  if (wasSetAside) return shortfall;
  if (olderPromises) shortfall.set("older", unmet([...firm, ...olderPromises], goods));
  else shortfall.set("open", unmet(openDemands(general), general.pools));
  for (const share of shares) shortfall.set(`${ALLOCATION} ${share.allotment.key}`, lackOf(share, book, policy));
  return shortfall;
}

/** The units that an allocation has sold are firm, so they are not lacking while its location's safety stock has them. */
function lackOf({ allotment, pinned, lacking }: Share, { position, levels }: Book, policy: Policy): Quantity {
  const level = levels.get(fold(allotment.location));
  const unkept = (position.drawn[allotment.key]?.pinned ?? 0) - pinned;
  return level && unkept > 0 ? lacking - Math.min(unkept, shareOf(level, position, policy).safety) : lacking;
}

/** What each stock would lack if all the others were served first. */
function atRisk(demands: readonly Demand[], pools: readonly Pool[]): [StockId, Quantity][] {
  const lacking = unmet(demands, pools);
  if (lacking === 0) return [];
  return demands.map((demand) => [demand.stock, lacking - unmet(without(demands, [demand]), pools)]);
}

/** Whom a change leaves worse off, if anyone. */
export function brokenPromise(withdrawal: Withdrawal, after: Book, policy: Policy): "order" | "allocation" | undefined {
  const old = shortfallOf(withdrawal.before, policy, withdrawal);
  const [name] =
    [...shortfallOf(after, policy, withdrawal)].find(([name, lacking]) => lacking > (old.get(name) ?? 0)) ?? [];
  return name === undefined ? undefined : name.startsWith(ALLOCATION) ? "allocation" : "order";
}

/** How many more units may be reserved, by anyone, before a withdrawal from `locations` might break a promise. */
export function slackOfWithdrawal({ before, locations }: Withdrawal, after: Book, network: Network): Quantity {
  const [old, next] = [before, after].map(({ position }) => divide(position, network).general) as [Position, Position];
  const stocks = [...new Set(locations.flatMap((location) => network.stocksServedBy(location)))];
  // Filling an order from a location that no other stock shares leaves as much to sell as there was.
  const isUntouched = (stock: StockId): boolean => stocks.length === 1 && !hasLessToSell(old, next, stock);
  return Math.min(...stocks.map((stock) => (isUntouched(stock) ? Infinity : headroom(next, stock))));
}

function hasLessToSell(before: Position, after: Position, stock: StockId): boolean {
  if (headroom(after, stock) < headroom(before, stock)) return true;
  if (!hasDates(before)) return false;
  const dates = [undefined, ...deliveryDates(before, stock), ...deliveryDates(after, stock)];
  return dates.some((by) => spareBy(after, stock, by) < spareBy(before, stock, by));
}
