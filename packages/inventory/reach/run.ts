import { orderRevisions } from "#inventory/orders";
import type { Input, Reply, Route } from "#platform/http";
import type { Projection, Shop } from "#platform/shop";
import { Problem } from "#platform/values";
import { noteUse, notingUse } from "#services/access";
import { actingAs } from "./acting.ts";
import { refusalFor, refuseOthersFulfillment } from "./refusals.ts";
import { ownParts } from "./rules/answers.ts";
import { isOpenTo } from "./rules/routes.ts";
import { withoutOthersWords } from "./withholding.ts";

// An order must not wait for a note of its token's use. The stream makes that, from the order's actor.
const CHANGES_ORDERS = ["orders:write", "write_orders"];

/** Runs a route of any API for its caller. */
export async function runFor(shop: Shop, route: Route, input: Input): Promise<Reply> {
  if (!isOpenTo(shop.caller, route.name)) {
    throw new Problem("forbidden", "This route is not open to a token with your limits on locations and channels.");
  }
  if (route.scope === "open") return route.run(shop, input);
  const run = async (opened: Shop): Promise<Reply> => {
    const shop = actingAs(opened, opened.caller);
    await refuseOthersFulfillment(shop, input);
    const reply = await route.run(shop, input).catch(async (error: unknown) => {
      throw await refusalFor(shop, route, input, error);
    });
    return { ...reply, body: await withoutOthersWords(shop, route, input, ownParts(reply.body, shop.caller)) };
  };
  return CHANGES_ORDERS.includes(route.scope) ? run(shop) : notingUse(shop, run);
}

export const lastUseProjection: Projection = {
  type: orderRevisions.type,
  async project(shop, changes): Promise<void> {
    for (const { after } of changes) {
      const change = orderRevisions.read(after)?.change;
      if (change) await noteUse(shop, { actor: change.actor, at: change.at });
    }
  },
};
