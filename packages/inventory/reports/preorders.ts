import pMap from "p-map";
import * as z from "zod";
import { withDestination } from "#inventory/network";
import { findOrder, ORDERS_AT_RISK, orderSummaries } from "#inventory/orders";
import { isAtRisk } from "#inventory/orders/rules";
import { listOf, paging, type Route, route } from "#platform/http";
import { PARALLEL } from "#platform/table";
import { instant, quantity, sku } from "#platform/values";
import { outlookOf } from "./rules/outlook.ts";
import { openOffers, sellerQuery } from "./salable.ts";

const deliveryView = z
  .object({ at: instant, inboundId: z.string(), location: z.string(), sku: z.string(), quantity })
  .meta({ id: "DueDelivery" });

const atRiskView = z
  .object({
    id: z.string(),
    stock: z.int(),
    channel: z.string().optional(),
    placedAt: instant,
    shipBy: instant.optional(),
    lines: z.array(
      z.object({
        sku: z.string(),
        dated: quantity.optional().describe("The units that are promised, and wait"),
        expectedAt: instant.optional(),
        unsupplied: quantity.optional().describe("Those of them that no known goods cover"),
        rejected: quantity.optional().describe("Units that a location could not find, and that have no other yet"),
      }),
    ),
  })
  .meta({ id: "OrderAtRisk" });

export const preorderRoutes: Route[] = [
  route({
    name: "getOutlook",
    method: "GET",
    path: "/v1/salable/outlook",
    summary: "Ask how much of a SKU can be promised now and at each coming delivery",
    scope: "inventory:read",
    query: z.strictObject({ ...sellerQuery, sku }),
    response: z.object({
      items: z
        .array(z.object({ at: instant, quantity, deliveries: z.array(deliveryView) }))
        .describe("The first is now"),
      overdue: z.array(deliveryView).describe("They back no promise"),
    }),
    problems: ["not_found"],
    handle: async (shop, { query }) =>
      outlookOf(query.sku, await openOffers(shop, withDestination(query), [query.sku], { levels: true }), shop.now()),
  }),
  route({
    name: "listOrdersAtRisk",
    method: "GET",
    path: "/v1/reports/orders-at-risk",
    summary:
      "List the orders whose goods will come after their date or not at all, or were rejected and have no location, the most urgent first, a moment behind",
    scope: "orders:read",
    query: z.strictObject(paging),
    response: listOf(atRiskView),
    async handle(shop, { query }) {
      const { items, next } = await shop.table.page(ORDERS_AT_RISK, query, orderSummaries.read);
      const orders = await pMap(items, ({ id }) => findOrder(shop, id), PARALLEL);
      const atRisk = orders.flatMap((order) =>
        order ? { ...order, lines: order.lines.filter((line) => isAtRisk(order, line)) } : [],
      );
      return { items: atRisk.filter(({ lines }) => lines.length > 0), next };
    },
  }),
];
