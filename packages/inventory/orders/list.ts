import type { Shop } from "#shop";
import type { Page, Paging } from "#table";
import { ORDERS, type OrderSummary, orderSummaries } from "./records.ts";

type Filter = Partial<Pick<OrderSummary, "status" | "stock">>;

export function listOrders(shop: Shop, query: Paging & Filter): Promise<Page<OrderSummary>> {
  return shop.table.page({ partition: ORDERS, descending: true }, query, (item) => {
    const summary = orderSummaries.read(item);
    const matches = (field: keyof Filter): boolean => query[field] === undefined || query[field] === summary?.[field];
    return matches("status") && matches("stock") ? summary : undefined;
  });
}
