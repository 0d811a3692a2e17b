import * as z from "zod";
import { batch, remarks } from "#inventory/books";
import {
  code,
  commandId,
  displayName,
  identifier,
  instant,
  nonNegativeQuantity,
  orderId,
  positiveQuantity,
  sku,
} from "#platform/values";
import { MAX_LINES } from "./rules/inbound.ts";

function linesOf<T>(line: z.ZodType<T>): z.ZodArray<z.ZodType<T>> {
  return z.array(line).min(1).max(MAX_LINES);
}

const lines = linesOf(z.strictObject({ sku, quantity: positiveQuantity })).describe("Lines of the same SKU add up");
const reference = identifier(128).describe("The supplier's or the carrier's own number");

/** An inbound's id is any text, as an order's is: `PO/2026/0001`. */
export const inboundParams = z.object({ inboundId: orderId });

export const inboundBody = z.strictObject({
  id: orderId,
  to: code,
  from: code.optional().describe("Makes it a transfer, which sets its units aside there"),
  expectedAt: instant,
  supplier: displayName.optional(),
  reference: reference.optional(),
  lines,
  ...remarks,
});

export const commandBody = z.strictObject({ id: commandId, ...remarks });

export const amendmentBody = commandBody.extend({
  expectedAt: instant.optional(),
  supplier: displayName.nullable().optional(),
  reference: reference.nullable().optional(),
  lines: linesOf(z.strictObject({ sku, quantity: nonNegativeQuantity }))
    .optional()
    .describe("The new quantity of each SKU that is named. 0 drops a line"),
});

export const receiptBody = commandBody.extend({
  lines: linesOf(
    z.strictObject({
      sku,
      accepted: nonNegativeQuantity.default(0),
      rejected: nonNegativeQuantity.optional().describe("They come on hand, as damaged, and do not sell"),
      batch: batch.optional(),
      expiresAt: instant.optional(),
    }),
  ).describe("A SKU may come once for each batch"),
});

export const returnBody = commandBody.extend({
  lines,
  replace: z.boolean().describe("Whether the supplier will send others in their place"),
});

export const closingBody = commandBody.extend({
  rest: z
    .enum(["lost", "returned"])
    .optional()
    .describe("What became of a transfer's units in transit. By default they are lost"),
});
