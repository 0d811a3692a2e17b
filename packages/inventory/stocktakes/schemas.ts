import * as z from "zod";
import { remarks, seenCondition } from "#inventory/books";
import { code, commandId, instant, orderId, quantity, sku } from "#platform/values";
import { STATUSES } from "./rules/stocktake.ts";

const MAX_NAMES = 1000;

function listOfUpTo<T>(item: z.ZodType<T>): z.ZodArray<z.ZodType<T>> {
  return z.array(item).min(1).max(MAX_NAMES);
}

/** A stocktake's id is any text, as an order's is: `2026/Q4`. */
export const stocktakeParams = z.object({ stocktakeId: orderId });

export const stocktakeBody = z.strictObject({
  id: orderId,
  location: code,
  skus: listOfUpTo(sku).optional().describe("It is of these alone"),
  storageLocations: listOfUpTo(code).optional().describe("It is of these alone, and each line names one"),
  full: z.boolean().optional().describe("Sellable units in its scope that no one counts are written off"),
  ...remarks,
});

export const commandBody = z.strictObject({ id: commandId, ...remarks });

const lineName = {
  sku,
  storageLocation: code.optional().describe("A SKU's lines on different shelves add up"),
  condition: seenCondition.optional().describe("Sellable by default"),
};

export const linesBody = commandBody.extend({
  lines: listOfUpTo(
    z.strictObject({
      ...lineName,
      quantity: quantity.describe("What is on the shelf, without packed units"),
      add: z
        .boolean()
        .optional()
        .describe("Adds to the line, as a scan does. Otherwise it replaces it, as a recount does"),
      countedAt: instant.optional().describe("By default, when it arrives"),
    }),
  ),
});

export const removalBody = commandBody.extend({ lines: listOfUpTo(z.strictObject(lineName)) });

export const postingBody = commandBody.extend({
  revision: z.int().optional().describe("The one that was reviewed. The posting is refused if lines have come since"),
});

export const summaryView = z
  .object({
    id: z.string(),
    location: z.string(),
    status: z.enum(STATUSES),
    full: z.boolean(),
    note: z.string().optional(),
    result: z
      .object({
        skus: z.int().describe("How many were compared"),
        changed: z.int().describe("How many of them differed"),
        gained: quantity,
        lost: quantity,
      })
      .optional()
      .describe("Once it is posted"),
    createdAt: instant,
    updatedAt: instant,
  })
  .meta({ id: "StocktakeSummary" });

export const stocktakeView = z
  .object({
    ...summaryView.shape,
    skus: z.array(z.string()).optional(),
    storageLocations: z.array(z.string()).optional(),
    revision: z.int().describe("Rises with each command"),
  })
  .meta({ id: "Stocktake" });

export const lineView = z
  .object({
    sku: z.string(),
    storageLocation: z.string().optional(),
    condition: seenCondition,
    quantity,
    countedAt: instant,
    countedBy: z.string().describe("The token that counted it last"),
  })
  .meta({ id: "StocktakeLine" });

export const varianceView = z
  .object({
    sku: z.string(),
    condition: seenCondition,
    counted: quantity,
    expected: quantity.describe("What the books had on those shelves when they were counted"),
    variance: quantity.describe("What posting adds to on hand"),
    packed: quantity.describe("Units that were on hand and not expected, since they were packed"),
    countedAt: instant.optional().describe("Absent if no one counted it, and a full stocktake takes it for zero"),
    uncertain: z.boolean().describe("Goods moved while it was being counted, so the variance may be too low"),
    superseded: z.boolean().describe("A newer count is in the books, so nothing is posted"),
  })
  .meta({ id: "StocktakeVariance" });
