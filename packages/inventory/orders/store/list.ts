import type { Shop } from "#platform/shop";
import { cursorAt, MAX_BATCH_READ, MAX_SKIPPED_PER_PAGE, type Page, type Paging } from "#platform/table";
import { type Quantity, sameName } from "#platform/values";
import { openLineRecords, openLinesOf, unreservedLineRecords } from "./open-lines.ts";
import { ORDERS, type OrderSummary, orderSummaries } from "./records.ts";

type Filter = Partial<Pick<OrderSummary, "status" | "shippingStatus" | "stock">>;

type Query = Paging & Filter & { location?: string; isOpen?: true };

function passes(summary: OrderSummary | undefined, query: Query): summary is OrderSummary {
  const { location } = query;
  const matches = (field: keyof Filter): boolean => query[field] === undefined || query[field] === summary?.[field];
  if (!summary || (query.isOpen && summary.status !== "open" && summary.status !== "held")) return false;
  const isThere = location === undefined || summary.waitingAt.some((code) => sameName(code, location));
  return isThere && matches("status") && matches("shippingStatus") && matches("stock");
}

export function listOrders(shop: Shop, query: Query): Promise<Page<OrderSummary>> {
  return shop.table.page({ ...ORDERS, descending: true }, query, (item) => {
    const summary = orderSummaries.read(item);
    return passes(summary, query) ? summary : undefined;
  });
}

/** The orders that have open units of a SKU, loose or in kits, or open kits of it. Other filters can shorten a page. */
export async function listOpenOrders(
  shop: Shop,
  sku: string,
  query: Query,
): Promise<Page<OrderSummary & { open: Quantity }>> {
  const range = { ...openLinesOf(sku), descending: true, mayLag: true };
  const { isFiltered } = shop.table;
  const limit = isFiltered ? Math.max(query.limit, MAX_BATCH_READ) : query.limit;
  const orders: (OrderSummary & { open: Quantity })[] = [];
  let [cursor, lastShown, skipped] = [query.cursor, query.cursor, 0];
  // A cursor names an order, and a line does not say whose it is. So a limited caller's page ends at one that it shows.
  do {
    const { items, next } = await shop.table.page(range, { limit, cursor }, (item) => {
      const line = openLineRecords.read(item) ?? unreservedLineRecords.read(item);
      return line && { ...line, place: cursorAt(range, item, item.sk) };
    });
    const summaries = await shop.table.getMany(
      items.map(({ orderId: id, placedAt }) => orderSummaries.key({ id, placedAt })),
    );
    for (const [at, { open, place }] of items.entries()) {
      const summary = orderSummaries.read(summaries[at]);
      if (!passes(summary, query)) skipped++;
      else if (orders.length === query.limit) return { items: orders, next: lastShown };
      else {
        orders.push({ ...summary, open });
        [lastShown, skipped] = [place, 0];
      }
    }
    cursor = next;
  } while (isFiltered && cursor && skipped < MAX_SKIPPED_PER_PAGE);
  return { items: orders, next: cursor };
}
