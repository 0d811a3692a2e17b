import {
  acknowledgementTime,
  type Book,
  figuresOf,
  levelIn,
  type Movement,
  shareOf,
  type Take,
} from "#inventory/books/rules";
import type { Policy, StockId } from "#inventory/network/rules";
import {
  acknowledgedAt,
  checkedRequests,
  type LineState,
  managedOf,
  mayShipFrom,
  type Order,
  type OrderLine,
  type Part,
  partsOf,
  quantityAt,
  routed,
  unitsAt,
  type Whereabouts,
} from "#inventory/orders/rules";
import { type Instant, type Line, type Quantity, sum } from "#platform/values";

/** A location whose system has booked an order. `fell` is the part of its count's fall that is not yet explained. */
export interface Booker {
  location: string;
  fell?: Quantity;
}

export interface Booking {
  bookersOf(sku: string): readonly Booker[];
  bookOf(sku: string): Book;
  policy: Policy;
  now: Instant;
}

/** How many of a line's units each location has booked, beyond those that it acknowledged before. */
export type Shares = (Line & Take)[];

/**
 * Decides at which locations a line's unrouted units were booked: first where a count fell, then where units are free.
 * The rest stay unrouted as far as the stock's other locations can fill them, or those goods would be sold twice.
 *
 * Of 5 unrouted units, with 2 free at the ERP's location and 1 elsewhere, 4 are booked at the ERP's.
 */
function unroutedShares(
  { sku, unrouted }: Line & Whereabouts,
  stock: StockId,
  { bookersOf, bookOf, policy }: Booking,
): Take[] {
  const book = bookOf(sku);
  const { position } = book;
  const places = bookersOf(sku).map(({ location, fell }) => {
    const level = levelIn(book, location);
    return { location, level, fell, free: figuresOf(level, policy, position.asOf).free, quantity: 0 };
  });
  const elsewhere =
    sum(position.pools, (pool) => (pool.stocks.includes(stock) ? pool.supply : 0)) -
    sum(places, ({ level }) => shareOf(level, position, policy).supply);

  let left = unrouted;
  const share = (limitOf: (place: (typeof places)[number]) => Quantity): void => {
    for (const place of places) {
      const more = Math.max(0, Math.min(left, limitOf(place) - place.quantity));
      place.quantity += more;
      left -= more;
    }
  };
  share(({ fell = 0 }) => fell);
  share(({ free }) => free);
  share(({ level, fell, quantity }) => (level.held || fell !== undefined ? quantity + left - elsewhere : 0));
  return places.map(({ location, quantity }) => ({ location, quantity }));
}

/** All that waits at the bookers' locations, and their share of what has no location yet. */
export function sharesOf(order: Order, booking: Booking): Shares {
  const parts = partsOf(order);
  return order.lines.flatMap((line) => {
    const { sku } = line;
    const managed = managedOf(line, parts.get(sku));
    const bookers = booking.bookersOf(sku);
    if (managed.open === 0 || bookers.length === 0) return [];
    const waitingAt = (location: string): Quantity => bookableAt(line, parts.get(sku), location).waiting;
    // The order's units that wait at a location explain that much of its fall already.
    const bookersOf = (): Booker[] =>
      bookers
        .filter(({ location }) => mayShipFrom(order, line, location))
        .map(({ location, fell }) => ({ location, fell: fell && fell - waitingAt(location) }));
    const shares = unroutedShares({ ...line, ...managed }, order.stock, { ...booking, bookersOf });
    return bookers.map(({ location }) => ({
      sku,
      location,
      quantity: quantityAt(shares, location) + waitingAt(location),
    }));
  });
}

/** How many of a line's units a location's system could still book: those that wait there, and the unrouted ones. */
export function bookableAt(
  line: OrderLine,
  parts: readonly Part[] | undefined,
  location: string,
): { waiting: Quantity; unrouted: Quantity } {
  const { waiting, unrouted } = managedOf(line, parts);
  return { waiting: quantityAt(waiting, location) - acknowledgedAt(line.acknowledged, location), unrouted };
}

/** The shares of a system that says exactly what it has booked. */
export function namedShares(order: Order, location: string, lines: readonly Line[]): Shares {
  const parts = partsOf(order);
  const of = ({ sku, unrouted, acknowledged }: LineState): Quantity =>
    unrouted + unitsAt(parts.get(sku) ?? [], location, "not left") - acknowledgedAt(acknowledged, location);
  const requests = Map.groupBy(
    checkedRequests(order, lines, { of, toBe: `acknowledged at ${location}` }),
    ({ sku }) => sku,
  );
  return order.lines.map((line) => {
    const { waiting, unrouted } = bookableAt(line, parts.get(line.sku), location);
    const asked = sum(requests.get(line.sku) ?? [], ({ quantity }) => quantity);
    return { sku: line.sku, location, quantity: Math.min(asked, waiting + unrouted) };
  });
}

/** Notes the shares as acknowledged, and routes to its location what of each is not there yet. */
export function acknowledge(
  order: Order,
  shares: Shares,
  { bookOf, now }: Pick<Booking, "bookOf" | "now">,
): { order: Order; movements: Movement[] } {
  const parts = partsOf(order);
  const lines = new Map(order.lines.map((line) => [line.sku, { ...line }]));
  const arriving: Shares = [];
  const movements = shares.flatMap(({ sku, location, quantity }): Movement[] => {
    const line = lines.get(sku);
    if (!line || quantity <= 0) return [];
    const there = bookableAt(line, parts.get(sku), location).waiting;
    if (quantity > there) arriving.push({ sku, location, quantity: quantity - there });
    const at = acknowledgementTime(levelIn(bookOf(sku), location), now);
    line.acknowledged = [...(line.acknowledged ?? []), { location, quantity, at }];
    return [{ kind: "acknowledge", sku, location, quantity, at }];
  });
  const noted = { ...order, lines: [...lines.values()] };
  const parcels = [...Map.groupBy(arriving, ({ location }) => location)].map(([location, lines]) => ({
    location,
    lines,
  }));
  const routing = order.routing ?? { algorithm: "manual" };
  return { order: parcels.length > 0 ? routed(noted, { parcels, routing }, now) : noted, movements };
}
