import * as z from "zod";
import { stockId } from "#inventory/network";
import { QUANTITY_RULES } from "#inventory/network/rules";
import { address, code, nonNegativeQuantity, sku } from "#platform/values";

/** As many as an order takes. */
export const MAX_CART_LINES = 2000;

export const cartFields = {
  stock: stockId
    .optional()
    .describe("Where the order will be placed. Without this or channel, no stock's settings count"),
  channel: code.optional(),
  destination: address.optional().describe("Picks among the channel's zones"),
  enforce: z.boolean().optional().describe("Refuses a quantity that breaks its profile, instead of reporting it"),
};

export const cartLineFields = {
  sku,
  quantity: nonNegativeQuantity.describe("All that the line is to hold; 0 removes it"),
  previousQuantity: nonNegativeQuantity.optional().describe("What it held before, which a locked line must keep"),
};

export const cartBreach = z
  .object({
    rule: z.enum([...QUANTITY_RULES, "lockedInCart"]),
    message: z.string(),
    nearest: z.object({ below: z.number().optional(), above: z.number().optional() }),
  })
  .meta({ id: "Breach", description: "Why a quantity cannot be ordered, and the nearest that can" });
