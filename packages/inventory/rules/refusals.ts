import { MAX_QUANTITY, type ProblemCode, type Quantity, toUnits } from "#values";
import { divide, setAsideAt, unpinned } from "./allocations/set-aside.ts";
import { type Book, type Context, levelIn } from "./book.ts";
import { Allowance, claimsAgainst } from "./claims.ts";
import { figuresOf } from "./figures.ts";
import type { Level } from "./level.ts";
import { traitsOf } from "./lots/lot.ts";
import type { Binding, Movement, MovementOf } from "./movement.ts";
import { siteOf } from "./on-hand.ts";
import { shareOf } from "./position.ts";
import { post, roomForSettled, slackAfter, withFreed } from "./posting.ts";
import { salability } from "./salable.ts";
import { deductionOf, ownsCounts } from "./sync/stocktake.ts";

// Fifteen digits: the most that a JSON number is sure to carry exactly.
const MAX_VOLUME: Quantity = 999_999_999_999_999;
// A level is one item, lots and all.
const MAX_LOTS = 500;
const MAX_LOT_BYTES = 200 * 1024;

export interface Refusal {
  code: ProblemCode;
  message: string;
  /** In their wire form. */
  facts?: Record<string, unknown>;
}

/** Why a movement may not be posted to a book, if it may not. */
export function refusalOf(book: Book, movement: Movement, context: Context): Refusal | undefined {
  const beyondLimits = (location: string): Refusal | undefined =>
    pastLimit(book, post(book, movement, context), location);
  switch (movement.kind) {
    case "reserve":
      return reserveRefusal(book, movement, context);
    case "bind":
      return movement.certain ? undefined : bindRefusal(book, movement, context);
    case "dispatch":
      return dispatchRefusal(book, movement, context);
    case "adjust":
      return shortOnHand(levelIn(book, movement.location), -movement.quantity) ?? beyondLimits(movement.location);
    case "move":
      return shortOnHand(levelIn(book, movement.location), movement.quantity) ?? beyondLimits(movement.to);
    case "count":
    case "leave":
      return beyondLimits(movement.location);
    case "setLot":
      return defectRefusal(book, movement, context) ?? beyondLimits(movement.location);
    default:
      return undefined;
  }
}

function short(message: string, facts: Record<string, unknown>): Refusal {
  return { code: "insufficient_stock", message, facts };
}

function reserveRefusal(book: Book, movement: MovementOf<"reserve">, context: Context): Refusal | undefined {
  if (slackAfter(book, movement, context) >= 0) return undefined;
  const { stock, channel, quantity } = movement;
  const { sku, held, orderable } = salability(book.position, stock, context.policy.network, channel);
  const [requested, salable] = [toUnits(quantity), toUnits(orderable)];
  const message = held ? `${sku}: ${requested} ordered, ${salable} salable` : `Stock ${stock} does not hold ${sku}`;
  return short(message, { requested, salable });
}

function bindRefusal(book: Book, binding: Binding, context: Context): Refusal | undefined {
  const { stock, location, quantity, pins = [] } = binding;
  const { policy } = context;
  const { position } = withFreed(book, binding, context);
  const { general, shares } = unpinned(divide(position, policy.network), { stock, pins }, policy.network);
  const allocated = setAsideAt(shares, location);
  const level = levelIn(book, location);
  const { stocks, supply } = shareOf(level, position, policy);
  // By hand, a shipment may go into safety stock. Where units are allocated, that would come out of theirs.
  const reach = Math.min(figuresOf(level, policy, position.asOf).free, allocated > 0 ? supply : Infinity);
  const free = Math.max(0, reach - allocated);
  const facts = { location, requested: toUnits(quantity) };
  if (quantity > free)
    return short(`${level.sku}: ${facts.requested} wanted, ${toUnits(free)} free at ${location}`, facts);

  if (roomForSettled(book, binding, context) < 0)
    return short(`${level.sku}: other open orders need these units at ${location}`, facts);

  const drawn = Math.min(quantity, supply - allocated);
  const allowance = new Allowance(claimsAgainst(general, stock, policy.network), general.pools);
  if (allowance.take(stocks, drawn) === drawn) return undefined;
  return short(`${level.sku}: open orders of another stock need these units at ${location}`, facts);
}

function dispatchRefusal(book: Book, movement: MovementOf<"dispatch">, { policy }: Context): Refusal | undefined {
  if (ownsCounts(policy.network, movement.location)) return undefined;
  const level = levelIn(book, movement.location);
  const { blocked } = figuresOf(level, policy, book.position.asOf);
  const leaving = deductionOf(level, movement, policy.network);
  return shortOnHand({ ...level, onHand: level.onHand - blocked }, leaving);
}

function shortOnHand({ sku, location, onHand }: Level, leaving: Quantity): Refusal | undefined {
  if (leaving <= 0 || leaving <= onHand) return undefined;
  const facts = { location, requested: toUnits(leaving), onHand: toUnits(onHand) };
  return short(`${sku}: ${facts.requested} to leave, ${facts.onHand} at ${location} that can`, facts);
}

function defectRefusal(
  book: Book,
  { lot, key, location }: MovementOf<"setLot">,
  context: Context,
): Refusal | undefined {
  const wasDefective = levelIn(book, location).lots?.some((old) => old.key === key && old.defective);
  if (!lot?.defective || wasDefective) return undefined;
  const { PICKABLE, ACCESSIBLE } = traitsOf(lot, siteOf(book, location, context));
  if (!PICKABLE && !ACCESSIBLE) return undefined;
  return { code: "invalid", message: "A lot can be marked defective only once it is neither pickable nor accessible" };
}

function pastLimit(before: Book, after: Book, location: string): Refusal | undefined {
  const { onHand, lots = [] } = levelIn(after, location);
  const { volume } = after.position;
  const beyond = (message: string): Refusal => ({ code: "invalid", message });
  if (Math.abs(onHand) > MAX_QUANTITY)
    return beyond(`On hand at one location must stay within ±${toUnits(MAX_QUANTITY)}`);
  if (volume > MAX_VOLUME && volume > before.position.volume) {
    return beyond(`On hand at all locations must stay within ${toUnits(MAX_VOLUME)}`);
  }
  const isTooMuch = lots.length > MAX_LOTS || Buffer.byteLength(JSON.stringify(lots)) > MAX_LOT_BYTES;
  const hasShrunk = lots.length < (levelIn(before, location).lots?.length ?? 0);
  return isTooMuch && !hasShrunk
    ? beyond(`A level holds up to ${MAX_LOTS} lots, of ${MAX_LOT_BYTES} bytes in all`)
    : undefined;
}
