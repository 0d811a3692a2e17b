import { type Book, type Context, levelIn, withEntriesDue, withLevel, withReserved, withSlack } from "./book.ts";
import type { Level } from "./level.ts";
import type { Binding, Movement, MovementOf } from "./movement.ts";
import { salability } from "./salable.ts";
import { slackOf } from "./stranding.ts";

/** The book after a movement. Whether the movement is allowed is for `refusalOf` to say. */
export function post(book: Book, movement: Movement, context: Context): Book {
  switch (movement.kind) {
    case "reserve":
      return reserve(book, movement, context);
    case "unreserve":
      return withEntriesDue(withReserved(book, movement.stock, -movement.quantity), -1);
    case "release":
      return withEntriesDue(withReserved(book, movement.stock, -movement.quantity), 1);
    case "bind":
      return bind(book, movement, context);
    case "unbind":
      return withBound(book, { ...movement, quantity: -movement.quantity }, context);
    case "dispatch":
      return dispatch(book, movement, context);
    case "adjust":
      return adjust(book, movement, context);
    case "count":
      return count(book, movement, context);
    case "unlist":
      return unlist(book, movement, context);
  }
}

// One more unit reserved, by any stock, lowers what this stock can order by one at most.
function reserve(book: Book, { stock, quantity }: MovementOf<"reserve">, { policy }: Context): Book {
  const { orderable } = salability(book.position, stock, policy.network);
  return withSlack(withEntriesDue(withReserved(book, stock, quantity), 1), orderable - quantity);
}

function bind(book: Book, binding: Binding, context: Context): Book {
  const after = withBound(book, binding, context);
  const sharers = context.policy.network.stocksServedBy(binding.location).filter((stock) => stock !== binding.stock);
  return withSlack(after, slackOf(after.position, sharers));
}

export function withBound(book: Book, { stock, location, quantity }: Binding, context: Context): Book {
  const bound = levelIn(book, location).bound + quantity;
  return withReserved(withLevel(book, { location, bound }, context), stock, -quantity);
}

function dispatch(book: Book, { location, quantity }: MovementOf<"dispatch">, context: Context): Book {
  const { onHand, bound } = levelIn(book, location);
  const change = { location, onHand: onHand - quantity, bound: bound - quantity, entry: { type: "sell" } };
  return withEntriesDue(withLevel(book, change, context), 1);
}

function adjust(book: Book, { location, quantity, type, counterpart }: MovementOf<"adjust">, context: Context): Book {
  const onHand = levelIn(book, location).onHand + quantity;
  return withLevel(book, { location, held: true, onHand, entry: { type, counterpart } }, context);
}

export function countChanges(level: Level, { quantity, inStock = level.inStock }: MovementOf<"count">): boolean {
  return !level.held || level.onHand !== quantity || level.inStock !== inStock;
}

function count(book: Book, movement: MovementOf<"count">, context: Context): Book {
  const { location, quantity: onHand } = movement;
  const level = levelIn(book, location);
  if (!countChanges(level, movement)) return book;
  const entry = onHand === level.onHand ? undefined : { type: "count" };
  return withLevel(book, { location, held: true, onHand, inStock: movement.inStock ?? level.inStock, entry }, context);
}

function unlist(book: Book, { location }: MovementOf<"unlist">, context: Context): Book {
  const level = levelIn(book, location);
  if (!level.held) return book;
  const entry = level.onHand === 0 ? undefined : { type: "removal" };
  return withLevel(book, { location, held: false, onHand: 0, inStock: true, entry }, context);
}
