import type { Movement } from "#inventory/books/rules";
import type { Network, StockId } from "#inventory/network/rules";
import {
  addedSince,
  confirm,
  differenceOf,
  hasLapsed,
  managedOf,
  mayShipFrom,
  type Order,
  type OrderLine,
  openLines,
  type Part,
  partsOf,
  quantityAt,
  stateOf,
  unitsAt,
  withCertainBindings,
} from "#inventory/orders/rules";
import { type Instant, type Quantity, sum } from "#platform/values";
import { acknowledge, type Booker, type Booking, bookableAt, type Shares, sharesOf } from "./acknowledge.ts";
import type { CountRow } from "./count-row.ts";
import { type Booked, orderAsOf, settle } from "./settle.ts";

// How a count comes to cover an order: its units are acknowledged at the counted location, and settled at once.

export interface Covering extends Omit<Booking, "bookersOf"> {
  asOf: Instant;
  /** The count's rows of a SKU. */
  rowsOf(sku: string): readonly CountRow[];
}

/** The order once a count covers it, and the movements that must come before the count. */
export interface Covered {
  order: Order;
  movements: Movement[];
}

/**
 * Covers an order that the count names: all the units that it had at the count's time, as far as the counted levels can
 * have held them.
 */
export function coverNamed(order: Order, covering: Covering): Covered | undefined {
  const { asOf, rowsOf, policy, now } = covering;
  const parts = partsOf(order);
  for (const line of order.lines) {
    for (const countRow of rowsOf(line.sku))
      countRow.coverShipped(order.id, coverableShipped(order, line, parts, countRow, asOf));
  }
  if (hasLapsed(order, now)) return undefined;

  const locations = policy.network.get("stock", order.stock)?.locations ?? [];
  const rank = ({ level }: CountRow): number => locations.indexOf(level.location);
  const inStock = (sku: string): CountRow[] =>
    rowsOf(sku)
      .filter((countRow) => rank(countRow) >= 0)
      .sort((a, b) => rank(a) - rank(b));
  const known = orderAsOf(order, asOf);
  const bookersOf = (sku: string): Booker[] =>
    inStock(sku).map((countRow) => ({
      location: countRow.level.location,
      fell: countRow.fallFor(order.placedAt, "named"),
    }));
  const shares = sharesOf(known, { ...covering, bookersOf });

  const open = new Map(openLines(known).map(({ sku, open }) => [sku, open]));
  const covered = cover(order, shares, covering, ({ sku, location, quantity }) => {
    const left = open.get(sku) ?? 0;
    open.set(sku, left - Math.min(left, quantity));
    return inStock(sku).some(({ level }) => level.location === location) ? left : 0;
  });
  return covered && { ...covered, order: confirm(covered.order, now) };
}

/** Covers as many of an order's units at one level as its figure has fallen. A hold stays a hold. */
export function coverInferred(order: Order, countRow: CountRow, covering: Covering): Covered | undefined {
  const { asOf, policy, now } = covering;
  const { sku, location } = countRow.level;
  const line = order.lines.find((one) => one.sku === sku);
  if (!line || order.placedAt > asOf) return undefined;
  const fall = (): Quantity => countRow.fallFor(order.placedAt, "inferred");
  countRow.coverShipped(order.id, Math.min(fall(), coverableShipped(order, line, partsOf(order), countRow, asOf)));

  const known = orderAsOf(order, asOf);
  const { waiting, unrouted } = bookableAt(
    known.lines[order.lines.indexOf(line)] ?? line,
    partsOf(known).get(sku),
    location,
  );
  const couldBookUnrouted =
    receivesUnroutedOrders(policy.network, location, order.stock) && mayShipFrom(order, line, location);
  const quantity = Math.min(fall(), waiting + (couldBookUnrouted ? unrouted : 0));
  if (quantity <= 0 || hasLapsed(order, now)) return undefined;
  const isNew = (units: Booked): boolean => units.sku === sku && units.index >= (line.acknowledged?.length ?? 0);
  return cover(order, [{ sku, location, quantity }], covering, (units) => (isNew(units) ? quantity : 0));
}

/**
 * The units that a location's system may have had booked for one revision of an order, and that the next has cancelled
 * or routed elsewhere. Those that a count had covered are left out.
 */
export function givenUpAt({ level }: CountRow, before: Order, after: Order, network: Network): Quantity {
  const { sku, location } = level;
  const unitsOf = (order: Order): { open: Quantity; left: Quantity; settled: Quantity } => {
    const [line, parts = []] = [order.lines.find((one) => one.sku === sku), partsOf(order).get(sku)];
    if (!line) return { open: 0, left: 0, settled: 0 };
    const { waiting, unrouted } = managedOf(line, parts);
    const couldBookUnrouted =
      receivesUnroutedOrders(network, location, order.stock) && mayShipFrom(order, line, location);
    return {
      open: quantityAt(waiting, location) + (couldBookUnrouted ? unrouted : 0),
      left: unitsAt(parts, location, "left"),
      settled: quantityAt(line.acknowledged?.filter(({ settled }) => settled) ?? [], location),
    };
  };
  const [was, is] = [unitsOf(before), unitsOf(after)];
  return Math.max(0, Math.min(was.open + was.left - is.open - is.left, was.open - was.settled));
}

/** Units with no location are pushed to the stock's first location that has a system of its own. */
function receivesUnroutedOrders(network: Network, location: string, stock: StockId): boolean {
  const active = network.activeLocations(stock);
  const own = active.find(({ code }) => code === location);
  return own?.booksOrders === "all" || (own !== undefined && own === active.find(({ ownsCounts }) => ownsCounts));
}

/**
 * How many of the order's units that shipped since `asOf` the count may still cover. It cannot cover units that were
 * added to the line after `asOf`, and those are assumed to ship last.
 */
function coverableShipped(
  order: Order,
  line: OrderLine,
  parts: Map<string, Part[]>,
  countRow: CountRow,
  asOf: Instant,
): Quantity {
  const young = Math.max(0, addedSince(line, asOf) - stateOf(line, parts.get(line.sku)).open);
  const own = countRow.shipments.filter(({ orderId }) => orderId === order.id);
  return Math.max(0, sum(own, ({ quantity, covered }) => quantity - covered) - young);
}

function cover(
  order: Order,
  shares: Shares,
  covering: Covering,
  lacks: (units: Booked) => Quantity,
): Covered | undefined {
  const acknowledged = acknowledge(order, shares, covering);
  const earlier = new Map(order.lines.map(({ sku, acknowledged = [] }) => [sku, acknowledged.length]));
  const after = settle(acknowledged.order, lacks);
  if (after.settled.length === 0) return undefined;
  for (const units of after.settled) {
    const countRow = covering.rowsOf(units.sku).find(({ level }) => level.location === units.location);
    countRow?.cover(units, units.index >= (earlier.get(units.sku) ?? 0));
  }
  const difference = differenceOf(order, after.order);
  const movements = withCertainBindings([...difference.movements, ...acknowledged.movements], covering.policy.network);
  return { order: difference.order, movements };
}
