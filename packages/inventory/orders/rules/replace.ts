import { merged } from "#inventory/kits/rules";
import { type FieldError, invalid, Problem, type Quantity, refuseIfAny, sum } from "#platform/values";
import type { Amending } from "./amend.ts";
import { Draft } from "./draft.ts";
import { type Fulfillment, hasLeft, withBuyer } from "./fulfillment.ts";
import { sharedOutAsLost } from "./kit-requests.ts";
import type { Order, Part } from "./order.ts";
import { orderLine } from "./place.ts";
import { raised } from "./raises.ts";
import { excess, pathsBySku, type Request } from "./requests.ts";
import { withDeliveryOf } from "./route.ts";

export interface Loss {
  lines: readonly Request[];
  /** The parcel that was lost. Without it, the units are taken to be those of the latest. */
  fulfillmentId?: string;
}

/**
 * Makes shipped units open again, and reserves for them as an amendment would. The buyer is to get no more than before,
 * so the line's quantity stays and no quantity rule applies.
 */
export function replace(order: Order, { lines, fulfillmentId }: Loss, { salabilityOf, now }: Amending): Order {
  if (fulfillmentId !== undefined && !order.fulfillments.some((one) => one.id === fulfillmentId && hasLeft(one)))
    throw invalid(["fulfillmentId"], `The order has no fulfillment "${fulfillmentId}" that has left`);
  const { requests, kits } = sharedOutAsLost(order, lines);
  if (order.effect === "release")
    throw new Problem("wrong_state", "The order is in a state that releases its units, so it can reserve none.");

  const draft = new Draft({ ...order, kits }, now);
  const parcelsOf = (sku: string): Part[] =>
    draft.parts(sku, (one) => hasLeft(one) && (fulfillmentId ?? one.id) === one.id);
  const pathOf = pathsBySku(requests);
  const excessive: FieldError[] = [];
  const lost: Fulfillment[] = [];
  for (const { sku, quantity } of merged(requests)) {
    const left = sum(parcelsOf(sku), ({ units }) => withBuyer(units));
    if (quantity > left)
      excessive.push(excess(pathOf(sku).slice(0, -1), { sku, requested: quantity, left }, "replaced in that parcel"));
    const line = draft.line(sku);
    const more = orderLine(quantity, salabilityOf(sku), order.reserve);
    Object.assign(line, raised({ line, parts: draft.parts(sku, () => true) }, more, now), {
      quantity: line.quantity,
      backordered: Math.min(line.quantity, (line.backordered ?? 0) + (more.backordered ?? 0)) || undefined,
      replaced: (line.replaced ?? 0) + quantity,
    });
    lost.push(...markAsLost(parcelsOf(sku), quantity));
  }
  refuseIfAny("exceeds_order", excessive);
  return withDeliveryOf(draft.snapshot(), lost.at(-1) as Fulfillment);
}

/** Gives the parcels that the units were in. */
function markAsLost(parcels: readonly Part[], quantity: Quantity): Fulfillment[] {
  let rest = quantity;
  return parcels.toReversed().flatMap(({ fulfillment, units }) => {
    const lost = Math.min(rest, withBuyer(units));
    if (lost > 0) units.replaced = (units.replaced ?? 0) + lost;
    rest -= lost;
    return lost > 0 ? [fulfillment] : [];
  });
}
