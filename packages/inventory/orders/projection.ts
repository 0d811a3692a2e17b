import pMap from "p-map";
import type { Projection, Shop } from "#shop";
import { type Change, newOrBelow, PARALLEL } from "#table";
import { ledgerEntries } from "../books/ledger-records.ts";
import { reservationEntries } from "../rules/orders/history.ts";
import { type Order, statusOf } from "../rules/orders/order.ts";
import { orderRevisions, orderSummaries } from "./records.ts";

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
  const { id, revision, stock, channel, placedAt, lines, change } = order;
  const status = statusOf(order);
  const summary = { id, revision, stock, channel, placedAt, status, lineCount: lines.length, updatedAt: change.at };
  return shop.table.writeUnlessOutdated({ put: orderSummaries.item(summary), when: newOrBelow("revision", revision) });
}
