import type { Outcome } from "#commands";
import type { Shop } from "#shop";
import { loadNetwork } from "../network/store.ts";
import { cancel } from "../rules/orders/cancel.ts";
import type { Order } from "../rules/orders/order.ts";
import { referenced } from "../rules/references.ts";
import { changeOrder, type OrderCommand } from "./change.ts";

export interface Cancellation extends OrderCommand {
  location?: string;
  restock?: boolean;
}

export function cancelOrder(shop: Shop, command: Cancellation): Promise<Outcome<Order>> {
  return changeOrder(shop, "cancellation", command, async (before, shop) => {
    const location = command.location && referenced(await loadNetwork(shop), "location", command.location).code;
    const { order, moves } = cancel(before, { ...command, location }, shop.now());
    return { type: "cancelled", order, movements: moves };
  });
}
