import * as z from "zod";
import { batch, remarks } from "#inventory/books";
import { CONDITIONS } from "#inventory/books/rules";
import { TRAITS } from "#inventory/network/rules";
import {
  code,
  commandId,
  identifier,
  instant,
  metadata,
  nonNegativeQuantity,
  quantity,
  sku,
  text,
} from "#platform/values";
import { LOT_OUTCOMES } from "./change-lots.ts";

const MAX_CHANGES = 500;
const MAX_PROPERTIES = 20;

export const lotIdText = z.string().max(1000);

export const traits = z.partialRecord(z.enum(TRAITS), z.boolean());

const properties = z
  .record(identifier(64), text(255))
  .refine((value) => Object.keys(value).length <= MAX_PROPERTIES, `Must have at most ${MAX_PROPERTIES} properties`);

/** `null` takes a detail away. */
export const lotFields = z.strictObject({
  quantity: nonNegativeQuantity.optional(),
  batch: batch.nullish(),
  expiresAt: instant.nullish(),
  availableUntil: instant.nullish(),
  properties: properties.nullish(),
  receivedAt: instant.optional(),
  storageLocation: code.nullish(),
  traits: traits.nullish().describe("These override the storage location's"),
  defective: z.boolean().nullish(),
  metadata: metadata.nullish(),
});

const newLot = { sku, location: code, ...lotFields.shape, quantity: nonNegativeQuantity };
const version = z.int().optional().describe("The change is refused unless the lot is still at this version");

export const creationBody = z.strictObject({ id: commandId, ...newLot });
export const patchBody = z.strictObject({ version, ...lotFields.shape });

export const changesBody = z.strictObject({
  id: commandId,
  changes: z
    .array(
      z.discriminatedUnion("action", [
        z.strictObject({ action: z.literal("create"), ...newLot }),
        z.strictObject({ action: z.literal("update"), lotId: lotIdText, ...patchBody.shape }),
        z.strictObject({ action: z.literal("delete"), lotId: lotIdText, version }),
      ]),
    )
    .min(1)
    .max(MAX_CHANGES),
  ...remarks,
});

export const lotView = z
  .object({
    id: z.string(),
    sku: z.string(),
    location: z.string(),
    version: z.int(),
    ...lotFields.shape,
    quantity,
    condition: z.enum(CONDITIONS).optional().describe("Any but `sellable` makes it `defective`"),
    effectiveTraits: traits,
    canSell: z.boolean(),
    createdAt: instant,
    updatedAt: instant,
  })
  .meta({ id: "Lot" });

export const changedLotView = z.object({ outcome: z.enum(LOT_OUTCOMES), lot: lotView });
