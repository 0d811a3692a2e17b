import * as z from "zod";
import { creatingRoute, listOf, paging, type Route, route } from "#platform/http";
import { code, commandId, orderId } from "#platform/values";
import { usageRequest, usageView } from "../rules/usage.ts";
import { recordUsageBatch } from "./batch.ts";
import { recordUsage } from "./record.ts";
import { getUsage, listUsage } from "./records.ts";
import { voidUsage } from "./void.ts";

const MAX_BATCH = 1000;

export const usageRoutes: Route[] = [
  creatingRoute({
    name: "recordUsage",
    method: "POST",
    path: "/v1/usage",
    summary: "Record an event of a counter, or a level of a gauge",
    scope: "billing:write",
    body: usageRequest,
    response: usageView,
    problems: ["id_reused"],
    handle: (shop, { body }) => recordUsage(shop, body),
  }),
  creatingRoute({
    name: "recordUsageBatch",
    method: "POST",
    path: "/v1/usage-batches",
    summary: "Record usage of any subscriptions, all or none",
    scope: "billing:write",
    body: z.strictObject({ id: commandId.optional(), records: z.array(usageRequest).min(1).max(MAX_BATCH) }),
    response: z.object({ recorded: z.int(), repeated: z.int().describe("Those that had been recorded before") }),
    problems: ["id_reused"],
    handle: (shop, { body }) => recordUsageBatch(shop, body),
  }),
  creatingRoute({
    name: "voidUsage",
    method: "POST",
    path: "/v1/usage/{usageId}/voids",
    summary: "Make a wrong record count for nothing. If it was billed, the next invoice credits it",
    scope: "billing:write",
    // Like an order's id, it may hold what a path cannot.
    params: z.object({ usageId: orderId }),
    body: z.strictObject({ id: commandId }),
    response: usageView,
    problems: ["not_found", "id_reused"],
    handle: (shop, { params, body }) => voidUsage(shop, { ...params, ...body }),
  }),
  route({
    name: "listUsage",
    method: "GET",
    path: "/v1/usage",
    summary: "List a subscription's usage records as they were sent, latest time first",
    scope: "billing:read",
    query: z.strictObject({ subscription: code, meter: code.optional(), ...paging }),
    response: listOf(usageView),
    problems: ["not_found"],
    handle: (shop, { query }) => listUsage(shop, query),
  }),
  route({
    name: "getUsage",
    method: "GET",
    path: "/v1/usage/{id}",
    summary: "Read a usage record",
    scope: "billing:read",
    params: z.object({ id: commandId }),
    response: usageView,
    problems: ["not_found"],
    handle: (shop, { params }) => getUsage(shop, params.id),
  }),
];
