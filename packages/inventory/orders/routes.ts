import * as z from "zod";
import { listOf, paging, type Route, route } from "#http";
import { code } from "#values";
import { stockIdText } from "../network/schemas.ts";
import { ORDER_STATUSES, SHIPPING_STATUSES } from "../rules/orders/order.ts";
import { cancelOrder } from "./cancel.ts";
import { placeOrderRoute } from "./checkout-route.ts";
import { orderCommand } from "./command-route.ts";
import { confirmOrder } from "./holds.ts";
import { listOrders } from "./list.ts";
import { getOrder } from "./records.ts";
import { returnGoods } from "./return.ts";
import { cancellationBody, confirmationBody, orderParams, returnBody, shipmentBody } from "./schemas.ts";
import { shipOrder } from "./ship.ts";
import { orderSummaryView, orderView, viewOf } from "./views.ts";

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
      ...paging,
    }),
    response: listOf(orderSummaryView),
    handle: (shop, { query }) => listOrders(shop, query),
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
    handle: (shop, { params }) => getOrder(shop, params.orderId).then(viewOf),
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
];
