import pMap from "p-map";
import { orderRevisions } from "#inventory/orders";
import type { Order } from "#inventory/orders/rules";
import type { Projection, Shop } from "#platform/shop";
import { type Change, type Key, keyText, PARALLEL } from "#platform/table";
import { digest } from "#platform/values";
import { queueItemsOf } from "./records.ts";

/** Keeps each location's queue. An order that has never been routed costs it no read and no write. */
export const queueProjection: Projection = {
  type: orderRevisions.type,
  async project(shop: Shop, changes: Change[]): Promise<void> {
    const routed = changes
      .flatMap(({ after }) => orderRevisions.read(after) ?? [])
      .filter(({ fulfillmentCount }) => fulfillmentCount)
      .sort((a, b) => a.revision - b.revision);
    await pMap(Map.groupBy(routed, ({ id }) => id).values(), (revisions) => follow(shop, revisions), PARALLEL);
  },
};

/** Only the revision before a change says where its fulfillments were, so that is read unless it is in the batch. */
async function follow(shop: Shop, revisions: Order[]): Promise<void> {
  const known = new Set([-1, ...revisions.map(({ revision }) => revision)]);
  const earlier = await shop.table.getMany(
    revisions
      .filter(({ revision }) => !known.has(revision - 1))
      .map(({ id, revision }) => orderRevisions.key({ id, revision: revision - 1 })),
  );
  const isNew = revisions[0]?.revision === 0;
  const states = [...(isNew ? [undefined] : []), ...earlier.map(orderRevisions.read), ...revisions].map(queueItemsOf);
  if (new Set(states.map(digest)).size > 1) await requeue(shop, revisions.at(-1) as Order, states.flat());
}

/**
 * Writes an order's entries, and deletes those of `former` that it no longer has. Revisions can reach the stream in any
 * order, so this may have undone a newer one's work. It therefore looks for a later revision afterwards, and goes on to it.
 */
export async function requeue(shop: Shop, from: Order, former: readonly Key[]): Promise<void> {
  const touched = new Map(former.map((key) => [keyText(key), key]));
  let order: Order | undefined = from;
  while (order) {
    const items = queueItemsOf(order);
    const kept = new Set(items.map(keyText));
    const gone = [...touched.values()].filter((key) => !kept.has(keyText(key)));
    await Promise.all([shop.table.putAll(items), shop.table.deleteAll(gone)]);
    for (const item of items) touched.set(keyText(item), item);
    order = await orderRevisions.load(shop.table, { id: order.id, revision: order.revision + 1 });
  }
}
