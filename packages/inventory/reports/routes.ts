import * as z from "zod";
import { stockIdText } from "#inventory/network";
import { listOf, paging, type Route, route } from "#platform/http";
import { quantity, text } from "#platform/values";
import { availabilityRoute } from "./availability.ts";
import { breakdownRoute } from "./breakdown.ts";
import { listLowStock, listOutOfStock, listSalable } from "./listings.ts";
import { preorderRoutes } from "./preorders.ts";
import { salableRoute, salableView } from "./salable.ts";
import { unfillableRoute } from "./unfillable-route.ts";

export const reportRoutes: Route[] = [
  salableRoute,
  availabilityRoute,
  breakdownRoute,
  unfillableRoute,
  ...preorderRoutes,
  route({
    name: "listSalable",
    method: "GET",
    path: "/v1/stocks/{id}/salable",
    summary: "List the salable quantities of a stock, a moment behind",
    scope: "inventory:read",
    params: z.object({ id: stockIdText }),
    query: z.strictObject({ prefix: text(64).optional().describe("Only SKUs that start with it"), ...paging }),
    response: listOf(salableView),
    problems: ["not_found"],
    handle: (shop, { params, query }) => listSalable(shop, params.id, query),
  }),
  route({
    name: "listLowStock",
    method: "GET",
    path: "/v1/reports/low-stock",
    summary: "List the SKUs that run low, by stock, a moment behind",
    scope: "inventory:read",
    query: z.strictObject({ stock: stockIdText.optional(), ...paging }),
    response: listOf(
      z.object({
        stock: z.int(),
        ...salableView.shape,
        levels: z.array(z.object({ location: z.string(), available: quantity, notifyBelow: quantity })),
      }),
    ),
    problems: ["not_found"],
    handle: (shop, { query }) => listLowStock(shop, query),
  }),
  route({
    name: "listOutOfStock",
    method: "GET",
    path: "/v1/reports/out-of-stock",
    summary: "List the SKUs that a stock holds and cannot sell, a moment behind",
    scope: "inventory:read",
    query: z.strictObject({ stock: stockIdText.optional(), ...paging }),
    response: listOf(z.object({ stock: z.int(), ...salableView.shape })),
    problems: ["not_found"],
    handle: (shop, { query }) => listOutOfStock(shop, query),
  }),
];
