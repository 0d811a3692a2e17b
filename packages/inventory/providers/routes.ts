import * as z from "zod";
import { listOf, type Route, route } from "#http";
import { choiceOf } from "#plugins";
import { code, sku } from "#values";
import { levelView } from "../levels/schemas.ts";
import { remoteId } from "../network/schemas.ts";
import { loadNetwork } from "../network/store.ts";
import type { AdjustmentType } from "../rules/adjustment-types.ts";
import { requested } from "../rules/references.ts";
import { adjustmentTypesAt } from "./provider.ts";
import { findRemoteIds, linkLevel } from "./remote-ids.ts";

export const providerRoutes: Route[] = [
  route({
    name: "linkLevel",
    method: "PATCH",
    path: "/v1/levels",
    summary: "Give a level the id that its location's provider knows it by",
    scope: "inventory:write",
    body: z.strictObject({ sku, location: code, remoteId: remoteId.nullable() }),
    response: levelView,
    problems: ["not_found"],
    handle: (shop, { body }) => linkLevel(shop, body),
  }),
  route({
    name: "findRemoteIds",
    method: "POST",
    path: "/v1/remote-id-searches",
    summary: "Ask a provider for the remote ids that match a text; changes nothing",
    scope: "setup:write",
    body: z.strictObject({
      location: code.optional().describe("Give this or provider"),
      provider: choiceOf("locationProvider").optional(),
      of: z.enum(["location", "level"]),
      text: z.string().max(255),
    }),
    response: listOf(z.object({ id: z.string(), label: z.string() })),
    handle: async (shop, { body }) => ({ items: await findRemoteIds(shop, body) }),
  }),
  route({
    name: "listAdjustmentTypes",
    method: "GET",
    path: "/v1/locations/{code}/adjustment-types",
    summary: "List the adjustment types that a location takes, its provider's among them",
    scope: "inventory:read",
    params: z.object({ code }),
    response: listOf(z.object({ id: z.string(), label: z.string(), transfers: z.boolean().optional() })),
    problems: ["not_found"],
    async handle(shop, { params }) {
      const location = requested(await loadNetwork(shop), "location", params.code);
      return {
        items: adjustmentTypesAt(shop.plugins, location)
          .all<AdjustmentType>("adjustmentType")
          .map(({ plugin }) => plugin),
      };
    },
  }),
];
