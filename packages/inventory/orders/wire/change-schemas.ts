import * as z from "zod";
import { batch, seenCondition } from "#inventory/books";
import { code, nonNegativeQuantity, sku } from "#platform/values";
import { MAX_DELAY_SECONDS } from "#services/jobs";
import { tracking } from "./fulfillment-schemas.ts";
import { commandFields, lineFields, linesOf } from "./schemas.ts";

const kitSku = sku.optional().describe("The kit whose part this is. Without it, loose units come first");
const linesOrParts = linesOf(z.strictObject({ ...lineFields, kitSku })).describe("Lines of the same SKU add up");

export const confirmationBody = z.strictObject(commandFields);

export const extensionBody = z.strictObject({
  ...commandFields,
  expiresInSeconds: z.int().min(1).max(MAX_DELAY_SECONDS).describe("Counted from now"),
});

export const cancellationBody = z.strictObject({
  ...commandFields,
  lines: linesOrParts.optional(),
  restock: z.boolean().optional().describe("False writes bound units off instead of freeing them"),
  location: code.optional().describe("Where bound units are put back; by default they stay where they are"),
});

export const shipmentBody = z.strictObject({
  ...commandFields,
  lines: linesOf(z.strictObject({ ...lineFields, kitSku, location: code.optional() })).optional(),
  tracking: tracking.optional(),
});

export const amendmentBody = z.strictObject({
  ...commandFields,
  lines: linesOf(
    z.strictObject({
      sku,
      kitSku: sku.optional().describe("Lowers a part within this kit"),
      quantity: nonNegativeQuantity,
    }),
  ).describe("The quantities that the buyer is to end up with. SKUs that are left out stay as they are"),
});

export const transitionBody = z.strictObject({ ...commandFields, state: code.describe("One of the shop's own") });

export const returnBody = z.strictObject({
  ...commandFields,
  lines: linesOf(
    z.strictObject({
      ...lineFields,
      kitSku,
      batch: batch.optional().describe("One that the order was sent"),
      condition: seenCondition.optional().describe("In which they are restocked; sellable by default"),
    }),
  ).describe("A SKU may come on several lines"),
  restock: z.boolean(),
  location: code.optional().describe("Where to restock; by default, where the goods came from"),
});

export const replacementBody = z.strictObject({
  ...commandFields,
  lines: linesOrParts.describe("Shipped units that did not arrive"),
  fulfillmentId: code.optional().describe("The parcel that was lost; by default, the latest that had the units"),
});
