import * as z from "zod";
import type { Outcome } from "#commands";
import { instant, metadata, quantity } from "#values";
import { FULFILLMENT_STATUSES, type Fulfillment } from "../rules/orders/fulfillment.ts";
import { HOLD_STATES, lineStates, ORDER_STATUSES, type Order, statusOf } from "../rules/orders/order.ts";

export const fulfillmentView = z
  .object({
    id: z.string(),
    location: z.string(),
    status: z.enum(FULFILLMENT_STATUSES),
    lines: z.array(z.object({ sku: z.string(), quantity, returned: quantity.optional() })),
    history: z.array(z.object({ status: z.enum(FULFILLMENT_STATUSES), at: instant })),
  })
  .meta({ id: "Fulfillment" }) satisfies z.ZodType<Fulfillment>;

const headFields = {
  id: z.string(),
  status: z.enum(ORDER_STATUSES),
  stock: z.int(),
  channel: z.string().optional(),
  placedAt: instant,
  updatedAt: instant,
  revision: z.int(),
};

export const orderSummaryView = z.object({ ...headFields, lineCount: z.int() }).meta({ id: "OrderSummary" });

export const orderView = z
  .object({
    ...headFields,
    hold: z.object({ state: z.enum(HOLD_STATES), expiresAt: instant }).optional(),
    lines: z.array(
      z.object({
        sku: z.string(),
        quantity,
        open: quantity,
        shipped: quantity,
        cancelled: quantity,
        returned: quantity,
        backordered: quantity.optional().describe("How many were not on the shelf when the order was placed"),
        unmanaged: z.literal(true).optional(),
      }),
    ),
    fulfillments: z.array(fulfillmentView),
    metadata: metadata.optional(),
  })
  .meta({ id: "Order" });

export type OrderView = z.output<typeof orderView>;

export function viewOf(order: Order): OrderView {
  return { ...order, status: statusOf(order), updatedAt: order.change.at, lines: lineStates(order) };
}

export function viewOfOutcome({ result, repeated }: Outcome<Order>): Outcome<OrderView> {
  return { result: viewOf(result), repeated };
}
