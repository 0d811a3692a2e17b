import * as z from "zod";
import { bookOf } from "#inventory/books";
import { booksIn, loadWithParts } from "#inventory/kits";
import { offerOf } from "#inventory/kits/rules";
import { stockIdText, withDestination, zoneQuery } from "#inventory/network";
import { BACKORDER_MODES, requested, type Seller, sellerOf } from "#inventory/network/rules";
import { listOf, paging, route } from "#platform/http";
import type { Shop } from "#platform/shop";
import { type Page, type Paging, pageOf, sortable } from "#platform/table";
import { code, quantity, sku } from "#platform/values";
import { explain, STEPS } from "./rules/breakdown.ts";
import { salableView } from "./salable.ts";

const breakdownView = z
  .object({
    stock: z.int(),
    channel: z.string().optional(),
    ...salableView.shape,
    held: z.boolean().describe("Whether the SKU has a level at one of the stock's locations"),
    manageStock: z.boolean(),
    backorders: z.enum(BACKORDER_MODES),
    onHand: quantity.describe("At all of the stock's locations"),
    steps: z
      .array(z.object({ step: z.enum(STEPS), change: quantity, left: quantity }))
      .describe("Every step, in order. The last one leaves `quantity`. A kit has none"),
    parts: z
      .array(
        z.object({
          sku: z.string(),
          perKit: quantity,
          quantity: quantity.describe("The part's own salable quantity"),
          kits: quantity.describe("How many kits that makes"),
          manageStock: z.boolean(),
          limiting: z.boolean().describe("No other part makes fewer"),
        }),
      )
      .optional()
      .describe("Of a kit, through all its levels"),
    shipTogether: z.literal(true).optional(),
    ifApart: quantity.optional().describe("The quantity of a kit that ships together, if its parts could travel apart"),
  })
  .meta({ id: "SalableBreakdown" });

async function listBreakdowns(
  shop: Shop,
  query: Paging & Seller & { sku: string },
): Promise<Page<z.output<typeof breakdownView>>> {
  const books = await loadWithParts(shop, [query.sku], { levels: true });
  const { policy } = books;
  const sellers =
    query.stock === undefined && query.channel === undefined
      ? policy.network.all("stock").map(({ id }) => ({ stock: id }))
      : [sellerOf(policy.network, query, requested)];
  const { items, next } = pageOf(sellers, ({ stock }) => sortable(stock), query);
  const explained = items.map((seller) => {
    const book = bookOf(books, query.sku);
    const explanation = book.position.kit
      ? { ...offerOf(query.sku, { ...seller, policy, bookOf: booksIn(books) }), onHand: 0, steps: [] }
      : explain(book, seller, policy);
    return { ...explanation.settings, ...explanation, ...seller };
  });
  return { items: explained, next };
}

export const breakdownRoute = route({
  name: "listSalableBreakdowns",
  method: "GET",
  path: "/v1/salable/breakdown",
  summary: "Show how a SKU's on hand becomes salable, in each stock or for one stock or channel",
  scope: "inventory:read",
  query: z.strictObject({ sku, stock: stockIdText.optional(), channel: code.optional(), ...zoneQuery, ...paging }),
  response: listOf(breakdownView),
  problems: ["not_found"],
  handle: (shop, { query }) => listBreakdowns(shop, withDestination(query)),
});
