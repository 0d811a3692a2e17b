import { ONE, type Quantity, toUnits } from "#values";
import type { StockSettings } from "./settings.ts";

export type QuantityRules = Pick<StockSettings, "minSaleQty" | "maxSaleQty" | "qtyIncrement" | "decimalQty">;

export interface Breach {
  rule: keyof QuantityRules;
  message: string;
}

/** The first rule that an ordered quantity breaks. */
export function breachOf(quantity: Quantity, rules: QuantityRules): Breach | undefined {
  const { minSaleQty, maxSaleQty, qtyIncrement, decimalQty } = rules;
  if (quantity < minSaleQty) return { rule: "minSaleQty", message: `Must be at least ${toUnits(minSaleQty)}` };
  if (maxSaleQty > 0 && quantity > maxSaleQty) {
    return { rule: "maxSaleQty", message: `Must be at most ${toUnits(maxSaleQty)}` };
  }
  if (qtyIncrement > 0 && quantity % qtyIncrement !== 0) {
    return { rule: "qtyIncrement", message: `Must be a multiple of ${toUnits(qtyIncrement)}` };
  }
  if (!decimalQty && quantity % ONE !== 0) return { rule: "decimalQty", message: "Must be a whole number" };
  return undefined;
}

/** How the rules contradict each other, if they do. */
export function contradictionIn(rules: QuantityRules): string | undefined {
  const { minSaleQty, maxSaleQty, qtyIncrement, decimalQty } = rules;
  const [min, max, increment] = [minSaleQty, maxSaleQty, qtyIncrement].map(toUnits);
  if (!decimalQty && qtyIncrement % ONE !== 0) return `qtyIncrement ${increment} needs decimalQty to be true`;
  if (maxSaleQty === 0) return undefined;
  if (minSaleQty > maxSaleQty) return `minSaleQty ${min} is above maxSaleQty ${max}`;
  const step = qtyIncrement || (decimalQty ? 1 : ONE);
  const largest = maxSaleQty - (maxSaleQty % step);
  if (largest > 0 && largest >= minSaleQty) return undefined;
  const wanted = qtyIncrement ? `multiple of qtyIncrement ${increment}` : "whole number";
  return `No ${wanted} lies between minSaleQty ${min} and maxSaleQty ${max}`;
}
