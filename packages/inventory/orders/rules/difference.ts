import {
  type Binding,
  type Bound,
  type Draw,
  type Drawn,
  type Movement,
  ownsCounts,
  pinsBoundBy,
  sliceOf,
  type Take,
} from "#inventory/books/rules";
import type { Network, StockId } from "#inventory/network/rules";
import { type Instant, type Line, type Quantity, sum } from "#platform/values";
import { combined, pinsOf, usedBy } from "./draws.ts";
import { changeOfLine, type LineChange, type Placed, withRejectedLeft } from "./line-change.ts";
import { type Order, type OrderLine, partsOf } from "./order.ts";
import { managedOf, unplacedOf } from "./whereabouts.ts";

export interface Difference {
  /** The new revision, with each line's kinds of units brought up to date. */
  order: Order;
  movements: Movement[];
}

/** What the books must do to follow an order from one revision to the next. With no `before`, it is being placed. */
export function differenceOf(before: Order | undefined, after: Order): Difference {
  const oldLines = new Map(before?.lines.map((line) => [line.sku, line]));
  const [oldParts, newParts] = [before && partsOf(before), partsOf(after)];
  const changes = after.lines.map((line) => {
    const { sku } = line;
    const from = { line: oldLines.get(sku) ?? { sku, quantity: 0 }, parts: oldParts?.get(sku) ?? [] };
    const parts = newParts.get(sku) ?? [];
    if (line.unmanaged) return { line: withRejectedLeft(from, { line, parts }), movements: [] };
    const change = changeOfLine(from, { line, parts });
    return {
      line: withRejectedLeft(from, { line: change.line, parts }),
      movements: movementsOf(after, from, { ...change, parts, bookedFor: line.bookedFor }),
    };
  });
  return {
    order: { ...after, lines: changes.map(({ line }) => line) },
    movements: changes.flatMap(({ movements }) => movements),
  };
}

/** The units that a command has left without a location, although they wait for no goods. */
export function newlyUnplaced(stored: Order | undefined, edited: Order): Line[] {
  const unplacedIn = (order: Order): Map<string, Quantity> => {
    const parts = partsOf(order);
    return new Map(order.lines.map((line) => [line.sku, unplacedOf(line, parts.get(line.sku))]));
  };
  const before = stored && unplacedIn(stored);
  return [...unplacedIn(differenceOf(stored, edited).order)]
    .map(([sku, quantity]) => ({ sku, quantity: quantity - (before?.get(sku) ?? 0) }))
    .filter(({ quantity }) => quantity > 0);
}

function movementsOf(
  { stock, channel }: Order,
  from: Placed,
  change: LineChange & Placed & Pick<OrderLine, "bookedFor">,
): Movement[] {
  const { line, parts, raised, arrived, freed, shipped } = change;
  const { sku } = line;
  const draws = raised > 0 ? combined(usedBy(line), usedBy(from.line), -1) : [];
  const { bindings, pinsLeft } = bindingsOf(arrived, { stock, pins: combined(pinsOf(from.line, from.parts), draws) });
  const changes = redrawn(line, {
    used: [combined(usedBy(from.line), draws), usedBy(line)],
    pinned: [pinsLeft, pinsOf(line, parts)],
  });
  const by = from.line.bookedFor ?? change.bookedFor;
  const reservation = { sku, stock, quantity: Math.abs(raised), ...(change.awaited > 0 && ofKind(change.awaited, by)) };
  const filled = ofKind(change.arrivedAwaited, by);
  // The check for broken promises compares with the book just before the first `bind`. So units that end up with no
  // location are unbound and pinned again before that, and are left out on both sides of the comparison. Otherwise an
  // order whose goods were lost would stand in its own way when only some of them can be had elsewhere.
  const unbound = freed.some(({ acknowledged }) => acknowledged) ? 0 : sum(freed, ({ quantity }) => quantity);
  const leftOut = unbound > 0 ? Math.min(unbound, managedOf(line, parts).firm) : 0;
  const early = Math.max(leftOut, unbound - sum(arrived, ({ quantity }) => quantity));
  const { repins = [], others = [] } = Object.groupBy(changes, ({ pinned }) =>
    leftOut > 0 && pinned > 0 ? "repins" : "others",
  );
  const redrawing = (some: typeof changes): Movement[] => (some[0] ? [{ kind: "redraw", sku, changes: some }] : []);
  const unbinding = (take: Bound): Movement => ({ kind: "unbind", sku, stock, ...take });
  return [
    ...(raised > 0 ? [{ kind: "reserve", ...reservation, channel, ...(draws[0] && { draws }) } as const] : []),
    ...sliceOf(freed, 0, early).map(unbinding),
    ...redrawing(repins),
    ...bindings.map(
      (binding, at) =>
        ({ kind: "bind", sku, ...binding, ...(leftOut > 0 && { leftOut }), ...(at === 0 && filled) }) as const,
    ),
    ...sliceOf(freed, early, Infinity).map(unbinding),
    ...(raised < 0 ? [{ kind: "release", ...reservation } as const] : []),
    ...redrawing(others),
    ...shipped.map((take) => ({ kind: "dispatch", sku, stock, ...take }) as const),
  ];
}

/** Units that are not firm are dated if their line has a date, and otherwise backordered. */
function ofKind(quantity: Quantity, by: Instant | undefined): Pick<Binding, "backordered" | "dated"> {
  if (by !== undefined) return { dated: { by, quantity } };
  return quantity > 0 ? { backordered: quantity } : {};
}

/** Marks the bindings of units that a location's own system has booked, or that leave a location that owns its counts. */
export function withCertainBindings(movements: readonly Movement[], network: Network): Movement[] {
  const nameOf = ({ sku, location }: Line & Take): string => JSON.stringify([sku, location]);
  const marks = new Map(
    movements.flatMap((one): [string, Partial<Binding>][] => {
      if (one.kind === "acknowledge") return [[nameOf(one), { certain: true }]];
      return one.kind === "dispatch" && ownsCounts(network, one.location) ? [[nameOf(one), { overdraws: true }]] : [];
    }),
  );
  return movements.map((one) => (one.kind === "bind" ? { ...one, ...marks.get(nameOf(one)) } : one));
}

/** Allocated units are bound first, while the reservations that they are pinned for are still there. */
function bindingsOf(takes: Take[], line: { stock: StockId; pins: Draw[] }): { bindings: Binding[]; pinsLeft: Draw[] } {
  const { stock } = line;
  let pins = line.pins;
  const isPinned = (take: Take): number => Number(line.pins.some(({ location }) => location === take.location));
  const bindings = takes
    .toSorted((a, b) => isPinned(b) - isPinned(a))
    .map((take) => {
      const binding = { stock, ...take, ...(pins[0] && { pins }) };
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

/** One line for each movement that has told its position to expect a reservation entry. */
export function entriesOf(movements: readonly Movement[]): Line[] {
  return movements.flatMap((movement) => {
    if (movement.kind === "reserve") return { sku: movement.sku, quantity: -movement.quantity };
    const givesUp = movement.kind === "release" || movement.kind === "dispatch";
    return givesUp ? { sku: movement.sku, quantity: movement.quantity } : [];
  });
}
