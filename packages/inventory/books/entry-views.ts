import * as z from "zod";
import { instant, quantity } from "#platform/values";
import { lotsTakenView, remarks } from "./entry-fields.ts";
import { CONDITIONS } from "./rules/levels/condition.ts";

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
    counterpart: z.string().optional().describe("The other side of a move or a transfer"),
    inboundId: z.string().optional(),
    stocktakeId: z.string().optional(),
    condition: z.enum(CONDITIONS).optional().describe("That of the units, if the command named one"),
    lots: lotsTakenView.optional(),
    asOf: instant.optional().describe("When a count was true"),
    settled: quantity.optional().describe("The acknowledged units that a count settled"),
  })
  .meta({ id: "AdjustmentEntry" });

const reservationEntryView = z
  .object({ kind: z.literal("reservation"), ...entryFields, stock: z.int() })
  .meta({ id: "ReservationEntry" });

export const ledgerEntryView = z.discriminatedUnion("kind", [adjustmentEntryView, reservationEntryView]);
