import {
  backorderDemands,
  combinedDemands,
  type Demand,
  datedDemands,
  divide,
  firmDemands,
  hasDates,
  openDemands,
  type Position,
  served,
  unmet,
  without,
} from "#inventory/books/rules";
import type { Network, StockId } from "#inventory/network/rules";
import { digest, type Quantity, sum } from "#platform/values";
import { keptFromSale } from "./queue.ts";

/** Why a SKU's waiting orders need another look. */
export interface Wake {
  /** Only new orders have come. They may move a date within its promise, and nothing else, so there is no hurry. */
  canWait: boolean;
  /** The units that have come in for dated orders. */
  arrived: Quantity;
}

export function hasWaitingOrders(position: Position): boolean {
  return datedDemands(position).length + backorderDemands(position).length > 0;
}

/** Whether a change of a position can matter to those who wait. In a shop with no deliveries, few do. */
export function wakeFor(before: Position, after: Position, network: Network): Wake | undefined {
  if (!hasDates(before) && !hasDates(after)) {
    const [was, is] = [shelfForBackorders(before, network), shelfForBackorders(after, network)];
    // Units that leave the queue with their goods free nothing. A cancelled backorder leaves them to the next.
    const left = sum(without(backorderDemands(before), backorderDemands(after)), ({ quantity }) => quantity);
    const hasGained = ({ stock }: Demand): boolean =>
      shelfFor(stock, after, network) > shelfFor(stock, before, network);
    // Both positions are judged by today's network, so what a change of that has freed cannot be seen here.
    const mayHaveGained = before.layout !== after.layout || backorderDemands(after).some(hasGained);
    const matters = is > 0 && (is + left > was || mayHaveGained);
    return matters ? { canWait: false, arrived: 0 } : undefined;
  }
  const goodsOf = ({ layout, pools, allotments, settings }: Position): string =>
    digest([layout, pools, allotments, settings]);
  const canWait = goodsOf(before) === goodsOf(after) && without(openDemands(before), openDemands(after)).length === 0;
  const arrived = Math.min(after.volume - before.volume, supplyOf(after) - supplyOf(before));
  return { canWait, arrived: datedDemands(after).length > 0 ? Math.max(0, arrived) : 0 };
}

/** Whether a change of a position may have put goods where stranded units can have them. A sale or shipment cannot. */
export function mayHelpStranded(before: Position, after: Position): boolean {
  if (openDemands(after).length === 0) return false;
  if (before.layout !== after.layout || supplyOf(after) > supplyOf(before)) return true;
  const ordersOf = ({ reserved, routed }: Position): string => digest([reserved, routed]);
  if (ordersOf(before) === ordersOf(after)) return before.levelRevisions !== after.levelRevisions;
  const lackOf = (position: Position): Quantity => unmet(firmDemands(position), position.pools);
  return lackOf(after) < lackOf(before);
}

function supplyOf({ pools }: Position): Quantity {
  return sum(pools, ({ supply }) => supply);
}

function shelfForBackorders(position: Position, network: Network): Quantity {
  const { general } = divide(position, network);
  return served(openDemands(general), general.pools) - served(firmDemands(general), general.pools);
}

/** What one stock's backorders could have. It rises while the total stands if goods change stocks, or `minQty` falls. */
function shelfFor(stock: StockId, position: Position, network: Network): Quantity {
  const { general } = divide(position, network);
  const kept = { stock, quantity: keptFromSale(position, stock, network) };
  const ahead = [...firmDemands(general), kept];
  const own = backorderDemands(general).filter((demand) => demand.stock === stock);
  const shelfOf = (demands: Demand[]): Quantity => served(combinedDemands(demands), general.pools);
  return shelfOf([...ahead, ...own]) - shelfOf(ahead);
}
