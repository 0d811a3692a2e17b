// Kept apart from the other schemas of levels, so that checkout does not build those at each cold start.
import * as z from "zod";
import { identifier, instant, metadata, quantity, text } from "#platform/values";
import { CONDITIONS, SEEN_CONDITIONS } from "./rules/levels/condition.ts";

/** What a caller may add to a command, for the ledger entries that it causes. */
export const remarks = { note: text(1000).optional(), metadata: metadata.optional() };

export const batch = identifier(128);
export const seenCondition = z.enum(SEEN_CONDITIONS);

export const lotsTakenView = z.array(
  z.object({
    batch: z.string().optional(),
    expiresAt: instant.optional(),
    condition: z.enum(CONDITIONS).exclude(["sellable"]).optional(),
    quantity,
  }),
);
