import * as z from "zod";
import { ALL_SCOPES, creatingRoute, grants, listOf, paging, type Route, route, SCOPES } from "#platform/http";
import type { Shop } from "#platform/shop";
import { code, displayName, instant } from "#platform/values";
import { lastUsedAt, loadLastUses } from "./last-use.ts";
import { limitsView, rightsFields } from "./limits.ts";
import { loadReadiness, readinessView } from "./readiness.ts";
import type { Token } from "./records.ts";
import { createToken, getToken, listTokens, revokeToken } from "./tokens.ts";

const params = z.object({ id: code });

const token = z
  .object({
    id: z.string(),
    name: z.string(),
    scopes: z.array(z.string()),
    ...limitsView,
    createdAt: instant,
    lastUsedAt,
    revokedAt: instant.optional(),
    readiness: readinessView,
    token: z.string().optional().describe("The secret. Only the answer that creates the token has it."),
  })
  .meta({ id: "Token" });

async function loadUsage(shop: Shop): Promise<(one: Token) => z.output<typeof token>> {
  const [rated, dated] = await Promise.all([loadReadiness(shop), loadLastUses(shop)]);
  return (one) => rated(dated(one));
}

export const tokenRoutes: Route[] = [
  route({
    name: "getCaller",
    method: "GET",
    path: "/v1/caller",
    summary: "Read the token that makes this request",
    scope: "any",
    response: token.pick({ id: true, name: true, scopes: true }).extend({
      ...limitsView,
      operations: z
        .array(z.string())
        .optional()
        .describe("With locations or channels: the only routes that it may try"),
      role: z.string().optional().describe("Of a person who has signed in"),
      grants: z.array(z.string()).describe("Its scopes, and all that `*` or another of them brings along"),
    }),
    async handle(shop) {
      const { id, scopes, person } = shop.caller;
      const { name } = person ?? (await getToken(shop, id));
      const granted = [ALL_SCOPES, ...SCOPES].filter((scope) => grants(scopes, scope));
      return { ...shop.caller, name, role: person?.role, scopes: [...scopes], grants: granted };
    },
  }),
  creatingRoute({
    name: "createToken",
    method: "POST",
    path: "/v1/tokens",
    summary: "Create a token with some of your own scopes",
    scope: "tokens:write",
    body: z.strictObject({
      id: code.optional(),
      name: displayName,
      ...rightsFields,
    }),
    response: token,
    problems: ["id_reused"],
    async handle(shop, { body }) {
      // Read first: nothing may fail between making the secret and showing it.
      const rated = await loadReadiness(shop);
      const { result, repeated } = await createToken(shop, body);
      return { result: rated(result), repeated };
    },
  }),
  route({
    name: "listTokens",
    method: "GET",
    path: "/v1/tokens",
    summary: "List tokens",
    scope: "tokens:read",
    query: z.strictObject(paging),
    response: listOf(token),
    async handle(shop, { query }) {
      const [page, described] = await Promise.all([listTokens(shop, query), loadUsage(shop)]);
      return { ...page, items: page.items.map(described) };
    },
  }),
  route({
    name: "getToken",
    method: "GET",
    path: "/v1/tokens/{id}",
    summary: "Read a token",
    scope: "tokens:read",
    params,
    response: token,
    problems: ["not_found"],
    handle: async (shop, { params }) => (await loadUsage(shop))(await getToken(shop, params.id)),
  }),
  route({
    name: "revokeToken",
    method: "DELETE",
    path: "/v1/tokens/{id}",
    summary: "Revoke a token that has no scope beyond your own",
    scope: "tokens:write",
    params,
    problems: ["not_found"],
    handle: (shop, { params }) => revokeToken(shop, params.id),
  }),
];
