import type { Take } from "#inventory/books/rules";
import { type Quantity, sum } from "#platform/values";
import { hasLeft } from "./fulfillment.ts";
import { type Order, type OrderLine, type Part, stateOf, type Whereabouts } from "./order.ts";

export function quantityAt(takes: readonly Take[], location: string): Quantity {
  return sum(takes, (take) => (take.location === location ? take.quantity : 0));
}

/** The locations at which `takes` have more than `others`, and how much more. */
export function less(takes: readonly Take[], others: readonly Take[]): Take[] {
  const net = new Map<string, Quantity>();
  for (const { location, quantity } of takes) net.set(location, (net.get(location) ?? 0) + quantity);
  for (const { location, quantity } of others) net.set(location, (net.get(location) ?? 0) - quantity);
  return [...net].filter(([, quantity]) => quantity > 0).map(([location, quantity]) => ({ location, quantity }));
}

/** A line's parts by location: all of them, or those that have or have not left. */
export function takesOf(parts: readonly Part[], have?: "left" | "not left"): Take[] {
  const meant = parts.filter(({ fulfillment }) => !have || hasLeft(fulfillment) === (have === "left"));
  return less(
    meant.map(({ fulfillment: { location }, units: { quantity } }) => ({ location, quantity })),
    [],
  );
}

/** The open units of a line that the books know nothing of. */
export function unmanagedOf(line: OrderLine, parts: readonly Part[]): Whereabouts {
  if (line.unmanaged) return { unrouted: stateOf(line, parts).unrouted, waiting: takesOf(parts, "not left") };
  return line.unmanagedUnits ?? { unrouted: 0, waiting: [] };
}

/** The unrouted units that are not firm. They are dated in an order with `shipBy`, and backordered in any other. */
export function awaitedOf({ onBackorder = 0, dated = 0 }: OrderLine): Quantity {
  return onBackorder + dated;
}

/** The unrouted units that wait for no goods, whether or not the books count them. */
export function unplacedOf(line: OrderLine, parts: readonly Part[] = []): Quantity {
  return stateOf(line, parts).unrouted - awaitedOf(line);
}

/** Whether a line's units may be sent to a location that no one has named for them. */
export function mayShipFrom({ pickupLocation }: Order, line: OrderLine, location: string): boolean {
  return !line.awaitsDecision && !line.rejectedBy?.includes(location) && (pickupLocation ?? location) === location;
}

export function isRestricted({ pickupLocation }: Order, { rejectedBy }: OrderLine): boolean {
  return pickupLocation !== undefined || rejectedBy !== undefined;
}

/** The open units of a line that the books count. Of the unrouted ones, `firm` were there when they were sold. */
export function managedOf(
  line: OrderLine,
  parts: readonly Part[] = [],
): Whereabouts & { open: Quantity; firm: Quantity } {
  const unmanaged = unmanagedOf(line, parts);
  const unrouted = stateOf(line, parts).unrouted - unmanaged.unrouted;
  const waiting = less(takesOf(parts, "not left"), unmanaged.waiting);
  const open = unrouted + sum(waiting, ({ quantity }) => quantity);
  return { unrouted, waiting, open, firm: unrouted - awaitedOf(line) };
}
