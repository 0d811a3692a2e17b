import { MAX_QUANTITY, type ProblemCode, type Quantity, toUnits } from "#values";
import { type Book, type Context, levelIn } from "./book.ts";
import { Allowance, claimsAgainst } from "./claims.ts";
import { type Level, unbound } from "./level.ts";
import type { Binding, Movement, MovementOf } from "./movement.ts";
import { shareOf } from "./position.ts";
import { withBound } from "./posting.ts";
import { salability } from "./salable.ts";

// Fifteen digits: the most that a JSON number is sure to carry exactly.
const MAX_VOLUME: Quantity = 999_999_999_999_999;

export interface Refusal {
  code: ProblemCode;
  message: string;
  /** In their wire form. */
  facts?: Record<string, unknown>;
}

/** Why a movement may not be posted to a book, if it may not. */
export function refusalOf(book: Book, movement: Movement, context: Context): Refusal | undefined {
  switch (movement.kind) {
    case "reserve":
      return reserveRefusal(book, movement, context);
    case "bind":
      return bindRefusal(book, movement, context);
    case "dispatch":
      return shortOnHand(levelIn(book, movement.location), movement.quantity);
    case "adjust": {
      const level = levelIn(book, movement.location);
      return shortOnHand(level, -movement.quantity) ?? pastLimit(book, level, level.onHand + movement.quantity);
    }
    case "count":
      return pastLimit(book, levelIn(book, movement.location), movement.quantity);
    default:
      return undefined;
  }
}

function short(message: string, facts: Record<string, unknown>): Refusal {
  return { code: "insufficient_stock", message, facts };
}

function reserveRefusal(book: Book, { stock, quantity }: MovementOf<"reserve">, context: Context): Refusal | undefined {
  const { sku, held, orderable } = salability(book.position, stock, context.policy.network);
  if (quantity <= orderable) return undefined;
  const [requested, salable] = [toUnits(quantity), toUnits(orderable)];
  const message = held ? `${sku}: ${requested} ordered, ${salable} salable` : `Stock ${stock} does not hold ${sku}`;
  return short(message, { requested, salable });
}

function bindRefusal(book: Book, binding: Binding, context: Context): Refusal | undefined {
  const { stock, location, quantity, freed = [] } = binding;
  const level = levelIn(book, location);
  const facts = { location, requested: toUnits(quantity) };
  if (quantity > unbound(level)) {
    return short(`${level.sku}: ${facts.requested} wanted, ${toUnits(unbound(level))} free at ${location}`, facts);
  }
  const { policy } = context;
  const { position } = freed.reduce(
    (freeing, take) => withBound(freeing, { stock, location: take.location, quantity: -take.quantity }, context),
    book,
  );
  const { stocks, supply } = shareOf(level, position, policy);
  const drawn = Math.min(quantity, supply);
  const allowance = new Allowance(claimsAgainst(position, stock, policy.network), position.pools);
  if (allowance.take(stocks, drawn) === drawn) return undefined;
  return short(`${level.sku}: open orders of another stock need these units at ${location}`, facts);
}

function shortOnHand({ sku, location, onHand }: Level, leaving: Quantity): Refusal | undefined {
  if (leaving <= 0 || leaving <= onHand) return undefined;
  const facts = { location, requested: toUnits(leaving), onHand: toUnits(onHand) };
  return short(`${sku}: ${facts.requested} to leave, ${facts.onHand} on hand at ${location}`, facts);
}

function pastLimit({ position }: Book, level: Level, onHand: Quantity): Refusal | undefined {
  if (Math.abs(onHand) > MAX_QUANTITY) {
    return { code: "invalid", message: `On hand at one location must stay within ±${toUnits(MAX_QUANTITY)}` };
  }
  const growth = Math.abs(onHand) - Math.abs(level.onHand);
  if (growth <= 0 || position.volume + growth <= MAX_VOLUME) return undefined;
  return { code: "invalid", message: `On hand at all locations must stay within ${toUnits(MAX_VOLUME)}` };
}
