import * as fc from "fast-check";
import { manySkus } from "../support/shop.ts";

export const SKUS = ["mug", "pot"];
export const LOCATIONS = ["w", "x", "y", "z"];
export const STOCKS = [2, 3, 4];
export const CHANNELS = [
  { channel: "regular", stock: 2, strategy: "REGULAR" },
  { channel: "iron", stock: 2, strategy: "IRON_RESERVE" },
  { channel: "restricted", stock: 3, strategy: "RESTRICT" },
];
export const SELLERS = [...STOCKS.map((stock) => ({ stock })), ...CHANNELS];
/** Enough lines to need several transactions. They sort first, so a refusal comes with much to undo. */
export const FILLERS = manySkus(100, "filler");

export const ONE = 10_000;
export const units = (quantity) => quantity / ONE;
export const scaled = (number) => Math.round(number * ONE);
export const wire = (lines) => lines.map((line) => ({ ...line, quantity: units(line.quantity) }));

export const sku = fc.constantFrom(...SKUS);
export const location = fc.constantFrom(...LOCATIONS);
export const links = fc.shuffledSubarray(LOCATIONS, { minLength: 1, maxLength: 3 });
export const hours = fc.integer({ min: 1, max: 4 });
/** Whole units, or tenths, which binary floating point gets wrong. */
export const quantity = (most) =>
  fc.oneof(
    fc.integer({ min: 1, max: most }).map(scaled),
    fc.integer({ min: 1, max: most * 10 }).map((tenths) => tenths * 1000),
  );
export const lines = fc.array(fc.record({ sku, quantity: quantity(3) }), { minLength: 1, maxLength: 2 });

export function sums(lines) {
  const bySku = new Map();
  for (const { sku, quantity } of lines) bySku.set(sku, (bySku.get(sku) ?? 0) + quantity);
  return bySku;
}
