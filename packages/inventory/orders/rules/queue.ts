import {
  backorderDemands,
  combinedDemands,
  type Demand,
  datedDemands,
  divide,
  Flow,
  firmDemands,
  type Position,
  promisedDemands,
  salability,
  unmet,
  without,
  withSafetyStock,
} from "#inventory/books/rules";
import type { Network, StockId } from "#inventory/network/rules";
import { ascending, type Instant, type Quantity, sum } from "#platform/values";
import type { Order, OrderLine } from "./order.ts";
import { ownAlgorithm } from "./route.ts";
import { awaitedOf } from "./whereabouts.ts";

// Who gets a SKU's goods, and when: dated promises first, then backorders, each oldest first.

export type Forecast = Pick<OrderLine, "expectedAt" | "unsupplied">;

/** An order's dated or backordered units of one SKU. */
export interface AwaitedUnits extends Forecast {
  quantity: Quantity;
  /** The date under which the books count them. Absent for backorders. */
  by?: Instant;
  /** The order has asked to be routed. */
  routes?: true;
}

export interface Waiting extends AwaitedUnits {
  /** Absent for units that the books know of and the list of open orders does not, yet. */
  orderId?: string;
  stock: StockId;
  placedAt: Instant;
}

export function awaitedBy(order: Order, line: OrderLine): AwaitedUnits | undefined {
  const { bookedFor: by, expectedAt, unsupplied } = line;
  const quantity = awaitedOf(line);
  const routes = ownAlgorithm(order) !== undefined || undefined;
  return quantity > 0 ? { quantity, by, expectedAt, unsupplied, routes } : undefined;
}

/** What one order can have, once those before it have had theirs. */
export interface Turn extends Forecast {
  waiting: Waiting;
  /** The units that it can have from the shelf now. */
  ready: Quantity;
  /** What those before it can have, each part by the time that it can first be had. */
  ahead: Demand[];
  /** The same units, by the time that they were promised. */
  olderPromises: Demand[];
}

export interface Circumstances {
  network: Network;
  /** Units that have just come in. They go to dated orders that would otherwise wait for a later delivery. */
  arrived?: Quantity;
}

function awaitedDemands(position: Position): Demand[] {
  return [...datedDemands(position), ...backorderDemands(position)];
}

/** A SKU's list of waiting orders, held against its books. */
export interface CheckedQueue {
  /** With the units that the list lacks at its head. No one knows how old those are, so no one may pass them. */
  queue: Waiting[];
  lacksUnits: boolean;
  /** It has units that wait no longer. */
  isOutdated: boolean;
  isSure: boolean;
}

export function checkedQueue(position: Position, list: readonly Waiting[]): CheckedQueue {
  const [booked, listed] = [awaitedDemands(position), combinedDemands(list)];
  const unlisted = without(booked, listed).map((demand) => ({ ...demand, placedAt: -Infinity }));
  const [lacksUnits, isOutdated] = [unlisted.length > 0, without(listed, booked).length > 0];
  return { queue: [...unlisted, ...list], lacksUnits, isOutdated, isSure: !lacksUnits && !isOutdated };
}

/** Whether some dated promise cannot be kept without safety stock. */
export function arePromisesShort(position: Position): boolean {
  return datedDemands(position).length > 0 && unmet(promisedDemands(position), position.pools) > 0;
}

/** Whether the shelf has enough for every open order, so that no one has to queue. */
export function isAllOnTheShelf(position: Position): boolean {
  const all = [...firmDemands(position), ...awaitedDemands(position)];
  return (
    unmet(
      all.map(({ stock, quantity }) => ({ stock, quantity })),
      position.pools,
    ) === 0
  );
}

function inTurn(a: Waiting, b: Waiting): number {
  const isBackorder = ({ by }: Waiting): number => Number(by === undefined);
  return (
    isBackorder(a) - isBackorder(b) || ascending(a.placedAt, b.placedAt) || ascending(a.orderId ?? "", b.orderId ?? "")
  );
}

/**
 * Each order's turn. It gets its goods as early as it can, given what those before it got, but it takes nothing that a
 * later dated promise needs in order to be on time. When there is too little, it does, so the newest lose first.
 */
export function* turnsIn(position: Position, queue: readonly Waiting[], circumstances: Circumstances): Generator<Turn> {
  const { network } = circumstances;
  const { general } = divide(position, network);
  const forPromises = arePromisesShort(general) ? withSafetyStock(general.pools) : general.pools;
  const firm = firmDemands(general);
  const backordering = new Set(queue.flatMap(({ stock, by }) => (by === undefined ? stock : [])));
  const kept = new Map([...backordering].map((stock) => [stock, keptFromSale(position, stock, network)]));
  let { arrived = 0 } = circumstances;
  let [ahead, olderPromises, behind]: [Demand[], Demand[], Demand[]] = [[], [], datedDemands(general)];
  for (const waiting of queue.toSorted(inTurn)) {
    const { stock, quantity, by } = waiting;
    const flow = new Flow(by === undefined ? general.pools : forPromises);
    for (const demand of [...firm, ...ahead]) flow.serveEvenLate(demand);
    behind = without(behind, [waiting]);
    const own = by === undefined ? [] : flow.serveEvenLate(waiting);
    for (const demand of behind) flow.serve(demand);
    for (const part of own) flow.giveBack(part);
    if (by === undefined) flow.serveEvenLate({ stock, quantity: kept.get(stock) ?? 0 });

    const [next = Infinity] = flow.deliveriesTo(stock);
    const hasWaited = waiting.expectedAt !== undefined || waiting.unsupplied !== undefined;
    const leavesShelf = by !== undefined && next <= by && hasWaited;
    const ready = flow.serve({ stock, quantity: leavesShelf ? Math.min(quantity, arrived) : quantity });
    if (leavesShelf) arrived -= ready;
    const later = flow.serveEvenLate({ stock, quantity: quantity - ready, by: leavesShelf ? next : undefined });
    const missing = quantity - ready - sum(later, (part) => part.quantity);
    const forecast = missing === 0 ? { expectedAt: later.at(-1)?.by } : by === undefined ? {} : { unsupplied: missing };
    yield { waiting, ready, ahead, olderPromises, ...forecast };

    const parts = [{ stock, quantity: ready }, ...later];
    ahead = combinedDemands([...ahead, ...parts]);
    if (by === undefined) continue;
    olderPromises = combinedDemands([
      ...olderPromises,
      ...parts.map((part) => ({ ...part, by: Math.max(by, part.by ?? by) })),
    ]);
  }
}

/**
 * The turn of a line that has just been accepted, and so is the newest. Checkout has no time to give each older order a
 * turn of its own, so they simply take the first goods. The job corrects the date if that was too rough.
 */
export function firstTurn(position: Position, waiting: Waiting, network: Network): Turn {
  const { stock, quantity, by } = waiting;
  const { general } = divide(position, network);
  const flow = new Flow(general.pools);
  const turn = { waiting, ready: 0, ahead: [], olderPromises: [] };
  const inTime = flow.deliveriesTo(stock).filter((at) => at <= (by ?? Infinity));
  if (inTime.length === 0) return { ...turn, ready: by === undefined ? 0 : quantity };

  const older = [...firmDemands(general), ...without(datedDemands(general), [waiting])];
  if (by === undefined) {
    const kept = { stock, quantity: keptFromSale(position, stock, network) };
    older.push(...without(backorderDemands(general), [waiting]), kept);
  }
  for (const demand of older) flow.serveEvenLate({ stock: demand.stock, quantity: demand.quantity });
  const parts = flow.serveEvenLate({ stock, quantity, by: by && inTime[0] });
  const last = sum(parts, (part) => part.quantity) === quantity ? parts.at(-1)?.by : undefined;
  // A promise was accepted because it fits, so older orders that can wait leave it the last goods that come in time.
  return { ...turn, expectedAt: by === undefined || (last ?? Infinity) <= by ? last : inTime.at(-1) };
}

/** The units that a stock has and does not sell. A backorder was sold beyond them, so they are not its goods. */
export function keptFromSale(position: Position, stock: StockId, network: Network): Quantity {
  return Math.max(0, salability(position, stock, network).breakdown.minQty);
}

export function isSameForecast(a: Forecast, b: Forecast): boolean {
  return a.expectedAt === b.expectedAt && a.unsupplied === b.unsupplied;
}

/** The order with new forecasts for some of its lines, by SKU. */
export function rescheduled(order: Order, forecasts: ReadonlyMap<string, Forecast>): Order {
  const lines = order.lines.map((line) => {
    const forecast = forecasts.get(line.sku);
    return forecast ? { ...line, expectedAt: forecast.expectedAt, unsupplied: forecast.unsupplied } : line;
  });
  return { ...order, lines };
}
