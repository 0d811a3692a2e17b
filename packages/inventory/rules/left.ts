import { MAX_QUANTITY, ONE, type Quantity, sameName } from "#values";
import { type Book, type Context, levelIn } from "./book.ts";
import { figuresOf } from "./figures.ts";
import type { Level } from "./level.ts";
import type { Movement } from "./movement.ts";
import type { StockId } from "./network.ts";
import type { Policy } from "./position.ts";
import { post } from "./posting.ts";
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
  const { claimed, reserved } = salability(book.position, stock, network).breakdown;
  const shared = levels.filter(({ location }) => network.stocksServedBy(location).length > 1);
  charge(shared, claimed);
  charge(levels, reserved);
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

export interface LeftChange {
  sku: string;
  location: string;
  /** `set` leaves exactly `quantity`. `add` changes on hand by it, but takes away no more than is left. */
  action: "set" | "add";
  quantity: Quantity;
}

/** The count that brings a change about. */
export function countFor(book: Book, change: LeftChange & { stock: StockId }, context: Context): Movement {
  const { stock, location, action, quantity } = change;
  const level = levelIn(book, location);
  const counting = (step: Quantity): Movement => ({
    kind: "count",
    sku: book.position.sku,
    location,
    quantity: level.onHand + step,
    inStock: level.inStock || action === "set" || quantity > 0,
  });
  const leftAfter = (step: Quantity): Quantity =>
    leftLevels(post(book, counting(step), context), stock, context.policy).find((one) =>
      sameName(one.location, location),
    )?.left ?? 0;

  const left = leftAfter(0);
  if (action === "add") return counting(Math.max(quantity, 0 - left));
  const gap = quantity - left;
  if (leftAfter(gap) === quantity) return counting(gap);
  // Orders that were short, and what plugins withhold, take their part of whatever is added.
  const unit = gap % ONE === 0 ? ONE : 1;
  let [tooFew, enough] = gap > 0 ? [0, Math.ceil(MAX_QUANTITY / unit)] : [-Math.ceil(level.onHand / unit), 0];
  while (enough - tooFew > 1) {
    const middle = Math.floor((tooFew + enough) / 2);
    if (leftAfter(middle * unit) >= quantity) enough = middle;
    else tooFew = middle;
  }
  return counting(enough * unit);
}
