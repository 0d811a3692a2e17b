import * as z from "zod";
import { code, commandId, instant, metadata, quantity, sku, text } from "#values";

const MAX_COUNT_ROWS = 1000;

/** What a caller may add to a command, for the ledger entries that it causes. */
export const remarks = { note: text(1000).optional(), metadata: metadata.optional() };

export const adjustmentBody = z.strictObject({
  id: commandId,
  sku,
  location: code,
  type: z.string().max(64).describe("The id of an adjustment type, which gives the quantity its sign"),
  quantity,
  to: code.optional().describe("Where a move goes"),
  ...remarks,
});

export const countBody = z.strictObject({
  id: commandId,
  counts: z
    .array(z.strictObject({ sku, location: code, quantity, inStock: z.boolean().optional() }))
    .min(1)
    .max(MAX_COUNT_ROWS),
  ...remarks,
});

export const levelView = z
  .object({
    sku: z.string(),
    location: z.string(),
    onHand: quantity,
    blocked: quantity.describe("In lots that cannot sell"),
    bound: quantity.describe("Promised to fulfillments"),
    available: quantity,
    minimum: quantity,
    inStock: z.boolean(),
    updatedAt: instant,
  })
  .meta({ id: "Level" });

export const lotsTakenView = z.array(
  z.object({ batch: z.string().optional(), expiresAt: instant.optional(), quantity }),
);

const entryFields = {
  sku: z.string(),
  type: z.string(),
  quantity,
  at: instant,
  actor: z.string(),
  commandId: z.string().optional(),
  orderId: z.string().optional(),
  ...remarks,
};

export const adjustmentEntryView = z
  .object({
    kind: z.literal("adjustment"),
    ...entryFields,
    location: z.string(),
    onHand: quantity.describe("After the entry"),
    counterpart: z.string().optional().describe("The other side of a move"),
    lots: lotsTakenView.optional(),
  })
  .meta({ id: "AdjustmentEntry" });

const reservationEntryView = z
  .object({ kind: z.literal("reservation"), ...entryFields, stock: z.int() })
  .meta({ id: "ReservationEntry" });

export const ledgerEntryView = z.discriminatedUnion("kind", [adjustmentEntryView, reservationEntryView]);
