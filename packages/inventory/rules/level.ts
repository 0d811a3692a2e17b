import type { Instant, Quantity } from "#values";
import type { Lot } from "./lots/lot.ts";
import type { Overrides } from "./settings.ts";

/** One SKU at one location. */
export interface Level {
  sku: string;
  location: string;
  /** Counts the level's changes. 0 is a level that has never been stored. */
  revision: number;
  /** False once removed, and for a level that exists only to carry settings. */
  held: boolean;
  heldSince?: Instant;
  onHand: Quantity;
  /** Still on hand, but promised to a fulfillment. */
  bound: Quantity;
  inStock: boolean;
  /** Absent unless someone has told its units apart. Read them through `lotsOf`. */
  lots?: Lot[];
  settings?: Overrides;
  updatedAt: Instant;
}

export function blankLevel(sku: string, location: string): Level {
  return { sku, location, revision: 0, held: false, onHand: 0, bound: 0, inStock: true, updatedAt: 0 };
}
