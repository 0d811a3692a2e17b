import { sum } from "#platform/values";
import { coveredUnits, withAcknowledged, withoutBound } from "../levels/acknowledged.ts";
import { withLotsFreed } from "../levels/covered-lots.ts";
import { salabilityBy } from "../position/salable.ts";
import { amend } from "./amendment.ts";
import {
  type Book,
  type Context,
  levelIn,
  withDrawn,
  withEntriesDue,
  withKinds,
  withLevel,
  withSlack,
  withTallies,
} from "./book.ts";
import { changeCondition } from "./conditions.ts";
import { expect, setAside } from "./inbound.ts";
import { type Binding, type Movement, type MovementOf, pinsBoundBy, withdrawsFrom } from "./movement.ts";
import { adjust, count, dispatch, mergeLots, move, setLot, unlist } from "./on-hand.ts";
import { bookVariance } from "./variance.ts";

/** The book after a movement. Whether it is allowed is for `refusalOf` and `checkWithdrawal` to say. */
export function post(book: Book, movement: Movement, context: Context): Book {
  const after = posted(book, movement, context);
  const location = withdrawsFrom(movement);
  if (location === undefined || after === book) return after;
  const { before = book, locations = [], olderPromises: known } = book.withdrawal ?? {};
  const wasSetAside = movement.kind === "adjust" ? movement.wasSetAside : undefined;
  const olderPromises =
    known ?? (movement.kind === "bind" && movement.dated ? (movement.olderPromises ?? []) : undefined);
  const leftOut =
    movement.kind === "bind" && movement.leftOut
      ? { stock: movement.stock, quantity: movement.leftOut }
      : book.withdrawal?.leftOut;
  return { ...after, withdrawal: { before, locations: [...locations, location], olderPromises, wasSetAside, leftOut } };
}

function posted(book: Book, movement: Movement, context: Context): Book {
  switch (movement.kind) {
    case "reserve":
      return withSlack(withReservation(book, movement, 1), slackAfter(book, movement, context));
    case "unreserve":
      return withReservation(book, movement, -1);
    case "release": {
      const released = withTallies(book, movement.stock, { reserved: -movement.quantity });
      return withEntriesDue(withKinds(released, movement, -1), 1);
    }
    case "redraw":
      return withDrawn(book, movement.changes);
    case "bind":
      return bind(book, movement, context);
    case "unbind":
      return unbind(book, movement, context);
    case "dispatch": {
      const gone = withTallies(dispatch(book, movement, context), movement.stock, { routed: -movement.quantity });
      return withEntriesDue(gone, 1);
    }
    case "acknowledge":
      return withLevel(
        book,
        { location: movement.location, ...withAcknowledged(levelIn(book, movement.location), movement) },
        context,
      );
    case "adjust":
      return adjust(book, movement, context);
    case "expect":
      return expect(book, movement, context);
    case "setAside":
      return setAside(book, movement, context);
    case "move":
      return move(book, movement, context);
    case "changeCondition":
      return changeCondition(book, movement, context);
    case "variance":
      return bookVariance(book, movement, context);
    case "count":
      return count(book, movement, context);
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

function withReservation(book: Book, sale: MovementOf<"reserve" | "unreserve">, sign: 1 | -1): Book {
  const { stock, quantity, draws = [] } = sale;
  const changes = draws.map((draw) => ({ key: draw.key, used: sign * draw.quantity, pinned: sign * draw.quantity }));
  const reserved = withKinds(withTallies(book, stock, { reserved: sign * quantity }), sale, sign);
  return withEntriesDue(withDrawn(reserved, changes), sign);
}

/**
 * How many more units others may reserve while this reservation still fits. Below zero, it does not fit now.
 *
 * It is the least that would be left of general stock, of its units that need no backorder, and of each allocation
 * drawn on. That is safe because one unit reserved by anyone lowers each of those by one at most.
 */
export function slackAfter(
  book: Book,
  { stock, channel, quantity, backordered = 0, dated, draws = [] }: MovementOf<"reserve">,
  { policy }: Pick<Context, "policy">,
): number {
  const seller = { stock, channel, by: dated?.by };
  const { orderable, generalOnShelf, allocations } = salabilityBy(book.position, seller, policy.network);
  const general = quantity - sum(draws, (draw) => draw.quantity);
  return Math.min(
    general > 0 ? orderable - sum(allocations, (draw) => draw.quantity) - general : Infinity,
    general > backordered ? generalOnShelf - (general - backordered) : Infinity,
    ...draws.map((draw) => (allocations.find(({ key }) => key === draw.key)?.quantity ?? 0) - draw.quantity),
  );
}

function bind(book: Book, binding: Binding, context: Context): Book {
  const { stock, location, quantity } = binding;
  const bound = withLevel(book, { location, bound: levelIn(book, location).bound + quantity }, context);
  const unpinned = pinsBoundBy(binding).map((pin) => ({ key: pin.key, used: 0, pinned: -pin.quantity }));
  const routed = withTallies(bound, stock, { reserved: -quantity, routed: quantity });
  return withDrawn(withKinds(routed, binding, -1), unpinned);
}

/** Units that a count has covered are no longer on hand, so letting go of them frees nothing. */
function unbind(book: Book, movement: MovementOf<"unbind">, context: Context): Book {
  const { stock, location, quantity, acknowledged } = movement;
  const level = levelIn(book, location);
  const coveredLots = withLotsFreed(level, coveredUnits(level, acknowledged));
  const freed = withLevel(book, { location, ...withoutBound(level, quantity, acknowledged), coveredLots }, context);
  return withTallies(freed, stock, { reserved: quantity, routed: -quantity });
}
