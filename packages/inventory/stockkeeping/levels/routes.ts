import * as z from "zod";
import { ledgerEntryView, searchSkus } from "#inventory/books";
import { creatingRoute, listOf, paging, type Route, route } from "#platform/http";
import { code, instant, sku, text } from "#platform/values";
import { adjust } from "./adjust.ts";
import { changeCondition } from "./change-condition.ts";
import { count } from "./count.ts";
import { listLedger } from "./ledger.ts";
import { listLevels, removeLevel } from "./levels.ts";
import { adjustmentBody, conditionChangeBody, countBody, countView, entriesView, levelView } from "./schemas.ts";

export const levelRoutes: Route[] = [
  creatingRoute({
    name: "adjust",
    method: "POST",
    path: "/v1/adjustments",
    summary: "Change on hand by a typed ledger entry",
    scope: "inventory:write",
    body: adjustmentBody,
    response: entriesView,
    problems: ["id_reused", "insufficient_stock"],
    handle: (shop, { body }) => adjust(shop, body),
  }),
  creatingRoute({
    name: "changeCondition",
    method: "POST",
    path: "/v1/condition-changes",
    summary: "Put units in another condition, such as damaged. On hand stays as it is",
    scope: "inventory:write",
    body: conditionChangeBody,
    response: entriesView,
    problems: ["id_reused", "insufficient_stock"],
    handle: (shop, { body }) => changeCondition(shop, body),
  }),
  creatingRoute({
    name: "count",
    method: "POST",
    path: "/v1/counts",
    summary: "Set on hand for up to 1,000 levels, all or nothing",
    scope: "inventory:write",
    body: countBody,
    response: countView,
    problems: ["id_reused", "stale_version"],
    handle: (shop, { body }) => count(shop, body),
  }),
  route({
    name: "listLevels",
    method: "GET",
    path: "/v1/levels",
    summary: "List the levels of a SKU or of a location",
    scope: "inventory:read",
    query: z.strictObject({
      sku: sku.optional(),
      location: code.optional(),
      prefix: text(64).optional().describe("With a location: only SKUs that start with this"),
      ...paging,
    }),
    response: listOf(levelView),
    problems: ["not_found"],
    handle: (shop, { query }) => listLevels(shop, query),
  }),
  route({
    name: "removeLevel",
    method: "DELETE",
    path: "/v1/levels",
    summary: "Stop holding a SKU at a location",
    scope: "inventory:write",
    query: z.strictObject({ sku, location: code }),
    problems: ["not_found", "in_use"],
    handle: (shop, { query }) => removeLevel(shop, query),
  }),
  route({
    name: "listSkus",
    method: "GET",
    path: "/v1/skus",
    summary: "List the SKUs that have ever had a level or a setting",
    scope: "inventory:read",
    query: z.strictObject({ prefix: text(64).optional(), ...paging }),
    response: listOf(z.object({ sku: z.string() })),
    handle: (shop, { query }) => searchSkus(shop, query),
  }),
  route({
    name: "listLedger",
    method: "GET",
    path: "/v1/ledger",
    summary: "List a SKU's ledger entries",
    scope: "inventory:read",
    query: z.strictObject({
      sku,
      kind: z.enum(["adjustment", "reservation"]).optional(),
      from: instant.optional().describe("Entries at or after this"),
      until: instant.optional().describe("Entries before this"),
      order: z.enum(["oldest", "newest"]).optional().describe("Which come first; oldest by default"),
      ...paging,
    }),
    response: listOf(ledgerEntryView),
    handle: (shop, { query }) => listLedger(shop, query),
  }),
];
