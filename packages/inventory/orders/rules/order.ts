import type { Acknowledged, Draw, Stamp, Take } from "#inventory/books/rules";
import type { StockId } from "#inventory/network/rules";
import { type Instant, type Line, type Metadata, type Quantity, sum } from "#platform/values";
import {
  type Delivery,
  type Fulfillment,
  type FulfillmentLine,
  hasLeft,
  isUnpacked,
  type Tracking,
} from "./fulfillment.ts";

export const MAX_LINES = 2000;

export interface Acknowledgement extends Acknowledged {
  location: string;
}

/** Where open units are. */
export interface Whereabouts {
  unrouted: Quantity;
  waiting: Take[];
}

export interface OrderLine extends Line {
  cancelled?: Quantity;
  /** Those of the cancelled units that a state released, and another may withhold again. */
  released?: Quantity;
  /** Units that left and were lost. They do not count as shipped, and as many were reserved again. */
  replaced?: Quantity;
  /** How many units were not on the shelf when they were ordered, and how many of those still wait, unrouted. */
  backordered?: Quantity;
  onBackorder?: Quantity;
  /** The unrouted units that are promised by the order's `shipBy`, and the date under which the books count them. */
  dated?: Quantity;
  bookedFor?: Instant;
  /** When the last of its dated or backordered units can ship. Absent if they are on the shelf, or if that is unknown. */
  expectedAt?: Instant;
  /** The dated units that no known goods cover. */
  unsupplied?: Quantity;
  /**
   * What it took from its channel's allocations. Under `IRON_RESERVE`, `generalFirst` units of general stock came
   * first.
   */
  draws?: Draw[];
  generalFirst?: Quantity;
  /** An ERP's acknowledgements of the units that wait in a fulfillment, oldest first. */
  acknowledged?: Acknowledgement[];
  /** The locations that could not find its units. Only a person who names one sends units there again. */
  rejectedBy?: string[];
  /** The unrouted units that have had no location since a rejection. */
  rejected?: Quantity;
  /** Those were to be picked up, so a person must say where they go. */
  awaitsDecision?: true;
  /** When units were last added to it, and how many of its units were there before any were. */
  raisedAt?: Instant;
  raisedFrom?: Quantity;
  /** The SKU was sold in fractions when the order was placed, so the line may be split into them. */
  decimal?: true;
  /** It reserved nothing when the order was placed, so it never touches the books. */
  unmanaged?: true;
  /** In any other line, the open units that were ordered while the SKU's stock was not managed. */
  unmanagedUnits?: Whereabouts;
}

/** One part of a kit line, and what became of the line's units of it. */
export interface KitShare extends Pick<OrderLine, "sku" | "cancelled" | "released" | "replaced"> {
  perKit: Quantity;
  shipped?: Quantity;
  returned?: Quantity;
}

/** Kits, with the recipe that they were sold with. */
export interface KitLine extends Line {
  /** Its place among the lines that the buyer ordered. */
  at: number;
  shipTogether?: true;
  parts: KitShare[];
}

export const CHANGE_TYPES = [
  "placed",
  "extended",
  "confirmed",
  "expired",
  "cancelled",
  "amended",
  "transitioned",
  "routed",
  "rejected",
  "rescheduled",
  "acknowledged",
  "settled",
  "fulfillment_updated",
  "shipped",
  "returned",
  "replaced",
] as const;
export type ChangeType = (typeof CHANGE_TYPES)[number];

export const HOLD_STATES = ["active", "confirmed", "cancelled", "expired"] as const;

/** An order that lapses unless it is confirmed in time. It leaves `active` once, and for good. */
export interface Hold {
  state: (typeof HOLD_STATES)[number];
  expiresAt: Instant;
}

/** What made one revision of an order. */
export interface OrderChange extends Omit<Stamp, "orderId"> {
  type: ChangeType;
  /** The units that the change gave up, or below zero reserved. The stream writes the ledger's entries from them. */
  entries?: Line[];
}

export const STATE_EFFECTS = ["withhold", "deduct", "release"] as const;
export type StateEffect = (typeof STATE_EFFECTS)[number];

export interface RoutingRecord {
  /** `manual` when routed by hand. */
  algorithm: string;
  provenMinimal?: boolean;
  notes?: string[];
}

export interface Order {
  id: string;
  /** 0 is the order as it was placed. */
  revision: number;
  stock: StockId;
  channel?: string;
  placedAt: Instant;
  hold?: Hold;
  /** Its units are promised by this time, and not from the shelf. */
  shipBy?: Instant;
  /** False when its goods are accounted for elsewhere. */
  reserve?: false;
  /** The caller stores more about each line, such as its price, so the quantities cannot be amended. */
  fixedLines?: true;
  /** The shop's own word for where it stands, and the effect of the last state that had one. */
  state?: string;
  effect?: StateEffect;
  /** One for each SKU that is no kit. Kits' parts are among them. */
  lines: OrderLine[];
  kits?: KitLine[];
  /** What each new fulfillment starts with. */
  delivery?: Delivery;
  /** The store where the buyer collects it. No algorithm routes it to another location. */
  pickupLocation?: string;
  /** What the first fulfillment starts with, whenever that is made. */
  tracking?: Tracking;
  /** How the order was last routed. Unless that was by hand, its waiting units are routed in the same way as they come. */
  routing?: RoutingRecord;
  fulfillments: Fulfillment[];
  /** How many fulfillment ids have been given out. */
  fulfillmentCount?: number;
  metadata?: Metadata;
  change: OrderChange;
}

/** The units of one order line that are in one fulfillment. */
export interface Part {
  fulfillment: Fulfillment;
  units: FulfillmentLine;
}

/** By SKU, which fulfillments spell as the order does. */
export function partsOf(order: Order): Map<string, Part[]> {
  const parts = order.fulfillments.flatMap((fulfillment) => fulfillment.lines.map((units) => ({ fulfillment, units })));
  return Map.groupBy(parts, ({ units }) => units.sku);
}

export interface LineState extends OrderLine {
  cancelled: Quantity;
  shipped: Quantity;
  returned: Quantity;
  /** Neither cancelled nor shipped. */
  open: Quantity;
  /** Open, and in no fulfillment yet. */
  unrouted: Quantity;
}

/** The units that a line has taken from the stock: those that are open, and all that have left, lost ones too. */
export function takenBy({ quantity, cancelled = 0, replaced = 0 }: OrderLine): Quantity {
  return quantity - cancelled + replaced;
}

export function stateOf(line: OrderLine, parts: readonly Part[] = []): LineState {
  const { quantity, cancelled = 0, replaced = 0 } = line;
  const shipped = sum(parts, ({ fulfillment, units }) => (hasLeft(fulfillment) ? units.quantity : 0)) - replaced;
  const returned = sum(parts, ({ units }) => units.returned ?? 0);
  const unrouted = takenBy(line) - sum(parts, ({ units }) => units.quantity);
  return { ...line, cancelled, shipped, returned, open: quantity - cancelled - shipped, unrouted };
}

export function lineStates(order: Order): LineState[] {
  const parts = partsOf(order);
  return order.lines.map((line) => stateOf(line, parts.get(line.sku)));
}

export function openLines(order: Order): LineState[] {
  return lineStates(order).filter(({ open }) => open > 0);
}

/** Whether the goods for a line's dated units will come too late or not at all, or its rejected units have no location. */
export function isAtRisk({ shipBy = Infinity }: Order, line: OrderLine): boolean {
  const { unsupplied, rejected, expectedAt = -Infinity } = line;
  return unsupplied !== undefined || rejected !== undefined || expectedAt > shipBy;
}

export const ORDER_STATUSES = ["held", "open", "shipped", "cancelled", "expired"] as const;
export type OrderStatus = (typeof ORDER_STATUSES)[number];

export function statusOf(order: Order): OrderStatus {
  if (order.hold?.state === "active") return "held";
  if (order.hold?.state === "expired") return "expired";
  const lines = lineStates(order);
  if (lines.some(({ open }) => open > 0)) return "open";
  return lines.some(({ shipped }) => shipped > 0) ? "shipped" : "cancelled";
}

export const SHIPPING_STATUSES = [
  "unpacked",
  "partially_packed",
  "packed",
  "partially_fulfilled",
  "fulfilled",
] as const;
export type ShippingStatus = (typeof SHIPPING_STATUSES)[number];

/** Units that are in no fulfillment yet count as unpacked. */
export function shippingStatusOf(order: Order): ShippingStatus {
  const { fulfillments } = order;
  const isAllRouted = lineStates(order).every(({ unrouted }) => unrouted === 0);
  if (fulfillments.some(hasLeft))
    return isAllRouted && fulfillments.every(hasLeft) ? "fulfilled" : "partially_fulfilled";
  if (fulfillments.every(isUnpacked)) return "unpacked";
  return isAllRouted && !fulfillments.some(isUnpacked) ? "packed" : "partially_packed";
}
