import { MAX_QUANTITY, ONE, type Quantity, sameName } from "#values";
import { type Book, type Context, levelIn, withSlack } from "./book.ts";
import { figuresOf } from "./figures.ts";
import type { Level } from "./level.ts";
import type { MovementOf } from "./movement.ts";
import type { StockId } from "./network.ts";
import { count } from "./on-hand.ts";
import type { Policy } from "./position.ts";
import { salability } from "./salable.ts";

export interface LeftLevel extends Pick<Level, "location" | "updatedAt"> {
  left: Quantity;
}

/**
 * What is left after orders at each of a stock's enabled locations that holds the SKU, by priority. Orders that have
 * no location yet are charged to the first levels that can serve them.
 */
export function leftLevels(book: Book, stock: StockId, policy: Policy): LeftLevel[] {
  const { network } = policy;
  const levels = network
    .activeLocations(stock)
    .map(({ code }) => levelIn(book, code))
    .filter(({ held }) => held)
    .map((level) => ({
      location: level.location,
      updatedAt: level.updatedAt,
      left: level.inStock ? Math.max(0, figuresOf(level, policy, book.position.asOf).available) : 0,
    }));
  const { claimed } = salability(book.position, stock, network).breakdown;
  const shared = levels.filter(({ location }) => network.stocksServedBy(location).length > 1);
  charge(shared, claimed);
  charge(levels, book.position.reserved[stock] ?? 0);
  return levels;
}

function charge(levels: LeftLevel[], units: Quantity): void {
  let due = units;
  for (const level of levels) {
    const part = Math.min(due, level.left);
    level.left -= part;
    due -= part;
  }
}

/** With no slack, any order that comes between the read and the write has the change worked out again. */
export function leave(book: Book, change: MovementOf<"leave">, context: Context): Book {
  return withSlack(count(book, countFor(book, change, context), context), 0);
}

/** The count that brings a change about. */
function countFor(book: Book, change: MovementOf<"leave">, context: Context): MovementOf<"count"> {
  const { stock, location, action, quantity } = change;
  const level = levelIn(book, location);
  // Goods on a level that is marked out of stock were kept from sale on purpose, and adding to them does not undo that.
  const refills = quantity > 0 && level.onHand <= level.bound;
  const counting = (step: Quantity): MovementOf<"count"> => ({
    kind: "count",
    sku: book.position.sku,
    location,
    quantity: level.onHand + step,
    inStock: level.inStock || action === "set" || refills,
  });
  const leftAfter = (step: Quantity): Quantity =>
    leftLevels(count(book, counting(step), context), stock, context.policy).find((one) =>
      sameName(one.location, location),
    )?.left ?? 0;

  if (action === "add" && quantity >= 0) return counting(quantity);
  const left = leftAfter(0);
  const wanted = action === "set" ? quantity : Math.max(0, left + quantity);
  const gap = wanted - left;
  if (leftAfter(gap) === wanted) return counting(gap);

  // Orders that were short, lots that cannot sell and what plugins withhold all take their part of a change. So the
  // smallest one that reaches the figure is searched for, in whole units where those will do.
  const unit = Math.sign(gap) * (gap % ONE === 0 ? ONE : 1);
  let [tooFew, enough] = [0, Math.floor((gap > 0 ? MAX_QUANTITY : level.onHand) / Math.abs(unit))];
  while (enough - tooFew > 1) {
    const middle = Math.floor((tooFew + enough) / 2);
    if (Math.sign(gap) * (leftAfter(middle * unit) - wanted) >= 0) enough = middle;
    else tooFew = middle;
  }
  return counting(enough * unit);
}
