import * as z from "zod";
import { loadNetwork } from "#inventory/network";
import { referenced } from "#inventory/network/rules";
import type { Route } from "#platform/http";
import { isLimited } from "#platform/values";
import { rightsFields } from "#services/access";
import { operationsOpenTo } from "./rules/routes.ts";

const limits = z.object({ locations: rightsFields.locations, channels: rightsFields.channels });

/**
 * The routes of tokens and roles are in a layer below the network. This has them refuse limits that name no location or channel,
 * and tell a limited caller which routes are open to it.
 */
export function knowingReach(route: Route): Route {
  return {
    ...route,
    async run(shop, input) {
      const { locations = [], channels = [] } = limits.safeParse(input.body).data ?? {};
      if (locations.length + channels.length > 0) {
        const network = await loadNetwork(shop);
        for (const [at, code] of locations.entries()) referenced(network, "location", code, ["locations", at]);
        for (const [at, code] of channels.entries()) referenced(network, "channel", code, ["channels", at]);
      }
      const reply = await route.run(shop, input);
      if (route.name !== "getCaller" || !isLimited(shop.caller)) return reply;
      return { ...reply, body: { ...(reply.body as object), operations: operationsOpenTo(shop.caller) } };
    },
  };
}
