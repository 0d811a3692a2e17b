import { type Movement, sliceOf } from "#inventory/books/rules";
import type { Instant } from "#platform/values";
import { Draft } from "./draft.ts";
import { hasLeft, withBuyer } from "./fulfillment.ts";
import { sharedOut } from "./kit-requests.ts";
import type { Order } from "./order.ts";
import type { Request } from "./requests.ts";

/**
 * Marks shipped units as returned, those of the latest fulfillment first. `restocking` puts them back where they came
 * from, or at `location`.
 */
export function returnLines(
  order: Order,
  { lines, location }: { lines: readonly Request[]; location?: string },
  now: Instant,
): { order: Order; restocking: Movement[] } {
  const { requests, kits } = sharedOut(order, lines, "returned");
  const draft = new Draft({ ...order, kits }, now);
  const restocking: Movement[] = [];
  for (const { sku, quantity: wanted } of requests) {
    let missing = wanted;
    for (const { fulfillment, units } of draft.parts(sku, hasLeft).toReversed()) {
      const quantity = Math.min(missing, withBuyer(units));
      if (quantity === 0) continue;
      // Nothing says which units came back, so they are taken to be those that expire first.
      const lots = units.lots && sliceOf(units.lots, units.returned ?? 0, quantity);
      units.returned = (units.returned ?? 0) + quantity;
      missing -= quantity;
      if (draft.line(sku).unmanaged) continue;
      restocking.push({
        kind: "adjust",
        type: "return",
        sku,
        location: location ?? fulfillment.location,
        quantity,
        lots,
      });
    }
  }
  return { order: draft.snapshot(), restocking };
}
