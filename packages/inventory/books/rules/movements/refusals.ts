import { MAX_QUANTITY, type ProblemCode, type Quantity, sum, toUnits } from "#platform/values";
import { coveredUnits } from "../levels/acknowledged.ts";
import { figuresOf } from "../levels/figures.ts";
import { incomingTo, type Level } from "../levels/level.ts";
import { areTooMany, MAX_LOT_BYTES, MAX_LOTS, unitsAmong } from "../levels/level-lots.ts";
import { detailsOf, isPlain, type Lot, traitsOf } from "../levels/lot.ts";
import { salabilityBy } from "../position/salable.ts";
import { type Book, type Context, levelIn, withSlack, withTallies } from "./book.ts";
import { setAsideFor } from "./inbound.ts";
import type { Movement, MovementOf, Take } from "./movement.ts";
import { siteOf } from "./on-hand.ts";
import { post, slackAfter } from "./posting.ts";
import { brokenPromise, slackOfWithdrawal } from "./promises.ts";
import { ownsCounts } from "./stocktake.ts";

// Fifteen digits: the most that a JSON number is sure to carry exactly.
const MAX_VOLUME: Quantity = 999_999_999_999_999;

// A level and a position are one item each, and every order of the SKU pays for the position's size.
const MAX_INBOUNDS_OF_LEVEL = 200;
const MAX_DELIVERY_DATES = 200;

export interface Refusal {
  code: ProblemCode;
  message: string;
  /** In their wire form. */
  facts?: Record<string, unknown>;
  /** How many units are missing, if known. Other orders would have to release at least this many for it to succeed. */
  lacking?: Quantity;
}

/** Why a movement may not be posted to a book, if it may not. */
export function refusalOf(book: Book, movement: Movement, context: Context): Refusal | undefined {
  if (book.position.kit && movement.kind !== "unlist" && (movement.kind === "reserve" || "location" in movement)) {
    return { code: "invalid", message: holdsNoStock(book.position.sku) };
  }
  const beyondLimits = (location: string): Refusal | undefined =>
    pastLimit(book, post(book, movement, context), location, movement);
  switch (movement.kind) {
    case "reserve":
      return reserveRefusal(book, movement, context);
    case "bind":
      return movement.certain || movement.overdraws ? undefined : bindRefusal(book, movement, context);
    case "dispatch":
      return dispatchRefusal(book, movement, context);
    case "adjust":
      return (
        shortOf(book, { ...movement, quantity: -movement.quantity }, movement.takes, context) ??
        beyondLimits(movement.location)
      );
    case "expect":
      return tooManyDeliveries(book, post(book, movement, context), movement.location);
    case "setAside":
      return bindRefusal(book, { ...movement, quantity: movement.quantity - setAsideFor(book, movement) }, context);
    case "unlist":
      return unlistRefusal(levelIn(book, movement.location));
    case "move":
      return shortOf(book, movement, movement.takes, context) ?? beyondLimits(movement.to);
    case "changeCondition":
      return movement.ifFree
        ? undefined
        : shortOf(book, movement, { condition: movement.from, batch: movement.batch }, context);
    case "variance":
    case "count":
      return beyondLimits(movement.location);
    case "setLot":
      return defectRefusal(book, movement, context) ?? beyondLimits(movement.location);
    default:
      return undefined;
  }
}

export function holdsNoStock(kit: string): string {
  return `${kit} is a kit, so it holds no stock of its own`;
}

function short(message: string, facts: Record<string, unknown>): Refusal {
  return { code: "insufficient_stock", message, facts };
}

function reserveRefusal(book: Book, movement: MovementOf<"reserve">, context: Context): Refusal | undefined {
  if (slackAfter(book, movement, context) >= 0) return undefined;
  const { stock, channel, quantity, dated } = movement;
  const { sku, held, orderable } = salabilityBy(
    book.position,
    { stock, channel, by: dated?.by },
    context.policy.network,
  );
  const [requested, salable] = [toUnits(quantity), toUnits(orderable)];
  const message = held
    ? `${sku}: ${requested} ordered, ${salable} salable${dated ? " by that date" : ""}`
    : `Stock ${stock} does not hold ${sku}`;
  return { ...short(message, { requested, salable }), lacking: quantity - orderable };
}

/** Compares with free units, which include safety stock: someone who picks the location by hand may use that. */
function bindRefusal(book: Book, { location, quantity }: Take, { policy }: Context): Refusal | undefined {
  const level = levelIn(book, location);
  const free = Math.max(0, figuresOf(level, policy, book.position.asOf).free);
  if (quantity <= free) return undefined;
  const facts = { location, requested: toUnits(quantity) };
  return short(`${level.sku}: ${facts.requested} wanted, ${toUnits(free)} free at ${location}`, facts);
}

/**
 * Judges all that a command has taken from a SKU, once it has posted everything: units that it lets go of or moves
 * elsewhere may make up for those that it takes. Gives the book with the slack that the verdict depends on.
 */
export function checkWithdrawal(book: Book, { policy }: Context): { book: Book; refusal?: Refusal } {
  if (!book.withdrawal) return { book };
  const { before, locations, leftOut } = book.withdrawal;
  const compared = (one: Book): Book =>
    leftOut ? withTallies(one, leftOut.stock, { reserved: -leftOut.quantity }) : one;
  const broken = brokenPromise({ ...book.withdrawal, before: compared(before) }, compared(book), policy);
  if (!broken) return { book: withSlack(book, slackOfWithdrawal(book.withdrawal, book, policy.network)) };
  const hasTransfers = locations.some((location) => levelIn(book, location).outgoing);
  const who =
    broken === "allocation" ? "a channel's allocations" : hasTransfers ? "transfers or open orders" : "open orders";
  const message = `${book.position.sku}: ${who} need these units at ${[...new Set(locations)].join(", ")}`;
  return { book, refusal: short(message, { location: locations[0] }) };
}

function dispatchRefusal(book: Book, movement: MovementOf<"dispatch">, { policy }: Context): Refusal | undefined {
  if (ownsCounts(policy.network, movement.location)) return undefined;
  const level = levelIn(book, movement.location);
  const { blocked } = figuresOf(level, policy, book.position.asOf);
  const leaving = movement.quantity - coveredUnits(level, movement.acknowledged);
  return shortOnHand({ ...level, onHand: level.onHand - blocked }, leaving);
}

/** Refuses to take more than the level has of the units that are meant. */
function shortOf(
  book: Book,
  { location, quantity }: Take,
  takes: MovementOf<"adjust">["takes"],
  { policy }: Context,
): Refusal | undefined {
  const level = levelIn(book, location);
  if (!takes) return shortOnHand(level, quantity);
  if (takes === "picking")
    return shortOnHand(
      { ...level, onHand: level.onHand - figuresOf(level, policy, book.position.asOf).blocked },
      quantity,
    );
  const which = [takes.condition && `in the condition ${takes.condition}`, takes.batch && `of batch ${takes.batch}`];
  return shortOnHand({ ...level, onHand: unitsAmong(level, takes) }, quantity, which.filter(Boolean).join(" and "));
}

function unlistRefusal({ sku, location, expected: [first] = [] }: Level): Refusal | undefined {
  const message = `Inbound "${first?.inbound}" is still to bring ${sku} to ${location}`;
  return first && { code: "in_use", message, facts: { location } };
}

function tooManyDeliveries(before: Book, after: Book, location: string): Refusal | undefined {
  const beyond = (message: string): Refusal => ({ code: "invalid", message });
  const level = levelIn(after, location);
  const dates = ({ position }: Book): number => sum(position.pools, ({ due = [] }) => due.length);
  if ((level.expected?.length ?? 0) > MAX_INBOUNDS_OF_LEVEL) {
    return beyond(`A SKU can be on up to ${MAX_INBOUNDS_OF_LEVEL} open inbounds to one location`);
  }
  if (dates(after) > Math.max(MAX_DELIVERY_DATES, dates(before))) {
    return beyond(
      `A SKU can be due on up to ${MAX_DELIVERY_DATES} dates. A date counts once for each set of stocks that its goods serve`,
    );
  }
  return incomingTo(level) > MAX_QUANTITY
    ? beyond(`Up to ${toUnits(MAX_QUANTITY)} can be on their way to one location`)
    : undefined;
}

function shortOnHand({ sku, location, onHand }: Level, leaving: Quantity, which = "that can"): Refusal | undefined {
  if (leaving <= 0 || leaving <= onHand) return undefined;
  const facts = { location, requested: toUnits(leaving), onHand: toUnits(onHand) };
  return short(`${sku}: ${facts.requested} to leave, ${facts.onHand} at ${location} ${which}`, facts);
}

function defectRefusal(
  book: Book,
  { lot, key, location, type }: MovementOf<"setLot">,
  context: Context,
): Refusal | undefined {
  const wasDefective = levelIn(book, location).lots?.some((old) => old.key === key && old.defective);
  // Units that move to another shelf may become a new lot, but were marked before.
  if (!lot?.defective || wasDefective || type === "shelving") return undefined;
  const { PICKABLE, ACCESSIBLE } = traitsOf(lot, siteOf(location, context));
  if (!PICKABLE && !ACCESSIBLE) return undefined;
  return { code: "invalid", message: "A lot can be marked defective only once it is neither pickable nor accessible" };
}

function pastLimit(before: Book, after: Book, location: string, { kind }: Movement): Refusal | undefined {
  const { onHand, lots = [] } = levelIn(after, location);
  const { volume } = after.position;
  const beyond = (message: string): Refusal => ({ code: "invalid", message });
  if (Math.abs(onHand) > MAX_QUANTITY)
    return beyond(`On hand at one location must stay within ±${toUnits(MAX_QUANTITY)}`);
  if (volume > MAX_VOLUME && volume > before.position.volume) {
    return beyond(`On hand at all locations must stay within ${toUnits(MAX_VOLUME)}`);
  }
  // Returned or counted goods are already there and must be booked. So only editing or moving lots can hit the lot
  // limit.
  if (kind !== "setLot" && kind !== "move") return undefined;
  const old = levelIn(before, location).lots ?? [];
  const sizeOf = (all: readonly Lot[]): number => Buffer.byteLength(JSON.stringify(all.map(detailsOf)));
  const marked = (all: readonly Lot[]): Lot[] => (kind === "move" ? all.filter((lot) => !isPlain(lot)) : [...all]);
  return areTooMany(lots) && sizeOf(marked(lots)) > sizeOf(marked(old))
    ? beyond(`A level holds up to ${MAX_LOTS} lots, of ${MAX_LOT_BYTES} bytes in all`)
    : undefined;
}
