import * as z from "zod";
import type { Route } from "#platform/http";
import type { Shop } from "#platform/shop";
import { unreadyTokens } from "#services/access";
import { loadStore } from "../store/store.ts";

const warning = z.object({ code: z.literal("not_multi_inventory_ready"), tokenId: z.string(), message: z.string() });

/** To be spread into an answer. The change is made by now, so a failure here must not hide its result. */
export async function readinessWarnings(shop: Shop): Promise<{ warnings?: z.infer<typeof warning>[] }> {
  const unready = await unreadyTokens(shop).catch((error: unknown) => {
    shop.log.warn("The tokens' readiness could not be read", { error });
    return [];
  });
  const warnings = unready.map(({ id, name }) => ({
    code: "not_multi_inventory_ready" as const,
    tokenId: id,
    message: `"${name}" is not multi-inventory ready: it may write to the wrong location or fulfillment order.`,
  }));
  return warnings.length > 0 ? { warnings } : {};
}

async function hasSeveralLocations(shop: Shop): Promise<boolean> {
  return (await loadStore(shop)).locations.length > 1;
}

/** Has the native routes that create a token, or can give the store its second location, warn of unready tokens. */
export function withReadinessWarnings(route: Route): Route {
  const createsToken = route.name === "createToken";
  const wire = route.response instanceof z.ZodCodec ? route.response.in : route.response;
  if (!(createsToken || ["putStock", "putVendorStock"].includes(route.name)) || !(wire instanceof z.ZodObject))
    return route;
  return {
    ...route,
    response: wire.extend({ warnings: z.array(warning).optional() }),
    async run(shop, input) {
      const hadSeveral = await hasSeveralLocations(shop);
      const reply = await route.run(shop, input);
      const warns = createsToken ? hadSeveral : !hadSeveral && (await hasSeveralLocations(shop));
      return warns ? { ...reply, body: { ...(reply.body as object), ...(await readinessWarnings(shop)) } } : reply;
    },
  };
}
