import * as z from "zod";
import { creatingRoute, listOf, paging, type Route, route } from "#platform/http";
import { code, editable, instant, timeZone } from "#platform/values";
import { quoteRoute } from "./quote.ts";
import { deleteRuleSet, getRuleSet, listRuleSets, putRuleSet } from "./rule-sets.ts";
import { priceRules } from "./rules/price-rule.ts";
import { DEFAULT_TIME_ZONE } from "./rules/schedule.ts";

const { body, tagged } = editable(z.strictObject({ timeZone: timeZone.default(DEFAULT_TIME_ZONE), rules: priceRules }));
const setView = tagged(
  z
    .object({ name: z.string(), timeZone: z.string(), rules: priceRules, updatedAt: instant })
    .meta({ id: "PriceRuleSet" }),
);

const oneSet = { path: "/v1/price-rules/{set}", params: z.object({ set: code }) };

export const pricingRoutes: Route[] = [
  quoteRoute,
  creatingRoute({
    ...oneSet,
    name: "putPriceRules",
    method: "PUT",
    summary: "Create or replace a set of price rules",
    scope: "pricing:write",
    body,
    response: setView,
    problems: ["stale_version"],
    handle: (shop, { params, body }) => putRuleSet(shop, params.set, body.form, body.checkEtag),
  }),
  route({
    name: "listPriceRules",
    method: "GET",
    path: "/v1/price-rules",
    summary: "List the sets of price rules",
    scope: "pricing:read",
    query: z.strictObject(paging),
    response: listOf(setView),
    handle: (shop, { query }) => listRuleSets(shop, query),
  }),
  route({
    ...oneSet,
    name: "getPriceRules",
    method: "GET",
    summary: "Read a set of price rules",
    scope: "pricing:read",
    response: setView,
    problems: ["not_found"],
    handle: (shop, { params }) => getRuleSet(shop, params.set),
  }),
  route({
    ...oneSet,
    name: "deletePriceRules",
    method: "DELETE",
    summary: "Delete a set of price rules",
    scope: "pricing:write",
    problems: ["not_found"],
    handle: (shop, { params }) => deleteRuleSet(shop, params.set),
  }),
];
