import pMap from "p-map";
import type * as z from "zod";
import { bookOf, loadBooks } from "#inventory/books";
import { type Demand, without } from "#inventory/books/rules";
import type { Shop } from "#platform/shop";
import { PARALLEL } from "#platform/table";
import { digest, MINUTE, Problem, type Quantity, SECOND, sum, toUnits } from "#platform/values";
import { defineJobType, type JobType, success } from "#services/jobs";
import type { Order, OrderLine } from "../rules/order.ts";
import { checkedQueue, type Forecast, isSameForecast, rescheduled, type Turn, turnsIn } from "../rules/queue.ts";
import { ownAlgorithm } from "../rules/route.ts";
import { awaitedOf } from "../rules/whereabouts.ts";
import { changeOrder, type Edited } from "../store/change.ts";
import { type OpenLine, openLineRecords } from "../store/open-lines.ts";
import { readQueue } from "../store/queues.ts";
import { queueReview, WAITING_JOB } from "../store/review-request.ts";
import { inTurns } from "./recommend.ts";
import { byAlgorithm } from "./route-order.ts";
import { StrandedOrders } from "./stranded.ts";

// A run must end well within a worker's time. The next one goes on where it stopped.
const ORDERS_PER_RUN = 100;
// The list of open orders is a moment behind, and under steady orders it always is. So after these tries, which take
// half a minute, dates are given by the list as it is.
const QUICK_TRIES = 5;
// The pauses double, so these outlast a stream that lags, or an algorithm that fails, for a quarter of an hour.
const MAX_TRIES = 11;

/** One SKU's queue as a run has read it. */
interface Queue {
  /** By order, in turn. */
  turns: Map<string, Turn>;
  /** The same without the units that the list lacks, which are nearly always the newest. Absent if it is outdated. */
  forecasts?: Map<string, Turn>;
  isSure: boolean;
  /** What the run has routed since. The turns still count it as ahead. */
  routed: Demand[];
}

type QueueOf = (sku: string) => Promise<Queue>;

function byOrder(turns: readonly Turn[]): Map<string, Turn> {
  return new Map(turns.flatMap((turn) => (turn.waiting.orderId === undefined ? [] : [[turn.waiting.orderId, turn]])));
}

async function openQueue(shop: Shop, sku: string, { arrived = 0, hasWaitedEnough = false } = {}): Promise<Queue> {
  const listed = await readQueue(shop, sku);
  const books = await loadBooks(shop, [{ sku }]);
  const { position } = bookOf(books, sku);
  const circumstances = { network: books.policy.network, arrived };
  const { queue, lacksUnits, isOutdated, isSure } = checkedQueue(position, listed);
  const turns = [...turnsIn(position, queue, circumstances)];
  const forecasts = lacksUnits ? [...turnsIn(position, listed, circumstances)] : turns;
  return {
    turns: byOrder(turns),
    forecasts: !isOutdated || hasWaitedEnough ? byOrder(forecasts) : undefined,
    isSure,
    routed: [],
  };
}

/** Routes all of an order that it can have now, of any SKU, so that it goes in as few parcels as it can. */
async function routeInTurn(shop: Shop, orderId: string, queueOf: QueueOf): Promise<void> {
  let before: Order | undefined;
  const { result } = await changeOrder(shop, "routing", { orderId }, async (order, shop): Promise<Edited> => {
    before = order;
    const algorithm = ownAlgorithm(order);
    const turns = new Map<string, Turn>();
    const look = async (line: OrderLine): Promise<void> => {
      const queue = await queueOf(line.sku);
      const turn = queue.turns.get(orderId);
      const routedSince = (turn?.waiting.quantity ?? 0) - awaitedOf(line);
      if (turn && turn.ready > routedSince) {
        turns.set(line.sku, {
          ...turn,
          ready: turn.ready - Math.max(0, routedSince),
          ahead: without(turn.ahead, queue.routed),
        });
      }
    };
    await pMap(order.lines.filter(awaitedOf), look, PARALLEL);
    if (algorithm === undefined || turns.size === 0) return { type: "routed", order };
    const edited = await byAlgorithm(shop, { stored: order, order, algorithm }, async () => inTurns(order, turns));
    return digest(edited.order.fulfillments) === digest(order.fulfillments) ? { type: "routed", order } : edited;
  });
  for (const [at, line] of result.lines.entries()) {
    const quantity = awaitedOf(before?.lines[at] ?? line) - awaitedOf(line);
    if (quantity > 0) (await queueOf(line.sku)).routed.push({ stock: result.stock, quantity });
  }
}

/** Whether a turn's forecast is for the line as it is: as it was listed, or as routing its ready units has left it. */
function isFor(line: OrderLine, { waiting, ready }: Turn): boolean {
  const awaited = awaitedOf(line);
  return awaited > 0 && (awaited === waiting.quantity || awaited === waiting.quantity - ready);
}

/**
 * Gives an order's line its new forecast, and with it the lines that make the same move. So a delivery of many SKUs
 * that slips is one revision and one event. Gives the SKUs whose lines have changed.
 */
async function reschedule(shop: Shop, sku: string, turn: Turn, queueOf: QueueOf): Promise<string[]> {
  const { orderId = "" } = turn.waiting;
  const forecasts = new Map<string, Forecast>();
  await changeOrder(shop, "rescheduling", { orderId }, async (order): Promise<Edited> => {
    forecasts.clear();
    const own = order.lines.find((line) => line.sku === sku);
    if (!own || !isFor(own, turn) || isSameForecast(own, turn)) return { type: "rescheduled", order };
    const look = async (line: OrderLine): Promise<void> => {
      const its = (await queueOf(line.sku)).forecasts?.get(orderId);
      if (its && isFor(line, its) && its.expectedAt === turn.expectedAt && !isSameForecast(line, its))
        forecasts.set(line.sku, its);
    };
    await pMap(
      order.lines.filter((line) => awaitedOf(line) > 0 && line.expectedAt === own.expectedAt),
      look,
      PARALLEL,
    );
    return { type: "rescheduled", order: rescheduled(order, forecasts) };
  });
  return [...forecasts.keys()];
}

/** Reads each SKU's queue once in a run. */
function queuesWith(shop: Shop, sku: string, queue: Queue): QueueOf {
  const queues = new Map([[sku, Promise.resolve(queue)]]);
  return (other) => {
    const opened = queues.get(other) ?? openQueue(shop, other);
    queues.set(other, opened);
    return opened;
  };
}

/** One order's algorithm must not hold up the others. Its share stays its own. */
function passingOver(shop: Shop, orderId: string): (error: unknown) => void {
  return (error) => {
    if (!(error instanceof Problem)) throw error;
    shop.log.warn("A waiting order could not be routed", { orderId, error });
  };
}

/** Gives the SKU's stranded lines past the key `after` their turn. Says where to go on, if one run was not enough. */
async function routeStranded(shop: Shop, sku: string, after = ""): Promise<string | undefined> {
  const stranded = new StrandedOrders(shop);
  const keyOf = (line: OpenLine): string => openLineRecords.key(line).sk;
  const due = (await stranded.of(sku)).filter((line) => keyOf(line) > after);
  for (const { orderId } of due.slice(0, ORDERS_PER_RUN))
    await stranded.route(orderId).catch(passingOver(shop, orderId));
  return due.length > ORDERS_PER_RUN ? due.map(keyOf)[ORDERS_PER_RUN - 1] : undefined;
}

/** Routes the first orders that have units ready. Gives how many units that was, of how many. */
async function routeReady(
  shop: Shop,
  queue: Queue,
  queueOf: QueueOf,
): Promise<{ routed: Quantity; ready: Quantity; hasMore: boolean }> {
  const due = [...queue.turns].filter(([, { waiting, ready }]) => waiting.routes && ready > 0);
  for (const [orderId] of due.slice(0, ORDERS_PER_RUN)) {
    await routeInTurn(shop, orderId, queueOf).catch(passingOver(shop, orderId));
  }
  const routed = sum(queue.routed, ({ quantity }) => quantity);
  return { routed, ready: sum(due, ([, { ready }]) => ready), hasMore: routed > 0 && due.length > ORDERS_PER_RUN };
}

export const serveWaitingOrders: JobType<z.infer<typeof WAITING_JOB.payload>> = defineJobType({
  ...WAITING_JOB,
  label: "Route the orders whose goods have come, and give the others their dates",
  internal: true,
  async run({ sku, arrived = 0, tries = 1, after }, { shop }) {
    const last = await routeStranded(shop, sku, after);
    if (last !== undefined) {
      await queueReview(shop, { sku, arrived, tries, after: last }, SECOND);
      return success(`Gave ${ORDERS_PER_RUN} orders with stranded units their turn. More follow.`);
    }
    const queue = await openQueue(shop, sku, { arrived, hasWaitedEnough: tries >= QUICK_TRIES });
    const queueOf = queuesWith(shop, sku, queue);
    const { routed, ready, hasMore: hasMoreToRoute } = await routeReady(shop, queue, queueOf);
    const moved = (hasMoreToRoute ? [] : [...(queue.forecasts?.values() ?? [])]).filter(
      (turn) => !isSameForecast(turn, turn.waiting),
    );
    const changes = await pMap(
      moved.slice(0, ORDERS_PER_RUN),
      (turn) => reschedule(shop, sku, turn, queueOf),
      PARALLEL,
    );
    const redated = changes.filter((skus) => skus.length > 0).length;
    // Should supply change back before the list has these dates, that run sees nothing to correct. This one will.
    await pMap(new Set(changes.flat()), (sku) => queueReview(shop, { sku }, MINUTE, 1), PARALLEL);

    // What is left of an arrival soon counts as the shelf's own, or later preorders would take it from quicker buyers.
    const next = { sku, arrived: tries < QUICK_TRIES ? Math.max(0, arrived - routed) : 0, tries };
    if (hasMoreToRoute || (redated > 0 && moved.length > ORDERS_PER_RUN)) await queueReview(shop, next, SECOND);
    else if ((!queue.isSure || routed < ready || moved.length > ORDERS_PER_RUN) && tries < MAX_TRIES) {
      await queueReview(shop, { ...next, tries: tries + 1 }, 2 ** tries * SECOND);
    }
    return success(`Routed ${toUnits(routed)} units, and gave ${redated} orders a new date.`);
  },
});
