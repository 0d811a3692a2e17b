import { entriesInLists, orderRevisions } from "#inventory/orders";
import { type Order, openLines } from "#inventory/orders/rules";
import { queueItemsOf } from "#inventory/picking";
import type { Shop } from "#platform/shop";
import { type Item, quietly, type Write } from "#platform/table";
import { overItems, type UpgradeStep } from "#platform/upgrade";
import { withBackorders } from "./rules/backorders.ts";
import { shares, sharesOf } from "./shares.ts";

/** It scans, since the list of orders is the stream's, and may be behind. */
export const upgradeOrders: UpgradeStep = overItems("orders", { type: orderRevisions.type }, async (shop, items) =>
  (await ofOpenOrders(shop, items)).flatMap(changesFor),
);

/** Those of the revisions that are an open order's latest. A later one may be on another page. */
async function ofOpenOrders(shop: Shop, revisions: Item[]): Promise<Item[]> {
  const lastOfEach = new Map(revisions.map((item) => [item.pk, item]));
  const open = [...lastOfEach.values()].filter(({ data }) => openLines(data as Order).length > 0);
  const later = await shop.table.getMany(
    open.map(({ data }) => data as Order).map(({ id, revision }) => orderRevisions.key({ id, revision: revision + 1 })),
  );
  return open.filter((_, at) => !later[at]);
}

function changesFor(item: Item): Write[][] {
  const order = withBackorders(item.data as Order);
  const items = [
    // The item keeps its other attributes, because an order's first revision is also its command's receipt.
    ...(order === item.data ? [] : [quietly({ ...item, data: order })]),
    ...entriesInLists(order).values(),
    ...queueItemsOf(order),
    ...sharesOf(order).map(shares.item),
  ];
  return items.map((put) => [{ put }]);
}
