import type { Instant, Quantity } from "#values";

export const FULFILLMENT_STATUSES = ["unpacked", "dispatched"] as const;
export type FulfillmentStatus = (typeof FULFILLMENT_STATUSES)[number];

export interface FulfillmentLine {
  sku: string;
  quantity: Quantity;
  returned?: Quantity;
}

/** The part of an order that is bound to one location. */
export interface Fulfillment {
  /** Unique within the order, and never given out again. */
  id: string;
  location: string;
  status: FulfillmentStatus;
  lines: FulfillmentLine[];
  history: { status: FulfillmentStatus; at: Instant }[];
}

/** Whether its goods are off the books. */
export function hasLeft({ status }: Fulfillment): boolean {
  return status === "dispatched";
}
