import type { Quantity } from "#values";
import type { Draw, Drawn } from "../allocations/allocation.ts";
import { pinsOf, usedBy } from "../allocations/draws.ts";
import type { Movement, Take } from "../movement.ts";
import { hasLeft } from "./fulfillment.ts";
import { type Line, type Order, type OrderLine, type Part, partsOf } from "./order.ts";

/** What the books must do to follow an order from one revision to the next. With no `before`, it is being placed. */
export function movementsBetween(before: Order | undefined, after: Order): Movement[] {
  const { stock, channel } = after;
  const oldLines = new Map(before?.lines.map((line) => [line.sku, line]));
  const [oldParts, newParts] = [before && partsOf(before), partsOf(after)];

  return after.lines.flatMap((line): Movement[] => {
    const { sku, quantity, cancelled = 0, draws } = line;
    if (line.unmanaged) return [];
    const old = oldLines.get(sku);
    const released = cancelled - (old?.cancelled ?? 0);
    const [from, to] = [oldParts?.get(sku) ?? [], newParts.get(sku) ?? []];
    const [freed, pins] = [gains(to, from), pinsOf(old ?? line, from)];
    const allowances = { ...(freed[0] && { freed }), ...(pins[0] && { pins }) };
    const changes = redrawn(line, { used: [usedBy(old ?? line), usedBy(line)], pinned: [pins, pinsOf(line, to)] });
    return [
      ...(old ? [] : [{ kind: "reserve", sku, stock, channel, quantity, draws } as const]),
      ...gains(from, to).map((take) => ({ kind: "bind", sku, stock, ...take, ...allowances }) as const),
      ...freed.map((take) => ({ kind: "unbind", sku, stock, ...take }) as const),
      ...(released > 0 ? [{ kind: "release", sku, stock, quantity: released } as const] : []),
      ...(changes[0] ? [{ kind: "redraw", sku, changes } as const] : []),
      ...gains(gone(from), gone(to)).map((take) => ({ kind: "dispatch", sku, ...take }) as const),
    ];
  });
}

/** How each of a line's allocations changes, given what it used and pinned before and after. */
function redrawn(
  { draws = [] }: OrderLine,
  states: Record<keyof Drawn, [Draw[], Draw[]]>,
): (Drawn & { key: string })[] {
  const change = (key: string, [before, after]: [Draw[], Draw[]]): Quantity =>
    (after.find((draw) => draw.key === key)?.quantity ?? 0) - (before.find((draw) => draw.key === key)?.quantity ?? 0);
  return draws
    .map(({ key }) => ({ key, used: change(key, states.used), pinned: change(key, states.pinned) }))
    .filter(({ used, pinned }) => used !== 0 || pinned !== 0);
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
