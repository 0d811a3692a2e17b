import type { Instant } from "#values";
import type { Movement } from "../movement.ts";
import { Draft, drawOn } from "./draft.ts";
import { hasLeft } from "./fulfillment.ts";
import type { Line, Order, Part } from "./order.ts";

/**
 * Marks shipped units as returned, those of the latest fulfillment first. `restocking` puts them back where they came
 * from, or at `location`.
 */
export function takeBack(
  order: Order,
  { lines, location }: { lines: readonly Line[]; location?: string },
  now: Instant,
): { order: Order; restocking: Movement[] } {
  const draft = new Draft(order, now);
  const restocking: Movement[] = [];
  const kept = ({ units }: Part): number => units.quantity - (units.returned ?? 0);

  for (const { line, quantity } of draft.match(lines, { of: (its) => its.shipped - its.returned, toBe: "returned" })) {
    const sent = draft.parts(line).filter(({ fulfillment }) => hasLeft(fulfillment));
    const markReturned = ({ fulfillment, units }: Part, back: number): void => {
      units.returned = (units.returned ?? 0) + back;
      if (line.unmanaged) return;
      const to = location ?? fulfillment.location;
      restocking.push({ kind: "adjust", type: "return", sku: line.sku, location: to, quantity: back });
    };
    drawOn(sent.toReversed(), quantity, markReturned, kept);
  }
  return { order: draft.snapshot(), restocking };
}
