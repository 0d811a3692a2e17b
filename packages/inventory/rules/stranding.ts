import { type Quantity, sum } from "#values";
import { served } from "./flow.ts";
import type { StockId } from "./network.ts";
import type { Position } from "./position.ts";
import { demandsOf, headroom } from "./salable.ts";

/** Whether open orders could get fewer units after a change of supply than before it. */
export function strandsOrders(before: Position, after: Position): boolean {
  const demands = demandsOf(before, () => true);
  const owed = ({ pools }: Position): Quantity => sum(pools, (pool) => pool.owed);
  return served(demands, after.pools) < served(demands, before.pools) || owed(after) > owed(before);
}

/** How many more units may be reserved, by anyone, before one of `stocks` might not be filled. */
export function slackOf(position: Position, stocks: readonly StockId[]): Quantity {
  return Math.min(...stocks.map((stock) => headroom(position, stock)));
}
