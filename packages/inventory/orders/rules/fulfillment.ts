import type { LotTaken } from "#inventory/books/rules";
import type { Address, Instant, Metadata, Quantity } from "#platform/values";

export const FULFILLMENT_STATUSES = [
  "unpacked",
  "packed",
  "ready_for_pickup",
  "dispatched",
  "marked_as_fulfilled",
  "delivered",
] as const;
export type FulfillmentStatus = (typeof FULFILLMENT_STATUSES)[number];

/** `none` is for what is not carried anywhere, such as a download. */
export const SHIPPING_TYPES = ["ship", "pickup", "none"] as const;

/** To whom, where and how goods go. */
export interface Delivery {
  recipient?: { name: string; phone?: string; email?: string };
  destination?: Address;
  shipping?: { type?: (typeof SHIPPING_TYPES)[number]; carrier?: string; option?: string };
}

export interface Tracking {
  code: string;
  url?: string;
}

export interface TrackingEvent {
  id: string;
  /** The carrier's word for it. `delivered` also ends the fulfillment. */
  status: string;
  description?: string;
  address?: string;
  latitude?: number;
  longitude?: number;
  happenedAt: Instant;
  estimatedDeliveryAt?: Instant;
  metadata?: Metadata;
  createdAt: Instant;
  updatedAt: Instant;
}

export interface FulfillmentLine {
  sku: string;
  quantity: Quantity;
  returned?: Quantity;
  /** The units that a return named by their batch. */
  returnedBatches?: { batch: string; quantity: Quantity }[];
  /** Those that were lost on the way, and reserved again. */
  replaced?: Quantity;
  /** The lots that left, in picking order, if the level had any. */
  lots?: LotTaken[];
}

/** Ids count up from here, in each order. */
export const FIRST_FULFILLMENT = "1";

/** The part of an order that is bound to one location. */
export interface Fulfillment extends Delivery {
  /** Unique within the order, and never given out again. */
  id: string;
  location: string;
  status: FulfillmentStatus;
  lines: FulfillmentLine[];
  history: { status: FulfillmentStatus; at: Instant }[];
  /** When its goods left the books. Set once. */
  leftAt?: Instant;
  tracking?: Tracking;
  events?: TrackingEvent[];
  /** How many event ids have been given out. */
  eventCount?: number;
  metadata?: Metadata;
}

export function hasLeft({ leftAt }: Fulfillment): boolean {
  return leftAt !== undefined;
}

/** Of a parcel's units, those that were neither lost nor sent back. */
export function withBuyer({ quantity, returned = 0, replaced = 0 }: FulfillmentLine): Quantity {
  return quantity - returned - replaced;
}

export function isPickup({ shipping }: Delivery): boolean {
  return shipping?.type === "pickup";
}

export function isUnpacked({ status }: Fulfillment): boolean {
  return status === "unpacked";
}

const SENT: readonly FulfillmentStatus[] = ["dispatched", "marked_as_fulfilled"];

const STEPS: Record<FulfillmentStatus, readonly FulfillmentStatus[]> = {
  unpacked: ["packed", "ready_for_pickup", ...SENT],
  packed: ["unpacked", "ready_for_pickup", ...SENT],
  ready_for_pickup: ["marked_as_fulfilled", "delivered"],
  // A parcel may travel to a pickup point.
  dispatched: ["ready_for_pickup", "delivered"],
  marked_as_fulfilled: ["delivered"],
  delivered: [],
};

export function nextStatuses(fulfillment: Fulfillment): FulfillmentStatus[] {
  const type = fulfillment.shipping?.type ?? "ship";
  const steps = STEPS[fulfillment.status].filter((status) => status !== "ready_for_pickup" || type === "pickup");
  return type === "none" && !hasLeft(fulfillment) ? [...new Set([...steps, "delivered" as const])] : steps;
}

export function takesGoodsOut(status: FulfillmentStatus): boolean {
  return SENT.includes(status) || status === "delivered";
}
