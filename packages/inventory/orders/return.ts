import type { Outcome } from "#commands";
import type { Shop } from "#shop";
import { loadNetwork } from "../network/store.ts";
import type { Line, Order } from "../rules/orders/order.ts";
import { takeBack } from "../rules/orders/take-back.ts";
import { referenced } from "../rules/references.ts";
import { changeOrder, type OrderCommand } from "./change.ts";

export interface Return extends OrderCommand {
  lines: Line[];
  restock: boolean;
  location?: string;
}

export function returnGoods(shop: Shop, command: Return): Promise<Outcome<Order>> {
  return changeOrder(shop, "return", command, async (before, shop) => {
    const location = command.location && referenced(await loadNetwork(shop), "location", command.location).code;
    const { order, restocking } = takeBack(before, { lines: command.lines, location }, shop.now());
    return { type: "returned", order, movements: command.restock ? restocking : [] };
  });
}
