import { loadNetwork } from "#inventory/network";
import { referenced } from "#inventory/network/rules";
import type { Route } from "#platform/http";
import type { Reach } from "#platform/values";

/** Refuses limits that name no location or channel. The routes that take them are in a layer below the network. */
export function checkingCodes(route: Route): Route {
  return {
    ...route,
    async run(shop, input) {
      const { locations = [], channels = [] } = (route.body?.safeParse(input.body).data ?? {}) as Reach;
      if (locations.length + channels.length > 0) {
        const network = await loadNetwork(shop);
        for (const [at, code] of locations.entries()) referenced(network, "location", code, ["locations", at]);
        for (const [at, code] of channels.entries()) referenced(network, "channel", code, ["channels", at]);
      }
      return route.run(shop, input);
    },
  };
}
