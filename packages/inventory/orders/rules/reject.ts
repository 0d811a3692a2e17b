import { type Book, coveredUnits, goingMissing, levelIn, missingAt } from "#inventory/books/rules";
import { merged } from "#inventory/kits/rules";
import type { Policy } from "#inventory/network/rules";
import { type Instant, type Line, Problem, type Quantity, sum } from "#platform/values";
import { kitsUnboxedSince, withPartsFreed } from "./boxes.ts";
import { type Difference, differenceOf, newlyUnplaced } from "./difference.ts";
import { Draft, takeOut } from "./draft.ts";
import { hasLeft, isPickup } from "./fulfillment.ts";
import { lineStates, type Order, type Part } from "./order.ts";
import { fulfillmentOf } from "./progress.ts";
import { checkedRequests, type Request } from "./requests.ts";
import { withDeliveryOf } from "./route.ts";

export interface Rejecting {
  fulfillmentId: string;
  /** The units that were not found. All of the fulfillment's by default. */
  lines?: readonly Request[];
}

/** The order with the rejected units unrouted, and the movements that unbind them and take them off sale. */
export function reject(
  stored: Order,
  { fulfillmentId, lines }: Rejecting,
  { bookOf, policy, now }: { bookOf(sku: string): Book; policy: Policy; now: Instant },
): Difference {
  const draft = new Draft(stored, now);
  const fulfillment = fulfillmentOf(draft.order, fulfillmentId);
  const { location } = fulfillment;
  if (hasLeft(fulfillment)) throw new Problem("wrong_state", "The goods have left. If they are lost, replace them.");
  const partsIn = (sku: string): Part[] => draft.parts(sku, (one) => one === fulfillment);
  const of = ({ sku }: Line): Quantity => sum(partsIn(sku), ({ units }) => units.quantity);
  const missing = merged(checkedRequests(stored, lines, { of, toBe: "rejected" }));
  for (const { sku, quantity } of missing) {
    takeOut(partsIn(sku), quantity);
    const line = draft.line(sku);
    line.rejectedBy = [...new Set([...(line.rejectedBy ?? []), location])];
    if (isPickup(fulfillment)) line.awaitsDecision = true;
  }

  const short = withDeliveryOf(draft.snapshot(), fulfillment);
  const unrouted = isPickup(fulfillment) ? short : withPartsFreed(short, kitsUnboxedSince(stored, short));
  const { order, movements } = differenceOf(stored, withRejectedCounted(stored, unrouted));
  const freed = new Map(
    movements.flatMap((one) => (one.kind === "unbind" && one.location === location ? [[one.sku, one]] : [])),
  );
  const losses = missing.flatMap(({ sku, quantity: notFound }) => {
    const { quantity: unbound = 0, acknowledged } = freed.get(sku) ?? {};
    const level = levelIn(bookOf(sku), location);
    // Units that a count has covered are no longer on hand, and nor are those that the books already miss.
    const onHand = Math.min(notFound, unbound - coveredUnits(level, acknowledged));
    const quantity = onHand - missingAt(level, bookOf(sku).position, policy);
    return quantity > 0 ? [goingMissing({ sku, location, quantity })] : [];
  });
  return { order, movements: [...movements, ...losses] };
}

/**
 * New units of a line are sold from the whole stock, also from a location that has rejected that line. If routing then
 * finds them no other, they wait and are reported as the rejected ones are.
 */
export function withUnplacedAsRejected(stored: Order, routed: Order): Order {
  const unplaced = new Map(newlyUnplaced(stored, routed).map(({ sku, quantity }) => [sku, quantity]));
  const lines = routed.lines.map((line) => {
    const more = line.rejectedBy && unplaced.get(line.sku);
    return more ? { ...line, rejected: (line.rejected ?? 0) + more } : line;
  });
  return { ...routed, lines };
}

function withRejectedCounted(before: Order, after: Order): Order {
  const [was, is] = [lineStates(before), lineStates(after)];
  const lines = after.lines.map((line, at) => {
    const more = (is[at]?.unrouted ?? 0) - (was[at]?.unrouted ?? 0);
    return more > 0 ? { ...line, rejected: (line.rejected ?? 0) + more } : line;
  });
  return { ...after, lines };
}
