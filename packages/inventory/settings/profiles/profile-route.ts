import * as z from "zod";
import { stockIdText, withDestination, zoneQuery } from "#inventory/network";
import { defaultOf, requested, spanOf } from "#inventory/network/rules";
import { listOf, route } from "#platform/http";
import { code, quantity, sku } from "#platform/values";
import { loadProfiles, type SkuProfile } from "./read.ts";

const MAX_SKUS = 100;

const profileView = z
  .object({
    sku: z.string(),
    itemType: z.string().optional(),
    default: quantity,
    step: quantity,
    min: quantity.describe("The least valid quantity, which is on the step"),
    max: quantity.optional().describe("The greatest valid quantity; absent if there is no maximum"),
    prefix: z.string(),
    suffix: z.string(),
    placeholder: z.string(),
    lockedInCart: z.boolean(),
  })
  .meta({ id: "QuantityProfile" });

function viewOf({ sku, settings }: SkuProfile): z.infer<typeof profileView> {
  const { step, min, max } = spanOf(settings);
  return {
    sku,
    itemType: settings.itemType || undefined,
    default: defaultOf(settings),
    step,
    min,
    max: settings.maxSaleQty > 0 ? max : undefined,
    prefix: settings.qtyPrefix,
    suffix: settings.qtySuffix,
    placeholder: settings.qtyPlaceholder,
    lockedInCart: settings.lockedInCart,
  };
}

export const profileRoute = route({
  name: "getQuantityProfiles",
  method: "GET",
  path: "/v1/quantity-profiles",
  summary: "Read what a quantity field needs to know of up to 100 SKUs",
  scope: "inventory:read",
  query: z.strictObject({
    stock: stockIdText.optional().describe("Without this or channel, no stock's settings count"),
    channel: code.optional(),
    ...zoneQuery,
    sku: z.array(sku).min(1).max(MAX_SKUS),
  }),
  response: listOf(profileView),
  problems: ["not_found"],
  async handle(shop, { query: { sku: skus, ...seller } }) {
    const profileOf = await loadProfiles(shop, { ...withDestination(seller), skus }, requested);
    return { items: skus.map(profileOf).map(viewOf) };
  },
});
