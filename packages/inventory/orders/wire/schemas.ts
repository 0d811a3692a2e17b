import * as z from "zod";
import { remarks } from "#inventory/books";
import { stockId } from "#inventory/network";
import { code, commandId, instant, metadata, orderId, positiveQuantity, sku } from "#platform/values";
import { MAX_DELAY_SECONDS } from "#services/jobs";
import { MAX_LINES } from "../rules/order.ts";
import { algorithmId, deliveryFields, pickupLocation } from "./fulfillment-schemas.ts";

const MAX_SHIPMENTS = 1000;

export const orderParams = z.object({ orderId });

export const lineFields = { sku, quantity: positiveQuantity };

export function linesOf<T>(line: z.ZodType<T>): z.ZodArray<z.ZodType<T>> {
  return z.array(line).min(1).max(MAX_LINES);
}

export const lines = linesOf(z.strictObject(lineFields)).describe("Lines of the same SKU add up");

export const shipments = z.array(z.strictObject({ location: code, lines })).max(MAX_SHIPMENTS);

export const sellerFields = { stock: stockId.optional().describe("Give this or channel"), channel: code.optional() };

export const placementBody = z.strictObject({
  id: orderId,
  ...sellerFields,
  lines,
  expiresInSeconds: z
    .int()
    .min(1)
    .max(MAX_DELAY_SECONDS)
    .optional()
    .describe("Makes the order a hold, which lapses unless confirmed"),
  shipBy: instant.optional().describe("Promises the units by this time, counting the deliveries that are due by then"),
  reserve: z.boolean().optional().describe("False records an order that takes no stock"),
  routing: z
    .strictObject({
      algorithm: algorithmId,
      destination: deliveryFields.destination,
      shipments: shipments.optional().describe("Routes by hand"),
      later: z.boolean().optional().describe("Leaves the routing to a job, which keeps checkout at its quickest"),
    })
    .optional()
    .describe("Without it, the order is reserved but not routed"),
  recipient: deliveryFields.recipient,
  destination: deliveryFields.destination.describe("Where it goes, which picks among the channel's zones"),
  shipping: deliveryFields.shipping,
  pickupLocation,
  metadata: metadata.optional(),
});

export const commandFields = { id: commandId, ...remarks };
