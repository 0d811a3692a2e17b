import pMap from "p-map";
import type { Projection, Shop } from "#shop";
import { type Change, newOrBelow, PARALLEL } from "#table";
import { ledgerEntries } from "../books/ledger-records.ts";
import { reservationEntries } from "../rules/orders/history.ts";
import type { Order } from "../rules/orders/order.ts";
import { orderRevisions, orderSummaries, summaryOf } from "./records.ts";

/** Writes each SKU's reservation history and the list of orders. A revision may come twice, or late. */
export const orderProjection: Projection = {
  type: orderRevisions.type,
  async project(shop: Shop, changes: Change[]): Promise<void> {
    const revisions = changes.flatMap(({ after }) => orderRevisions.read(after) ?? []);
    await shop.table.putAll(revisions.flatMap(reservationEntries).map(ledgerEntries.item));
    const latest = new Map(revisions.toSorted((a, b) => a.revision - b.revision).map((order) => [order.id, order]));
    await pMap(latest.values(), (order) => summarize(shop, order), PARALLEL);
  },
};

function summarize(shop: Shop, order: Order): Promise<void> {
  const put = orderSummaries.item(summaryOf(order));
  return shop.table.writeUnlessOutdated({ put, when: newOrBelow("revision", order.revision) });
}
