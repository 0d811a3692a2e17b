import { loadWholeBooksToChange } from "#inventory/books";
import { withParts } from "#inventory/kits";
import type { Outcome } from "#platform/commands";
import type { Shop } from "#platform/shop";
import { withLocationsSecured } from "./routing/pickup.ts";
import { algorithmFor } from "./routing/plan.ts";
import { inTurns, routedByAlgorithm } from "./routing/recommend.ts";
import { inParts } from "./rules/kit-lines.ts";
import { type Order, openLines } from "./rules/order.ts";
import { withUnplacedAsRejected } from "./rules/reject.ts";
import { replace } from "./rules/replace.ts";
import type { Request } from "./rules/requests.ts";
import { ownAlgorithm } from "./rules/route.ts";
import { shipped } from "./ship.ts";
import { changeOrder, type Edited, type OrderCommand } from "./store/change.ts";
import { salabilityFor } from "./store/posting.ts";

export interface Replacement extends OrderCommand {
  lines: Request[];
  fulfillmentId?: string;
}

/** The new units go the way of the order: routed if it has asked for that, and shipped if its state deducts. */
export function replaceGoods(shop: Shop, command: Replacement): Promise<Outcome<Order>> {
  return changeOrder(shop, "replacement", command, async (stored, shop): Promise<Edited> => {
    const lines = inParts(command.lines, stored.kits);
    const whole = await loadWholeBooksToChange(shop, [...lines, ...openLines(stored)]);
    // A SKU may have become a kit since it shipped, which the books then refuse.
    const books = await withParts(shop, whole, lines, { levels: true });
    const order = replace(stored, command, { salabilityOf: salabilityFor(stored, books), now: shop.now() });
    const planning = { books, stored, order };
    if (stored.effect === "deduct") return { type: "replaced", order: await shipped(shop, planning), books };

    const id = ownAlgorithm(order);
    if (id !== undefined) {
      const algorithm = algorithmFor(shop, books.policy.network, { stock: order.stock, id });
      planning.order = await routedByAlgorithm(shop, { ...planning, algorithm, ...inTurns(order, new Map()) });
    }
    const secured = await withLocationsSecured(shop, planning, command.lines);
    return { type: "replaced", order: id === undefined ? secured : withUnplacedAsRejected(stored, secured), books };
  });
}
