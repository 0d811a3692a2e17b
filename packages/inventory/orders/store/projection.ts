import pMap from "p-map";
import { ledgerEntries } from "#inventory/books";
import type { Projection, Shop } from "#platform/shop";
import { type Change, newOrBelow, PARALLEL } from "#platform/table";
import { reservationEntries } from "../rules/history.ts";
import type { Order } from "../rules/order.ts";
import { relistLines } from "./open-lines.ts";
import { orderRevisions, orderSummaries, summaryOf } from "./records.ts";
import { reviewStranded } from "./review-request.ts";

/** Writes each SKU's reservation history and open orders, and the list of all orders. A revision may come twice, or late. */
export const orderProjection: Projection = {
  type: orderRevisions.type,
  async project(shop: Shop, changes: Change[]): Promise<void> {
    const revisions = changes.flatMap(({ after }) => orderRevisions.read(after) ?? []);
    await shop.table.putAll(revisions.flatMap(reservationEntries).map(ledgerEntries.item));
    const latest = new Map(revisions.toSorted((a, b) => a.revision - b.revision).map((order) => [order.id, order]));
    const byOrder = Map.groupBy(revisions, ({ id }) => id);
    const follow = (order: Order): Promise<unknown> =>
      Promise.all([summarize(shop, order), relistLines(shop, order, byOrder.get(order.id) ?? [])]);
    await pMap(latest.values(), follow, PARALLEL);
    await reviewStranded(shop, [...latest.values()]);
  },
};

function summarize(shop: Shop, order: Order): Promise<void> {
  const put = orderSummaries.item(summaryOf(order));
  return shop.table.writeUnlessOutdated({ put, when: newOrBelow("revision", order.revision) });
}
