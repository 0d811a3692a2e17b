import * as z from "zod";
import { creatingRoute, listOf, paging, type Route, route } from "#platform/http";
import { code, displayName, instant } from "#platform/values";
import { actorOfIntegration } from "../actors.ts";
import { lastUsedAt, loadLastUses } from "../last-use.ts";
import { limitsView, rightsFields } from "../limits.ts";
import { INTEGRATIONS } from "../records.ts";
import { createIntegration, getIntegration, revokeIntegration } from "./integrations.ts";
import { integrations } from "./records.ts";

const all = "/v1/integrations";
const one = { path: `${all}/{id}`, params: z.object({ id: code }), problems: ["not_found" as const] };
const secret = z.string().optional().describe("Only the answer that creates the integration has it");

const integration = z
  .object({
    id: z.string(),
    name: z.string(),
    consumerKey: z.string(),
    consumerSecret: secret,
    accessToken: secret,
    accessTokenSecret: secret,
    scopes: z.array(z.string()),
    ...limitsView,
    createdAt: instant,
    lastUsedAt,
    revokedAt: instant.optional(),
  })
  .meta({ id: "Integration" });

export const integrationRoutes: Route[] = [
  creatingRoute({
    name: "createIntegration",
    method: "POST",
    path: all,
    summary: "Create OAuth 1.0a credentials for Magento's API, with some of your own scopes",
    scope: "tokens:write",
    body: z.strictObject({ id: code.optional(), name: displayName, ...rightsFields }),
    response: integration,
    problems: ["id_reused"],
    handle: (shop, { body }) => createIntegration(shop, body),
  }),
  route({
    name: "listIntegrations",
    method: "GET",
    path: all,
    summary: "List integrations",
    scope: "tokens:read",
    query: z.strictObject(paging),
    response: listOf(integration),
    async handle(shop, { query }) {
      const page = await shop.table.page({ partition: INTEGRATIONS }, query, integrations.read);
      return { ...page, items: page.items.map(await loadLastUses(shop, actorOfIntegration)) };
    },
  }),
  route({
    ...one,
    name: "getIntegration",
    method: "GET",
    summary: "Read an integration",
    scope: "tokens:read",
    response: integration,
    handle: async (shop, { params }) =>
      (await loadLastUses(shop, actorOfIntegration))(await getIntegration(shop, params.id)),
  }),
  route({
    ...one,
    name: "revokeIntegration",
    method: "DELETE",
    summary: "Revoke an integration that has no scope beyond your own",
    scope: "tokens:write",
    handle: (shop, { params }) => revokeIntegration(shop, params.id),
  }),
];
