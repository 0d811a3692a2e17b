import type { StockId } from "#inventory/network/rules";
import type { Instant, Metadata, Quantity } from "#platform/values";
import type { Condition, ConditionMarks, SeenCondition } from "./condition.ts";

/** Who made a change, when, and why. Every entry that the change causes carries it. */
export interface Stamp {
  at: Instant;
  actor: string;
  commandId?: string;
  orderId?: string;
  inboundId?: string;
  stocktakeId?: string;
  note?: string;
  metadata?: Metadata;
}

interface Entry extends Stamp {
  sku: string;
  type: string;
  quantity: Quantity;
}

/** Some units of a lot, with the details that stay with them through a shipment, a return or a move. */
export interface LotTaken {
  key: string;
  batch?: string;
  expiresAt?: Instant;
  availableUntil?: Instant;
  receivedAt?: Instant;
  properties?: Record<string, string>;
  condition?: ConditionMarks["condition"];
  /** In a ledger entry, signed like the entry's. */
  quantity: Quantity;
}

/** Units in one condition on one shelf, which is named by its folded code. */
export interface PlacedUnits {
  shelf: string;
  condition: SeenCondition;
  quantity: Quantity;
}

/** Bound units that a location's own system booked at some time. */
export interface Acknowledged {
  quantity: Quantity;
  at: Instant;
  /**
   * Set once the order has recorded that a count covers them. Until then, compare `at` with the level's
   * `settledThrough`.
   */
  settled?: true;
}

export interface AdjustmentEntry extends Entry {
  kind: "adjustment";
  location: string;
  /** The level's on hand and revision after the entry. */
  onHand: Quantity;
  revision: number;
  /** The other side of a move. */
  counterpart?: string;
  /** The lots that changed, on a level that has any. A shipment lists all that left, also if a count had covered it. */
  lots?: LotTaken[];
  /** The condition that the command named. A count then speaks for no other. */
  condition?: Condition;
  /** On a count of some shelves only: their folded codes. */
  shelves?: string[];
  /** Read them through `placesOf`. */
  places?: PlacedUnits[];
  /** Someone corrected a lot's quantity. No goods moved, which matters to a count that is dated before this entry. */
  isEdit?: true;
  /** On a count: when its figure was true, and how many acknowledged units it settled. */
  asOf?: Instant;
  settled?: Quantity;
  /** On a shipment: those of its units that were waiting for a count. */
  acknowledged?: Acknowledged[];
}

/** Negative when units are reserved, positive when they are released or shipped. */
export interface ReservationEntry extends Entry {
  kind: "reservation";
  stock: StockId;
  orderId: string;
  /** The order's revision, and the entry's place among those of that revision. */
  revision: number;
  ordinal: number;
}

export type LedgerEntry = AdjustmentEntry | ReservationEntry;
