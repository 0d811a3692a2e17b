import type { StockId } from "#inventory/network/rules";
import type { Instant, Quantity } from "#platform/values";

export interface Period {
  from?: Instant;
  until?: Instant;
}

/** Units at one location that are kept for one channel, as a position knows them. */
export interface Allotment extends Period {
  /** Never given out twice, so an old order cannot refill a new allocation that has the same id. */
  key: string;
  channel: string;
  /** One of the channel's stocks. The allocation has no effect while the channel does not sell from it. */
  stock: StockId;
  group: string;
  location: string;
  quantity: Quantity;
  active: boolean;
}

/** What orders have taken from an allocation. */
export interface Drawn {
  /** Ordered and not cancelled. */
  used: Quantity;
  /** Of those, the units that are in no fulfillment yet. They are kept for their orders. */
  pinned: Quantity;
}

export const NOTHING_DRAWN: Drawn = { used: 0, pinned: 0 };

/** An order's share of one allocation. */
export interface Draw {
  key: string;
  location: string;
  quantity: Quantity;
}

export function isInForce({ active, from = -Infinity, until = Infinity }: Allotment, now: Instant): boolean {
  return active && from <= now && now < until;
}
