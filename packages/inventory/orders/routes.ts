import * as z from "zod";
import { loadNetwork, stockIdText } from "#inventory/network";
import { refuseBeyondReach } from "#inventory/network/rules";
import { listOf, paging, type Route, route } from "#platform/http";
import { code, sku } from "#platform/values";
import { amendOrder } from "./amend.ts";
import { cancelOrder } from "./cancel.ts";
import { placeOrderRoute } from "./checkout-route.ts";
import { confirmOrder, extendHold } from "./holds.ts";
import { replaceGoods } from "./replace.ts";
import { returnGoods } from "./return.ts";
import { ORDER_STATUSES, SHIPPING_STATUSES } from "./rules/order.ts";
import { shipOrder } from "./ship.ts";
import { orderStateRoutes } from "./state-routes.ts";
import { listOpenOrders, listOrders } from "./store/list.ts";
import { getOrder } from "./store/records.ts";
import { withLatestSettlements } from "./store/settlements.ts";
import { transitionOrder } from "./transition.ts";
import {
  amendmentBody,
  cancellationBody,
  confirmationBody,
  extensionBody,
  replacementBody,
  returnBody,
  shipmentBody,
  transitionBody,
} from "./wire/change-schemas.ts";
import { orderCommand } from "./wire/command-route.ts";
import { orderParams } from "./wire/schemas.ts";
import { listedOrderView, orderView, viewOf } from "./wire/views.ts";

export const orderRoutes: Route[] = [
  placeOrderRoute,
  route({
    name: "listOrders",
    method: "GET",
    path: "/v1/orders",
    summary: "List orders, newest first, a moment behind",
    scope: "orders:read",
    query: z.strictObject({
      status: z.enum(ORDER_STATUSES).optional(),
      shippingStatus: z.enum(SHIPPING_STATUSES).optional(),
      stock: stockIdText.optional(),
      location: code.optional().describe("Only orders with goods waiting to leave there"),
      sku: sku.optional().describe("Only orders that have open units of it, or open kits if it is one"),
      ...paging,
    }),
    response: listOf(listedOrderView),
    async handle(shop, { query }) {
      if (query.location && shop.caller.locations)
        refuseBeyondReach(await loadNetwork(shop), "location", query.location);
      return query.sku === undefined ? listOrders(shop, query) : listOpenOrders(shop, query.sku, query);
    },
  }),
  route({
    name: "getOrder",
    method: "GET",
    path: "/v1/orders/{orderId}",
    summary: "Read an order",
    scope: "orders:read",
    params: orderParams,
    response: orderView,
    problems: ["not_found"],
    handle: async (shop, { params }) => viewOf(await withLatestSettlements(shop, await getOrder(shop, params.orderId))),
  }),
  orderCommand({
    name: "confirmOrder",
    collection: "confirmations",
    summary: "Make a hold permanent",
    body: confirmationBody,
    problems: ["hold_expired", "hold_cancelled"],
    run: confirmOrder,
  }),
  orderCommand({
    name: "extendHold",
    collection: "extensions",
    summary: "Give a hold more time, without freeing its units",
    body: extensionBody,
    problems: ["hold_expired", "hold_cancelled", "wrong_state"],
    run: extendHold,
  }),
  orderCommand({
    name: "cancelOrder",
    collection: "cancellations",
    summary: "Cancel some lines, or all that is open",
    body: cancellationBody,
    problems: ["exceeds_order"],
    run: cancelOrder,
  }),
  orderCommand({
    name: "shipOrder",
    collection: "shipments",
    summary: "Ship some lines, or all that is open",
    body: shipmentBody,
    problems: ["exceeds_order", "insufficient_stock", "wrong_state", "hold_expired", "hold_cancelled"],
    run: shipOrder,
  }),
  orderCommand({
    name: "returnGoods",
    collection: "returns",
    summary: "Take shipped goods back",
    body: returnBody,
    problems: ["exceeds_order"],
    run: returnGoods,
  }),
  orderCommand({
    name: "replaceGoods",
    collection: "replacements",
    summary: "Reserve again for units that shipped and were lost",
    body: replacementBody,
    problems: ["exceeds_order", "insufficient_stock", "wrong_state"],
    run: replaceGoods,
  }),
  orderCommand({
    name: "amendOrder",
    collection: "amendments",
    summary: "Change an order's quantities, posting only the difference",
    body: amendmentBody,
    problems: ["insufficient_stock", "quantity_rule", "exceeds_order", "wrong_state", "hold_expired"],
    run: amendOrder,
  }),
  orderCommand({
    name: "transitionOrder",
    collection: "transitions",
    summary: "Put an order into one of the shop's own states, with the effect that is mapped to it",
    body: transitionBody,
    problems: ["insufficient_stock", "hold_expired"],
    run: transitionOrder,
  }),
  ...orderStateRoutes,
];
