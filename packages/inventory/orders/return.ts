import { loadNetwork } from "#inventory/network";
import { referenced } from "#inventory/network/rules";
import type { Outcome } from "#platform/commands";
import type { Shop } from "#platform/shop";
import type { Order } from "./rules/order.ts";
import { type ReturnLine, returnLines } from "./rules/return.ts";
import { changeOrder, type OrderCommand } from "./store/change.ts";

export interface Return extends OrderCommand {
  lines: ReturnLine[];
  restock: boolean;
  location?: string;
}

export function returnGoods(shop: Shop, command: Return): Promise<Outcome<Order>> {
  return changeOrder(shop, "return", command, async (before, shop) => {
    const location = command.location && referenced(await loadNetwork(shop), "location", command.location).code;
    // A return names no fulfillment, and a warehouse that takes goods back means those that it sent.
    const asked = { lines: command.lines, location, firstFrom: shop.caller.locations };
    const { order, restocking } = returnLines(before, asked, shop.now());
    return { type: "returned", order, movements: command.restock ? restocking : [] };
  });
}
