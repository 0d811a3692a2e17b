import * as z from "zod";
import { booksIn, loadWithParts } from "#inventory/kits";
import { type Offer, offerOf, type Selling } from "#inventory/kits/rules";
import { stockIdText, withDestination, zoneQuery } from "#inventory/network";
import { requested, type Seller, sellerOf } from "#inventory/network/rules";
import { listOf, route } from "#platform/http";
import type { Shop } from "#platform/shop";
import { code, instant, positiveQuantity, quantity, sku } from "#platform/values";
import { firstAvailable } from "./rules/outlook.ts";

const MAX_SKUS = 100;

const quantityText = z
  .string()
  .regex(/^\d+(\.\d+)?$/, "Must be a number")
  .transform(Number)
  .pipe(positiveQuantity);

/** What a seller can say of SKUs and kits, today or by a date. It reflects every finished write. */
export async function openOffers(
  shop: Shop,
  seller: Seller,
  skus: readonly string[],
  how?: { levels: true },
): Promise<Selling> {
  const books = await loadWithParts(shop, skus, how);
  const { policy } = books;
  return { ...sellerOf(policy.network, seller, requested), policy, bookOf: booksIn(books) };
}

export async function readSalable(shop: Shop, seller: Seller, skus: readonly string[]): Promise<Offer[]> {
  const selling = await openOffers(shop, seller, skus);
  return skus.map((sku) => offerOf(sku, selling));
}

export const sellerQuery = {
  stock: stockIdText.optional().describe("Give this or channel"),
  channel: code.optional(),
  ...zoneQuery,
};

export const salableView = z
  .object({
    sku: z.string(),
    quantity: quantity.describe("Negative when more is reserved than there is"),
    salable: z.boolean(),
    onlyLeft: quantity.optional().describe("Present when fewer than onlyLeftBelow are left"),
    backorderNotice: z.literal(true).optional().describe("Present when buyers should be told of a backorder"),
  })
  .meta({ id: "Salable" });

export const salableRoute = route({
  name: "getSalable",
  method: "GET",
  path: "/v1/salable",
  summary: "Ask how much of up to 100 SKUs can be sold now, or promised by a date",
  scope: "inventory:read",
  query: z.strictObject({
    ...sellerQuery,
    sku: z.array(sku).min(1).max(MAX_SKUS),
    by: instant.optional().describe("Also counts the deliveries that are due by then"),
    quantity: quantityText.optional().describe("Asks when that many of each can be had"),
  }),
  response: listOf(
    salableView.extend({
      availableAt: instant.optional().describe("When `quantity` can first be had. Absent if it cannot"),
    }),
  ),
  problems: ["not_found"],
  async handle(shop, { query: { sku: skus, by, quantity, ...seller } }) {
    const selling = await openOffers(shop, withDestination(seller), skus);
    const items = skus.map((sku) => ({
      ...offerOf(sku, { ...selling, by }),
      availableAt: quantity && firstAvailable({ sku, quantity }, selling, shop.now()),
    }));
    return { items };
  },
});
