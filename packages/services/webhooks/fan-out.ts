import pMap from "p-map";
import { withNames } from "#platform/aliases";
import type { Announcer, Projection, Shop, ShopEvent } from "#platform/shop";
import { type Item, PARALLEL } from "#platform/table";
import { digest, isLimited, type Json, type Reach } from "#platform/values";
import { hasExpired } from "#services/access";
import { deliveryJob } from "./deliver.ts";
import { type Delivery, deliveries, isInTimeOf, WEBHOOKS, type Webhook, webhooks } from "./records.ts";

/** Gives what a webhook with limits is told of an event about an item: a part of its data, or nothing. */
type EventFilter = (shop: Shop) => Promise<(reach: Reach, item: Item, data: Json) => Json | undefined>;

/** Turns an announcer's events into deliveries. It runs off the stream, so no order ever waits for a receiver. */
export function webhookProjection({ itemType, eventsOf }: Announcer, loadFilter: EventFilter): Projection {
  return {
    type: itemType,
    async project(shop, changes): Promise<void> {
      const events = changes.flatMap((change) =>
        eventsOf(change).map((event) => ({ event, item: change.after ?? change.before })),
      );
      if (events.length === 0) return;
      const hooks = (await shop.table.allCached(WEBHOOKS.partition)).flatMap((item) => webhooks.read(item) ?? []);
      const filter = hooks.some(isLimited) ? await loadFilter(shop) : undefined;
      const due = events.flatMap(({ event, item }) =>
        hooks.flatMap((hook) => {
          if (!wants(hook, event) || hasExpired(hook, event.at ?? shop.now())) return [];
          const data = isLimited(hook) ? item && filter?.(hook, item, event.data) : event.data;
          return data === undefined ? [] : deliveryOf(shop, hook, { ...event, data });
        }),
      );
      await pMap(await withNames(shop, due), (delivery) => queueOnce(shop, delivery), PARALLEL);
    },
  };
}

function wants(webhook: Webhook, event: ShopEvent): boolean {
  return webhook.enabled && isInTimeOf(webhook, event) && (webhook.events?.includes(event.type) ?? !event.onlyIfNamed);
}

function deliveryOf(shop: Shop, webhook: Webhook, { type, source, at = shop.now(), data }: ShopEvent): Delivery {
  const id = `evt_${digest([type, source])}`;
  return { webhook: webhook.id, id, revision: 0, type, at, data, state: "pending", attempts: [] };
}

/** A replayed stream record finds its delivery already there. */
function queueOnce(shop: Shop, delivery: Delivery): Promise<void> {
  return shop.table.retrying(async (failures) => {
    if (failures > 0 && (await deliveries.load(shop.table, delivery))) return;
    await shop.table.write([deliveries.save(delivery), { put: deliveryJob(delivery, shop.now()) }]);
  });
}
