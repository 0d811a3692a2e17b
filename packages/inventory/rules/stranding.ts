import { type Quantity, sum } from "#values";
import { divide } from "./allocations/set-aside.ts";
import { demandsOf, served } from "./flow.ts";
import type { Network, StockId } from "./network.ts";
import type { Position } from "./position.ts";
import { headroom } from "./salable.ts";

/** Whether open orders or allocations could get fewer units after a change of supply than before it. */
export function strandsOrders(before: Position, after: Position, network: Network): boolean {
  const demands = demandsOf(before, () => true);
  const owed = ({ pools }: Position): Quantity => sum(pools, (pool) => pool.owed);
  const allocated = (position: Position): Quantity => sum(divide(position, network).shares, ({ free }) => free);
  return (
    served(demands, after.pools) < served(demands, before.pools) ||
    owed(after) > owed(before) ||
    allocated(after) < allocated(before)
  );
}

/** How many more units may be reserved, by anyone, before one of `stocks` might not be filled. */
export function slackOf(position: Position, stocks: readonly StockId[], network: Network): Quantity {
  const { general } = divide(position, network);
  return Math.min(...stocks.map((stock) => headroom(general, stock)));
}
