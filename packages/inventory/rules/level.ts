import type { Instant, Quantity } from "#values";
import type { Lot } from "./lots/lot.ts";
import type { Overrides } from "./settings.ts";

/** The units that wait for a count, of acknowledgements after the previous batch and up to `until`. */
export interface Batch {
  until: Instant;
  quantity: Quantity;
}

/** A level's last count. */
export interface Counted {
  asOf: Instant;
  /** The same, but no later than its arrival, and likewise for the last count that fell by more than was acknowledged. */
  at: Instant;
  loweredAt?: Instant;
  /** The position's `entries` then. While they are the same, no order has been placed since. */
  entries?: number;
}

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
  /** Still on hand, but promised to a fulfillment. Units that a count has settled are neither. */
  bound: Quantity;
  /** The bound units that the next count will settle, oldest first. */
  acknowledged?: Batch[];
  /** Acknowledgements up to this time have been settled. */
  settledThrough?: Instant;
  counted?: Counted;
  /** What the location's provider calls it. */
  remoteId?: string;
  inStock: boolean;
  /** Absent unless someone has told its units apart. Read them through `lotsOf`. */
  lots?: Lot[];
  settings?: Overrides;
  updatedAt: Instant;
  /** Present when an earlier write had a later time: a large operation's steps all carry the time that it began. */
  latestAt?: Instant;
}

export function blankLevel(sku: string, location: string): Level {
  return { sku, location, revision: 0, held: false, onHand: 0, bound: 0, inStock: true, updatedAt: 0 };
}
