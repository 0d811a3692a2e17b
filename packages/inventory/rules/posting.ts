import { type Quantity, sum } from "#values";
import { pinsBoundBy } from "./allocations/draws.ts";
import { amend } from "./amendment.ts";
import {
  type Book,
  type Context,
  levelIn,
  withDrawn,
  withEntriesDue,
  withLevel,
  withReserved,
  withSlack,
} from "./book.ts";
import { leave } from "./left.ts";
import type { Binding, Bound, Movement, MovementOf } from "./movement.ts";
import type { StockId } from "./network.ts";
import { adjust, count, dispatch, mergeLots, move, setLot, unlist } from "./on-hand.ts";
import { salability } from "./salable.ts";
import { slackOf } from "./stranding.ts";
import { isSettled, withAcknowledged, withoutBound } from "./sync/acknowledged.ts";

/** The book after a movement. Whether the movement is allowed is for `refusalOf` to say. */
export function post(book: Book, movement: Movement, context: Context): Book {
  switch (movement.kind) {
    case "reserve":
      return withSlack(withReservation(book, movement, 1), slackAfter(book, movement, context));
    case "unreserve":
      return withReservation(book, movement, -1);
    case "release":
      return withEntriesDue(withReserved(book, movement.stock, -movement.quantity), 1);
    case "redraw":
      return withDrawn(book, movement.changes);
    case "bind":
      return bind(book, movement, context);
    case "unbind":
      return withPins(unbound(book, movement, context), movement, 1);
    case "dispatch":
      return withEntriesDue(dispatch(book, movement, context), 1);
    case "acknowledge":
      return withLevel(
        book,
        { location: movement.location, ...withAcknowledged(levelIn(book, movement.location), movement) },
        context,
      );
    case "settle":
      return settle(book, movement, context);
    case "adjust":
      return adjust(book, movement, context);
    case "move":
      return move(book, movement, context);
    case "count":
      return count(book, movement, context);
    case "leave":
      return leave(book, movement, context);
    case "setLot":
      return setLot(book, movement, context);
    case "mergeLots":
      return mergeLots(book, movement, context);
    case "amend":
      return amend(book, movement, context);
    case "unlist":
      return unlist(book, movement, context);
  }
}

function withReservation(
  book: Book,
  { stock, quantity, draws = [] }: MovementOf<"reserve" | "unreserve">,
  sign: 1 | -1,
): Book {
  const changes = draws.map((draw) => ({ key: draw.key, used: sign * draw.quantity, pinned: sign * draw.quantity }));
  return withEntriesDue(withDrawn(withReserved(book, stock, sign * quantity), changes), sign);
}

/**
 * What would be left, after a reservation, of general stock and of each allocation that it draws on. One more unit
 * reserved, by anyone, lowers each of them by one at most. Below zero, the reservation does not fit.
 */
export function slackAfter(
  book: Book,
  { stock, channel, quantity, draws = [] }: MovementOf<"reserve">,
  { policy }: Context,
): number {
  const { orderable, allocations } = salability(book.position, stock, policy.network, channel);
  const general = quantity - sum(draws, (draw) => draw.quantity);
  return Math.min(
    general > 0 ? orderable - sum(allocations, (draw) => draw.quantity) - general : Infinity,
    ...draws.map((draw) => (allocations.find(({ key }) => key === draw.key)?.quantity ?? 0) - draw.quantity),
  );
}

function bind(book: Book, binding: Binding, context: Context): Book {
  const { network } = context.policy;
  const after = withPins(withBound(book, binding, context), binding, -1);
  const sharers = network.stocksServedBy(binding.location).filter((stock) => stock !== binding.stock);
  return withSlack(after, Math.min(slackOf(after.position, sharers, network), roomForSettled(book, binding, context)));
}

/**
 * Settled units hold no reservation, so to bind them elsewhere takes units that the stock's own orders may need. Gives
 * what those then have to spare.
 */
export function roomForSettled(book: Book, { stock, freed = [] }: Binding, context: Context): Quantity {
  const movesSettled = freed.some(({ location, acknowledged }) =>
    acknowledged?.some((units) => isSettled(levelIn(book, location), units)),
  );
  return movesSettled
    ? slackOf(withFreed(book, { stock, freed }, context).position, [stock], context.policy.network)
    : Infinity;
}

export function withFreed(book: Book, { stock, freed = [] }: Pick<Binding, "stock" | "freed">, context: Context): Book {
  return freed.reduce((freeing, take) => unbound(freeing, { stock, ...take }, context), book);
}

function withPins(book: Book, binding: Binding, sign: 1 | -1): Book {
  return withDrawn(
    book,
    pinsBoundBy(binding).map(({ key, quantity }) => ({ key, used: 0, pinned: sign * quantity })),
  );
}

function withBound(book: Book, { stock, location, quantity }: Binding, context: Context): Book {
  const bound = levelIn(book, location).bound + quantity;
  return withReserved(withLevel(book, { location, bound }, context), stock, -quantity);
}

/** Units that a count has settled are no longer on hand, so letting go of them frees nothing. */
function unbound(book: Book, movement: Bound & { stock: StockId }, context: Context): Book {
  const { stock, location, quantity, acknowledged } = movement;
  const waiting = withoutBound(levelIn(book, location), quantity, acknowledged);
  return withReserved(withLevel(book, { location, ...waiting }, context), stock, quantity);
}

function settle(book: Book, units: MovementOf<"settle">, context: Context): Book {
  const level = levelIn(book, units.location);
  if (isSettled(level, units)) return book;
  return withLevel(book, { location: level.location, ...withoutBound(level, units.quantity, [units]) }, context);
}
