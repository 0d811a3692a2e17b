import { isDeepStrictEqual } from "node:util";
import { SECOND } from "#platform/values";
import { insist } from "./failure.ts";
import { unserved } from "./matching.ts";
import { byAge, demandsOf, sendableByName, supplyOf, waitingDemandsOf } from "./truth.ts";

// Orders that wait for goods. A job of the shop gives them their dates, and routes those that have asked for it.

const JOBS_LONGEST_DELAY = 31 * SECOND;

export const awaitedIn = ({ dated = 0, onBackorder = 0 }): number => dated + onBackorder;

export const isWaiting = ({ lines }): boolean => lines.some(awaitedIn);

export const asksToBeRouted = ({ routing }): boolean => routing !== undefined && routing.algorithm !== "manual";

/** Whether some of its units wait for goods at certain locations. */
export const isStranded = ({ pickupLocation, lines }): boolean =>
  lines.some(({ rejected, unrouted }) => rejected || (pickupLocation && unrouted));

export const isRoutedByJob = (order): boolean => isStranded(order) || (isWaiting(order) && asksToBeRouted(order));

export async function letTheJobRun({ caller, sim }): Promise<void> {
  await caller.settle();
  await sim.sleep(JOBS_LONGEST_DELAY);
  await caller.settle();
}

/** Gives the new versions of those of `orders` that the job has routed, in the order of their claims. */
export async function routedMeanwhile(world, orders) {
  const candidates = orders.filter(isRoutedByJob);
  if (candidates.length > 0) await letTheJobRun(world);
  const routed = [];
  for (const { id, fulfillments } of candidates) {
    const order = await world.caller.read(`/v1/orders/${id}`);
    if (!isDeepStrictEqual(order.fulfillments, fulfillments)) routed.push(order);
  }
  const claimOf = ({ id, placedAt }) => ({ id, placedAt: Date.parse(placedAt) });
  return routed.sort((a, b) => Number(!a.shipBy) - Number(!b.shipBy) || byAge(claimOf(a), claimOf(b)));
}

/**
 * Runs a change in which a line's waiting units may get goods. Older dated promises must be no worse off. If it is an
 * algorithm that routes them, and so `isInTurn`, neither must any backorder that has an earlier claim.
 */
export function passingNoOne(goods, { line, isInTurn }, scene, change): void {
  const isAhead = ({ kind, line: other }) => {
    const isOlder = byAge(other, line) < 0;
    return kind === "dated" ? isOlder || !line.shipBy : isOlder && isInTurn && !line.shipBy;
  };
  const lacks = () => {
    const demands = [...demandsOf(goods, scene), ...waitingDemandsOf(goods, scene).filter(isAhead)];
    const lack = unserved(supplyOf(goods, scene, { sparingSafety: false }), demands);
    return [lack, lack - sendableByName(goods, scene)];
  };
  const was = goods.lines[line.id];
  const mayGetGoods = was ? awaitedIn(line) < awaitedIn(was) : line.shipBy;
  const before = mayGetGoods && lacks();
  change();
  if (!before) return;
  const after = lacks();
  insist(
    after.some((units, way) => units <= before[way]),
    "An order passed an earlier one",
    () => `those before ${line.id} lacked ${before[0]} of ${goods.sku}, and now lack ${after[0]}`,
  );
}
