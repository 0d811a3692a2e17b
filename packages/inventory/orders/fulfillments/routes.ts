import * as z from "zod";
import { creatingRoute, listOf, type Route, route } from "#platform/http";
import type { Shop } from "#platform/shop";
import { code, commandId, metadata } from "#platform/values";
import type { Fulfillment } from "../rules/fulfillment.ts";
import { fulfillmentOf } from "../rules/progress.ts";
import { eventOf } from "../rules/tracking.ts";
import { getOrder } from "../store/records.ts";
import {
  deliveryFields,
  fulfillmentView,
  reportBody,
  tracking,
  trackingEventView,
} from "../wire/fulfillment-schemas.ts";
import { orderParams } from "../wire/schemas.ts";
import { addTrackingEvent, type FulfillmentCommand, patchFulfillment, replaceTrackingEvent } from "./progress.ts";

const fulfillmentPatchBody = z.strictObject({
  id: commandId.optional(),
  status: fulfillmentView.shape.status.optional(),
  location: code.optional(),
  ...deliveryFields,
  tracking: tracking.optional(),
  metadata: metadata.optional(),
});

const all = "/v1/orders/{orderId}/fulfillments";
const one = { path: `${all}/{fulfillmentId}`, params: orderParams.extend({ fulfillmentId: code }) };
const events = { ...one, path: `${one.path}/events` };
const oneEvent = { path: `${events.path}/{eventId}`, params: one.params.extend({ eventId: code }) };
const reading = { method: "GET" as const, scope: "orders:read" as const, problems: ["not_found" as const] };

async function getFulfillment(shop: Shop, { orderId, fulfillmentId }: FulfillmentCommand): Promise<Fulfillment> {
  return fulfillmentOf(await getOrder(shop, orderId), fulfillmentId);
}

export const fulfillmentRoutes: Route[] = [
  route({
    ...reading,
    name: "listFulfillments",
    path: all,
    summary: "List an order's fulfillments",
    params: orderParams,
    response: listOf(fulfillmentView),
    handle: async (shop, { params }) => ({ items: (await getOrder(shop, params.orderId)).fulfillments }),
  }),
  route({
    ...reading,
    ...one,
    name: "getFulfillment",
    summary: "Read a fulfillment",
    response: fulfillmentView,
    handle: (shop, { params }) => getFulfillment(shop, params),
  }),
  route({
    ...one,
    name: "updateFulfillment",
    method: "PATCH",
    summary: "Take a fulfillment to its next status, or change its details",
    scope: "orders:write",
    body: fulfillmentPatchBody,
    response: fulfillmentView,
    problems: ["not_found", "id_reused", "wrong_state", "insufficient_stock", "hold_expired"],
    handle: async (shop, { params, body: { id, ...patch } }) =>
      (await patchFulfillment(shop, { ...params, id, patch })).result,
  }),
  creatingRoute({
    ...events,
    name: "addTrackingEvent",
    method: "POST",
    summary: "Add a tracking event to goods on their way",
    scope: "orders:write",
    body: reportBody.extend({ id: commandId }),
    response: trackingEventView,
    problems: ["not_found", "id_reused", "wrong_state"],
    handle: (shop, { params, body: { id, ...report } }) => addTrackingEvent(shop, { ...params, id, report }),
  }),
  route({
    ...reading,
    ...events,
    name: "listTrackingEvents",
    summary: "List a fulfillment's tracking events",
    response: listOf(trackingEventView),
    handle: async (shop, { params }) => ({ items: (await getFulfillment(shop, params)).events ?? [] }),
  }),
  route({
    ...reading,
    ...oneEvent,
    name: "getTrackingEvent",
    summary: "Read a tracking event",
    response: trackingEventView,
    handle: async (shop, { params }) => eventOf(await getFulfillment(shop, params), params.eventId),
  }),
  route({
    ...oneEvent,
    name: "replaceTrackingEvent",
    method: "PUT",
    summary: "Correct a tracking event",
    scope: "orders:write",
    body: reportBody,
    response: trackingEventView,
    problems: ["not_found", "wrong_state"],
    handle: async (shop, { params, body }) =>
      eventOf(await replaceTrackingEvent(shop, { ...params, report: body }), params.eventId),
  }),
  route({
    ...oneEvent,
    name: "deleteTrackingEvent",
    method: "DELETE",
    summary: "Delete a tracking event",
    scope: "orders:write",
    problems: ["not_found", "wrong_state"],
    handle: (shop, { params }) => replaceTrackingEvent(shop, params),
  }),
];
