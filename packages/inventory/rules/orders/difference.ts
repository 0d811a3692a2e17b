import type { Quantity } from "#values";
import type { Draw, Drawn } from "../allocations/allocation.ts";
import { combined, pinsBoundBy, pinsOf, usedBy } from "../allocations/draws.ts";
import type { Binding, Bound, Movement, Take } from "../movement.ts";
import type { Network, StockId } from "../network.ts";
import { ownsCounts } from "../sync/stocktake.ts";
import { fatesOf, unitsOf } from "./acknowledgements.ts";
import { hasLeft } from "./fulfillment.ts";
import { type Line, type Order, type OrderLine, type Part, partsOf } from "./order.ts";

/** What the books must do to follow an order from one revision to the next. With no `before`, it is being placed. */
export function movementsBetween(before: Order | undefined, after: Order): Movement[] {
  const { stock, channel } = after;
  const oldLines = new Map(before?.lines.map((line) => [line.sku, line]));
  const [oldParts, newParts] = [before && partsOf(before), partsOf(after)];

  return after.lines.flatMap((line): Movement[] => {
    const { sku, raisedAt: orderedAt = after.placedAt } = line;
    if (line.unmanaged) return [];
    const old: OrderLine = oldLines.get(sku) ?? { sku, quantity: 0 };
    const raised = line.quantity - (line.cancelled ?? 0) - (old.quantity - (old.cancelled ?? 0));
    const draws = raised > 0 ? combined(usedBy(line), usedBy(old), -1) : [];
    const [from, to] = [oldParts?.get(sku) ?? [], newParts.get(sku) ?? []];
    const { shipped, dropped } = fatesOf(old.acknowledged, from, to);
    const freed = gains(to, from).map((take) => ({ ...take, ...unitsOf(dropped, take.location) }));
    const leaving = gains(gone(from), gone(to)).map((take) => ({ ...take, ...unitsOf(shipped, take.location) }));
    const { bindings, pinsLeft } = bindingsOf(gains(from, to), {
      stock,
      freed,
      pins: combined(pinsOf(old, from), draws),
    });
    const changes = redrawn(line, {
      used: [combined(usedBy(old), draws), usedBy(line)],
      pinned: [pinsLeft, pinsOf(line, to)],
    });
    return [
      ...(raised > 0
        ? [{ kind: "reserve", sku, stock, channel, quantity: raised, ...(draws[0] && { draws }) } as const]
        : []),
      ...bindings.map((binding) => ({ kind: "bind", sku, ...binding }) as const),
      ...freed.map((take) => ({ kind: "unbind", sku, stock, ...take }) as const),
      ...(raised < 0 ? [{ kind: "release", sku, stock, quantity: -raised } as const] : []),
      ...(changes[0] ? [{ kind: "redraw", sku, changes } as const] : []),
      ...leaving.map((take) => ({ kind: "dispatch", sku, ...take, orderedAt }) as const),
    ];
  });
}

/** Marks the bindings of units that a location's own system has booked, or that leave a location that owns its counts. */
export function withCertainBindings(movements: readonly Movement[], network: Network): Movement[] {
  const nameOf = ({ sku, location }: Line & Take): string => JSON.stringify([sku, location]);
  const certain = new Set(
    movements.flatMap((movement) =>
      movement.kind === "acknowledge" || (movement.kind === "dispatch" && ownsCounts(network, movement.location))
        ? nameOf(movement)
        : [],
    ),
  );
  return movements.map((one) => (one.kind === "bind" && certain.has(nameOf(one)) ? { ...one, certain: true } : one));
}

/** Allocated units are bound first, while the reservations that they are pinned for are still there. */
function bindingsOf(
  takes: Take[],
  line: { stock: StockId; freed: Bound[]; pins: Draw[] },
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
export function gains(from: Part[], to: Part[]): Take[] {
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
export function entriesOf(movements: readonly Movement[]): Line[] {
  return movements.flatMap((movement) => {
    if (movement.kind === "reserve") return { sku: movement.sku, quantity: -movement.quantity };
    const givesUp = movement.kind === "release" || movement.kind === "dispatch";
    return givesUp ? { sku: movement.sku, quantity: movement.quantity } : [];
  });
}
