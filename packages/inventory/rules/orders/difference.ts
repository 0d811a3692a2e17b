import type { Quantity } from "#values";
import type { Draw, Drawn } from "../allocations/allocation.ts";
import { pinsBoundBy, pinsOf, usedBy } from "../allocations/draws.ts";
import type { Binding, Movement, Take } from "../movement.ts";
import type { StockId } from "../network.ts";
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
    const freed = gains(to, from);
    const { bindings, pinsLeft } = bindingsOf(gains(from, to), { stock, freed, pins: pinsOf(old ?? line, from) });
    const changes = redrawn(line, { used: [usedBy(old ?? line), usedBy(line)], pinned: [pinsLeft, pinsOf(line, to)] });
    return [
      ...(old ? [] : [{ kind: "reserve", sku, stock, channel, quantity, draws } as const]),
      ...bindings.map((binding) => ({ kind: "bind", sku, ...binding }) as const),
      ...freed.map((take) => ({ kind: "unbind", sku, stock, ...take }) as const),
      ...(released > 0 ? [{ kind: "release", sku, stock, quantity: released } as const] : []),
      ...(changes[0] ? [{ kind: "redraw", sku, changes } as const] : []),
      ...gains(gone(from), gone(to)).map((take) => ({ kind: "dispatch", sku, ...take }) as const),
    ];
  });
}

/** Allocated units are bound first, while the reservations that they are pinned for are still there. */
function bindingsOf(
  takes: Take[],
  line: { stock: StockId; freed: Take[]; pins: Draw[] },
): { bindings: Binding[]; pinsLeft: Draw[] } {
  const { stock, freed } = line;
  let pins = line.pins;
  const isPinned = (take: Take): number => Number(line.pins.some(({ location }) => location === take.location));
  const bindings = takes
    .toSorted((a, b) => isPinned(b) - isPinned(a))
    .map((take) => {
      const binding = { stock, ...take, ...(freed[0] && { freed }), ...(pins[0] && { pins }) };
      const bound = pinsBoundBy(binding);
      pins = pins.map((pin) => ({
        ...pin,
        quantity: pin.quantity - (bound.find(({ key }) => key === pin.key)?.quantity ?? 0),
      }));
      return binding;
    });
  return { bindings, pinsLeft: pins };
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
