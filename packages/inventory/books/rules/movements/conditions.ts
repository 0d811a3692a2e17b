import { type Line, type Quantity, sum } from "#platform/values";
import { type Condition, inCondition, isAmong } from "../levels/condition.ts";
import { figuresOf } from "../levels/figures.ts";
import { asTaken, joined, lotsOf, taken } from "../levels/level-lots.ts";
import { canSell, detailsOf, type Lot } from "../levels/lot.ts";
import { type Book, type Context, levelIn, withLevel } from "./book.ts";
import type { MovementOf, Take } from "./movement.ts";
import { leaving, siteOf } from "./on-hand.ts";

/**
 * Units that a picker could not find stop selling until they are counted. It marks only free units and is never refused,
 * so post it once they are no longer bound to their fulfillment.
 */
export function goingMissing({ sku, location, quantity }: Line & Take): MovementOf<"changeCondition"> {
  return { kind: "changeCondition", sku, location, quantity, from: "sellable", to: "missing", ifFree: true };
}

/** The units keep their batch, dates and shelf. One entry takes them out of a condition, and one puts them in the next. */
export function changeCondition(book: Book, movement: MovementOf<"changeCondition">, context: Context): Book {
  const { location, from, to, batch, ifFree } = movement;
  const level = levelIn(book, location);
  const site = siteOf(location, context);
  const most = ifFree ? figuresOf(level, context.policy, site.now).free : Infinity;
  const only = ifFree ? (lot: Lot) => canSell(lot, site) : isAmong({ condition: from, batch });
  const wanted = Math.max(0, Math.min(movement.quantity, most));
  const how = ifFree ? "picking" : "unknown";
  const { lots, portions } = taken({ ...level, lots: lotsOf(level) }, wanted, how, site, only);
  const quantity: Quantity = sum(portions, (portion) => portion.quantity);
  if (quantity === 0) return book;

  const entryOf = (condition: Condition) => ({ type: "condition", condition });
  const out = { ...entryOf(from), lots: leaving(asTaken(portions)) };
  const half = withLevel(book, { location, onHand: level.onHand - quantity, lots, entry: out }, context);
  const changed = portions.map((portion) => ({ ...portion, lot: { ...portion.lot, ...inCondition(to) } }));
  const arrivals = changed.map(({ lot, quantity }) => ({ details: detailsOf(lot), quantity }));
  return withLevel(
    half,
    {
      location,
      onHand: level.onHand,
      lots: joined(levelIn(half, location), arrivals, site),
      entry: { ...entryOf(to), lots: asTaken(changed) },
    },
    context,
  );
}
