import type { Quantity } from "#values";
import type { Movement, Take } from "../movement.ts";
import { hasLeft } from "./fulfillment.ts";
import { type Line, type Order, type Part, partsOf } from "./order.ts";

/** What the books must do to follow an order from one revision to the next. With no `before`, it is being placed. */
export function movementsBetween(before: Order | undefined, after: Order): Movement[] {
  const { stock } = after;
  const oldLines = new Map(before?.lines.map((line) => [line.sku, line]));
  const [oldParts, newParts] = [before && partsOf(before), partsOf(after)];

  return after.lines.flatMap(({ sku, quantity, cancelled = 0, unmanaged }): Movement[] => {
    if (unmanaged) return [];
    const old = oldLines.get(sku);
    const reserved = quantity - (old?.quantity ?? 0);
    const released = cancelled - (old?.cancelled ?? 0);
    const [from, to] = [oldParts?.get(sku) ?? [], newParts.get(sku) ?? []];
    const freed = gains(to, from);
    return [
      ...(reserved > 0 ? [{ kind: "reserve", sku, stock, quantity: reserved } as const] : []),
      ...gains(from, to).map((take) => ({ kind: "bind", sku, stock, ...take, ...(freed[0] && { freed }) }) as const),
      ...freed.map((take) => ({ kind: "unbind", sku, stock, ...take }) as const),
      ...(released > 0 ? [{ kind: "release", sku, stock, quantity: released } as const] : []),
      ...gains(gone(from), gone(to)).map((take) => ({ kind: "dispatch", sku, ...take }) as const),
    ];
  });
}

function gone(parts: Part[]): Part[] {
  return parts.filter(({ fulfillment }) => hasLeft(fulfillment));
}

/** The locations at which `to` has more units than `from`, and how many more. */
function gains(from: Part[], to: Part[]): Take[] {
  const net = new Map<string, Quantity>();
  for (const [parts, sign] of [
    [to, 1],
    [from, -1],
  ] as const) {
    for (const { fulfillment, units } of parts) {
      net.set(fulfillment.location, (net.get(fulfillment.location) ?? 0) + sign * units.quantity);
    }
  }
  return [...net].filter(([, quantity]) => quantity > 0).map(([location, quantity]) => ({ location, quantity }));
}

/** One line for each movement that has told its position to expect a reservation entry. */
export function settledBy(movements: readonly Movement[]): Line[] {
  return movements.flatMap((movement) =>
    movement.kind === "release" || movement.kind === "dispatch"
      ? { sku: movement.sku, quantity: movement.quantity }
      : [],
  );
}
