import type { Shop } from "#shop";
import { levels } from "../books/level-records.ts";
import { withSettlements } from "../rules/orders/acknowledgements.ts";
import type { Order } from "../rules/orders/order.ts";

/** The order with its acknowledgements marked as settled where counts have come. A count does not write to orders. */
export async function caughtUp(shop: Shop, order: Order): Promise<Order> {
  const keys = order.lines.flatMap(({ sku, acknowledged = [] }) =>
    acknowledged.filter(({ settled }) => !settled).map(({ location }) => levels.key({ sku, location })),
  );
  if (keys.length === 0) return order;
  const items = await shop.table.getMany(keys);
  const bySku = Map.groupBy(
    items.flatMap((item) => levels.read(item) ?? []),
    ({ sku }) => sku,
  );
  return { ...order, lines: order.lines.map((line) => withSettlements(line, bySku.get(line.sku) ?? [])) };
}
