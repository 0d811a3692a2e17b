import type { Outcome } from "#commands";
import type { Shop } from "#shop";
import { cancel } from "../rules/orders/cancel.ts";
import type { Order } from "../rules/orders/order.ts";
import { changeOrder, type OrderCommand } from "./change.ts";

export function cancelOrder(shop: Shop, command: OrderCommand): Promise<Outcome<Order>> {
  return changeOrder(shop, "cancellation", command, (order) => ({
    type: "cancelled",
    order: cancel(order, command.lines, shop.now()),
  }));
}
