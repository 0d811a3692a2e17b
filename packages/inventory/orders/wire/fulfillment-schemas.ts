import * as z from "zod";
import { lotsTakenView } from "#inventory/books";
import { address, code, displayName, identifier, instant, metadata, quantity, text } from "#platform/values";
import { FULFILLMENT_STATUSES, SHIPPING_TYPES } from "../rules/fulfillment.ts";

export const algorithmId = z.string().max(64).optional().describe("The stock's own by default, or else priority");

export const deliveryFields = {
  recipient: z.strictObject({ name: displayName, phone: text(64).optional(), email: text(255).optional() }).optional(),
  destination: address.optional(),
  shipping: z
    .strictObject({
      type: z.enum(SHIPPING_TYPES).optional(),
      carrier: text(255).optional(),
      option: text(255).optional(),
    })
    .optional(),
};

export const pickupLocation = code
  .optional()
  .describe("The pickup point where the buyer collects it. It is routed only there");

export const tracking = z.strictObject({
  code: identifier(255),
  url: z
    .url({ protocol: /^https?$/ })
    .max(2000)
    .optional(),
});

const status = z.enum(FULFILLMENT_STATUSES);

export const reportBody = z.strictObject({
  status: identifier(64).describe("The carrier's word for it; delivered also ends the fulfillment"),
  description: text(1000).optional(),
  address: text(500).optional(),
  latitude: address.shape.latitude,
  longitude: address.shape.longitude,
  happenedAt: instant.optional(),
  estimatedDeliveryAt: instant.optional(),
  metadata: metadata.optional(),
});

export const trackingEventView = z
  .object({ id: z.string(), ...reportBody.shape, happenedAt: instant, createdAt: instant, updatedAt: instant })
  .meta({ id: "TrackingEvent" });

export const fulfillmentView = z
  .object({
    id: z.string(),
    location: z.string(),
    status,
    lines: z.array(
      z.object({
        sku: z.string(),
        quantity,
        returned: quantity.optional(),
        replaced: quantity.optional().describe("Lost on the way, and reserved again"),
        lots: lotsTakenView.optional(),
      }),
    ),
    ...deliveryFields,
    tracking: tracking.optional(),
    history: z.array(z.object({ status, at: instant })),
    leftAt: instant.optional().describe("When its goods left the books"),
    events: z.array(trackingEventView).optional(),
    metadata: metadata.optional(),
  })
  .meta({ id: "Fulfillment" });
