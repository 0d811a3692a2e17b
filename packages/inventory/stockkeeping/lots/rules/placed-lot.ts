import {
  type Condition,
  canSell,
  conditionOf,
  inPickingOrder,
  type Level,
  type Lot,
  lotsOf,
  type Site,
  sellsUntil,
  traitsOf,
} from "#inventory/books/rules";
import type { Traits } from "#inventory/network/rules";
import type { Quantity } from "#platform/values";
import { lotId } from "./lot-id.ts";

/** A lot, with what follows from its place. */
export interface PlacedLot extends Omit<Lot, "condition"> {
  condition: Condition;
  id: string;
  sku: string;
  location: string;
  effectiveTraits: Traits;
  canSell: boolean;
  /** It is past its expiry or its `availableUntil`. */
  hasExpired: boolean;
  /** How many of its units would be picked for the level's fulfillments, and how many those need in all. */
  bound: Quantity;
  levelBound: Quantity;
}

export function placed(lot: Lot, level: Level, site: Site): PlacedLot {
  const { sku, location, bound: levelBound } = level;
  let [ahead, bound] = [0, 0];
  for (const other of levelBound > 0 ? inPickingOrder(lotsOf(level)).filter((one) => canSell(one, site)) : []) {
    if (other.key === lot.key) bound = Math.max(0, Math.min(other.quantity, levelBound - ahead));
    ahead += Math.max(0, other.quantity);
  }
  const id = lotId({ sku, location, key: lot.key });
  return {
    ...lot,
    id,
    sku,
    location,
    condition: conditionOf(lot),
    effectiveTraits: traitsOf(lot, site),
    canSell: canSell(lot, site),
    hasExpired: site.now >= sellsUntil(lot),
    bound,
    levelBound,
  };
}
