import * as z from "zod";
import type { Outcome } from "#platform/commands";
import { instant, metadata, quantity } from "#platform/values";
import { orderedLines } from "../rules/kit-lines.ts";
import {
  HOLD_STATES,
  isAtRisk,
  lineStates,
  ORDER_STATUSES,
  type Order,
  SHIPPING_STATUSES,
  STATE_EFFECTS,
  shippingStatusOf,
  statusOf,
} from "../rules/order.ts";
import { deliveryFields, fulfillmentView } from "./fulfillment-schemas.ts";

const headFields = {
  id: z.string(),
  status: z.enum(ORDER_STATUSES),
  shippingStatus: z.enum(SHIPPING_STATUSES),
  stock: z.int(),
  channel: z.string().optional(),
  placedAt: instant,
  shipBy: instant.optional(),
  atRisk: z
    .literal(true)
    .optional()
    .describe("Goods for its dated units will come after `shipBy` or not at all, or rejected units have no location"),
  updatedAt: instant,
  revision: z.int(),
};

export const orderSummaryView = z
  .object({ ...headFields, lineCount: z.int(), waitingAt: z.array(z.string()).describe("Where goods wait to leave") })
  .meta({ id: "OrderSummary" });

const lineView = z.object({
  sku: z.string(),
  quantity,
  open: quantity,
  unrouted: quantity.describe("Open, and in no fulfillment yet"),
  shipped: quantity,
  cancelled: quantity,
  released: quantity.optional().describe("Those of the cancelled units that a state may withhold again"),
  returned: quantity,
  replaced: quantity.optional().describe("Units that left and were lost. They are not among the shipped ones"),
  acknowledged: z
    .array(z.object({ location: z.string(), quantity, at: instant, settled: z.literal(true).optional() }))
    .optional()
    .describe("Open units that a location's own system has booked, and whether a count has settled them"),
  backordered: quantity.optional().describe("How many were not on the shelf when the order was placed"),
  onBackorder: quantity.optional().describe("Open units that still wait for goods, with no claim on any"),
  dated: quantity
    .optional()
    .describe("Unrouted units that are promised by `shipBy`. Open units of neither kind are firm"),
  expectedAt: instant
    .optional()
    .describe("When the last of those can ship, if they wait for deliveries that cover them"),
  unsupplied: quantity.optional().describe("Dated units that no known goods cover"),
  rejectedBy: z.array(z.string()).optional().describe("The locations that could not find its units"),
  rejected: quantity.optional().describe("Unrouted units that have had no location since"),
  awaitsDecision: z.literal(true).optional().describe("Those were to be picked up, so only a person moves them"),
  unmanaged: z.literal(true).optional(),
});

const orderedLineView = lineView.extend({
  shipTogether: z.literal(true).optional(),
  parts: z
    .array(
      lineView
        .pick({ sku: true, quantity: true, open: true, shipped: true, cancelled: true, returned: true, replaced: true })
        .extend({ perKit: quantity }),
    )
    .optional()
    .describe(
      "Of a kit, as it was sold. It is shipped, cancelled or returned once all of it is, and open while any is",
    ),
});

export const listedOrderView = orderSummaryView.extend({
  open: quantity.optional().describe("In a list by SKU: the order's open units of it"),
});

export const orderView = z
  .object({
    ...headFields,
    state: z.string().optional().describe("The shop's own word for where it stands"),
    effect: z.enum(STATE_EFFECTS).optional().describe("Of the last state that had one"),
    hold: z.object({ state: z.enum(HOLD_STATES), expiresAt: instant }).optional(),
    lines: z.array(orderedLineView).describe("As the buyer ordered them: kits, and loose units"),
    goods: z
      .array(lineView)
      .optional()
      .describe("In an order with kits: each real SKU, parts and loose units together"),
    ...deliveryFields,
    pickupLocation: z.string().optional().describe("The store where the buyer collects it"),
    routing: z
      .object({ algorithm: z.string(), provenMinimal: z.boolean().optional(), notes: z.array(z.string()).optional() })
      .optional()
      .describe("How it was last routed"),
    fulfillments: z.array(fulfillmentView),
    metadata: metadata.optional(),
  })
  .meta({ id: "Order" });

export type OrderView = z.output<typeof orderView>;

export function viewOf(order: Order): OrderView {
  return {
    ...order,
    ...order.delivery,
    status: statusOf(order),
    shippingStatus: shippingStatusOf(order),
    updatedAt: order.change.at,
    atRisk: order.lines.some((line) => isAtRisk(order, line)) || undefined,
    lines: orderedLines(order),
    goods: order.kits && lineStates(order),
  };
}

export function viewOfOutcome({ result, repeated }: Outcome<Order>): Outcome<OrderView> {
  return { result: viewOf(result), repeated };
}
