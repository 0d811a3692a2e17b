import { type Quantity, sum } from "#values";
import type { Binding } from "../movement.ts";
import { type OrderLine, type Part, stateOf } from "../orders/order.ts";
import type { Salability } from "../salable.ts";
import type { Draw } from "./allocation.ts";

/** The first `limit` units of `draws`. */
function upTo(draws: readonly Draw[], limit: Quantity): Draw[] {
  let left = Math.max(0, limit);
  return draws.flatMap((draw) => {
    const quantity = Math.min(left, draw.quantity);
    left -= quantity;
    return quantity > 0 ? [{ ...draw, quantity }] : [];
  });
}

/** The pins that a binding turns into bound units: those at its own location. */
export function pinsBoundBy({ location, quantity, pins = [] }: Binding): Draw[] {
  return upTo(
    pins.filter((pin) => pin.location === location),
    quantity,
  );
}

/** What an order of `quantity` takes from its channel's allocations. */
export function drawsFor(
  quantity: Quantity,
  { strategy, allocations, generalOnShelf }: Salability,
): Pick<OrderLine, "draws" | "drawnLast"> {
  const drawnLast = strategy === "IRON_RESERVE";
  const draws = upTo(allocations, drawnLast ? quantity - generalOnShelf : quantity);
  return draws.length === 0 ? {} : { draws, ...(drawnLast && { drawnLast }) };
}

/** A cancellation gives back first what was taken last, so the line ends as if less had been ordered. */
export function usedBy({ draws = [], drawnLast, cancelled = 0, quantity }: OrderLine): Draw[] {
  return upTo(draws, (drawnLast ? sum(draws, (draw) => draw.quantity) : quantity) - cancelled);
}

/** The allocated units that a line has not yet put into a fulfillment. */
export function pinsOf(line: OrderLine, parts: readonly Part[] = []): Draw[] {
  if (!line.draws) return [];
  const routedTo = new Map<string, Quantity>();
  for (const { fulfillment, units } of parts) {
    routedTo.set(fulfillment.location, (routedTo.get(fulfillment.location) ?? 0) + units.quantity);
  }
  const waiting = usedBy(line).map((draw) => {
    const routed = Math.min(draw.quantity, routedTo.get(draw.location) ?? 0);
    routedTo.set(draw.location, (routedTo.get(draw.location) ?? 0) - routed);
    return { ...draw, quantity: draw.quantity - routed };
  });
  return upTo(waiting, stateOf(line, parts).unrouted);
}
