import { commit, type Outcome } from "#platform/commands";
import type { Shop } from "#platform/shop";
import { accepted, asFiled, named, type Usage, type UsageRequest } from "../rules/usage.ts";
import { subscriptions } from "../subscriptions/records.ts";
import { fileUsage } from "./filing.ts";
import { usageRecords } from "./records.ts";

export function recordUsage(shop: Shop, request: UsageRequest): Promise<Outcome<Usage>> {
  const now = shop.now();
  const receipt = usageRecords.item({ ...request, recordedAt: now });
  return commit(shop, { kind: "usage record", id: request.id, content: request, receipt }, async (shop) => {
    const subscription = named(await subscriptions.load(shop.table, { id: request.subscription }), request, []);
    const usage = asFiled(subscription, accepted(subscription, request, now, []));
    return { result: usage, writes: await fileUsage(shop, { subscription, usages: [usage], mayRefuse: true }) };
  });
}
