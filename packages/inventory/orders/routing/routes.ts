import * as z from "zod";
import { creatingRoute, type Route, route } from "#platform/http";
import { address, code, quantity } from "#platform/values";
import { orderCommand } from "../wire/command-route.ts";
import { algorithmId, deliveryFields, pickupLocation } from "../wire/fulfillment-schemas.ts";
import { commandFields, lines, orderParams, sellerFields, shipments } from "../wire/schemas.ts";
import { orderView, viewOfOutcome } from "../wire/views.ts";
import { recommend, recommendFor } from "./recommend.ts";
import { rejectFulfillment } from "./reject.ts";
import { routeOrder } from "./route-order.ts";

const lineView = z.object({ sku: z.string(), quantity });

const planView = z
  .object({
    algorithm: z.string().describe("Whose answer this is: priority, after a fallback"),
    shippable: z.boolean(),
    shipments: z.array(z.object({ location: z.string(), lines: z.array(lineView) })),
    missing: z.array(lineView),
    provenMinimal: z.boolean().optional(),
    notes: z.array(z.string()),
  })
  .meta({ id: "RoutingPlan" });

export const routingRoutes: Route[] = [
  route({
    name: "recommendRouting",
    method: "POST",
    path: "/v1/routings",
    summary: "Ask where lines would ship from; changes nothing",
    scope: "inventory:read",
    body: z.strictObject({ ...sellerFields, lines, algorithm: algorithmId, destination: address.optional() }),
    response: planView,
    handle: (shop, { body }) => recommend(shop, body),
  }),
  route({
    name: "recommendOrderRouting",
    method: "GET",
    path: "/v1/orders/{orderId}/recommendation",
    summary: "Ask how all that is not yet packed would be routed",
    scope: "orders:read",
    params: orderParams,
    query: z.strictObject({ algorithm: algorithmId }),
    response: planView,
    problems: ["not_found"],
    handle: (shop, { params, query }) => recommendFor(shop, params.orderId, query.algorithm),
  }),
  orderCommand({
    name: "routeOrder",
    collection: "routings",
    summary: "Route all that is not yet packed, by an algorithm or by hand",
    body: z.strictObject({
      ...commandFields,
      algorithm: algorithmId,
      shipments: shipments.optional(),
      ...deliveryFields,
      pickupLocation,
    }),
    problems: ["wrong_state", "exceeds_order", "insufficient_stock"],
    run: routeOrder,
  }),
  creatingRoute({
    name: "rejectFulfillment",
    method: "POST",
    path: "/v1/orders/{orderId}/fulfillments/{fulfillmentId}/rejections",
    summary: "Say that a location cannot find units, which takes them off sale there and routes them elsewhere",
    scope: "orders:write",
    params: orderParams.extend({ fulfillmentId: code }),
    body: z.strictObject({
      ...commandFields,
      lines: lines.optional().describe("The units that were not found; by default, all"),
    }),
    response: orderView,
    problems: ["not_found", "id_reused", "wrong_state", "exceeds_order"],
    handle: (shop, { params, body }) => rejectFulfillment(shop, { ...body, ...params }).then(viewOfOutcome),
  }),
];
