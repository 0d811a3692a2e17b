import * as z from "zod";
import { adjustmentEntryView, batch, remarks, seenCondition } from "#inventory/books";
import { CONDITIONS } from "#inventory/books/rules";
import { code, commandId, instant, orderId, positiveQuantity, quantity, sku } from "#platform/values";

const MAX_COUNT_ROWS = 1000;
const MAX_SETTLED_ORDERS = 1000;

export const adjustmentBody = z.strictObject({
  id: commandId,
  sku,
  location: code,
  type: z.string().max(64).describe("The id of an adjustment type, which gives the quantity its sign"),
  quantity,
  to: code.optional().describe("Where a move goes"),
  condition: seenCondition.optional().describe("That of the units. A `decrease` of damaged ones scraps them"),
  batch: batch.optional().describe("Takes units of this batch only"),
  ...remarks,
});

export const conditionChangeBody = z.strictObject({
  id: commandId,
  sku,
  location: code,
  quantity: positiveQuantity,
  from: z.enum(CONDITIONS),
  to: z.enum(CONDITIONS),
  batch: batch.optional().describe("Takes units of this batch only"),
  ...remarks,
});

export const entriesView = z.object({ id: z.string(), entries: z.array(adjustmentEntryView) });

export const countBody = z.strictObject({
  id: commandId,
  counts: z
    .array(
      z.strictObject({
        sku,
        location: code,
        quantity,
        condition: seenCondition.optional().describe("The units that were counted. Without it, all that is on hand"),
        inStock: z.boolean().optional(),
        expectedOnHand: quantity.optional().describe("The count is refused unless the level still has this on hand"),
      }),
    )
    .min(1)
    .max(MAX_COUNT_ROWS),
  asOf: instant.optional().describe("When the figures were true. What has moved since stays on top of them"),
  settles: z.array(orderId).max(MAX_SETTLED_ORDERS).optional().describe("Orders whose units the figures already lack"),
  ...remarks,
});

export const countView = z
  .object({
    id: z.string().optional(),
    created: z.int(),
    updated: z.int(),
    unchanged: z.int(),
    settled: quantity.optional().describe("How many units of orders it newly covered"),
    ignored: z.int().describe("Rows that are older than their level's last count"),
    newer: z
      .array(z.object({ sku: z.string(), location: z.string(), asOf: instant }))
      .optional()
      .describe("The levels of those rows, each with the time of its last count"),
  })
  .meta({ id: "CountSummary" });

export const levelView = z
  .object({
    sku: z.string(),
    location: z.string(),
    onHand: quantity,
    blocked: quantity.describe("In lots that cannot sell"),
    inspection: quantity.describe("Blocked units that await inspection"),
    damaged: quantity.describe("Blocked units that are damaged"),
    missing: quantity.describe("Blocked units that could not be found, until the next count"),
    bound: quantity.describe("Promised to fulfillments, or set aside for transfers"),
    awaitingCount: quantity.describe("Bound units that were acknowledged, and that the next count will settle"),
    available: quantity,
    incoming: quantity.describe("What open inbounds have still to bring. It is not on hand"),
    minimum: quantity,
    inStock: z.boolean(),
    remoteId: z.string().optional(),
    countedAt: instant.optional().describe("When its last count was true"),
    updatedAt: instant,
  })
  .meta({ id: "Level" });
