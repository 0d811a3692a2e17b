import { loadBooks, loadWholeBooksToChange } from "#inventory/books";
import { withParts } from "#inventory/kits";
import type { Outcome } from "#platform/commands";
import type { Shop } from "#platform/shop";
import { withLocationsSecured } from "./routing/pickup.ts";
import { refuseIfLapsed } from "./rules/hold.ts";
import { type Order, openLines } from "./rules/order.ts";
import { release, releasedLines, withhold } from "./rules/release.ts";
import { shipped } from "./ship.ts";
import { changeOrder, type Edited, type OrderCommand } from "./store/change.ts";
import { salabilityFor } from "./store/posting.ts";
import { orderStates } from "./store/state-records.ts";

export interface Transition extends OrderCommand {
  state: string;
}

/** Puts an order into one of the shop's own states. A state that is not mapped is only noted. */
export function transitionOrder(shop: Shop, command: Transition): Promise<Outcome<Order>> {
  return changeOrder(shop, "transition", command, async (stored, shop): Promise<Edited> => {
    const mapped = await orderStates.load(shop.table, { name: command.state });
    const noted = { ...stored, state: mapped?.name ?? command.state };
    // Goods that have been deducted come back by a return alone.
    if (!mapped || stored.effect === "deduct") return { type: "transitioned", order: noted };
    const { effect } = mapped;
    if (effect === "release") {
      return {
        type: openLines(stored)[0] ? "cancelled" : "transitioned",
        order: release({ ...noted, effect }, shop.now()),
      };
    }

    refuseIfLapsed(stored, shop.now());
    const routes =
      effect === "deduct" ||
      stored.pickupLocation !== undefined ||
      stored.kits?.some(({ shipTogether }) => shipTogether);
    const released = releasedLines(stored);
    const read = await (routes ? loadWholeBooksToChange(shop, stored.lines) : loadBooks(shop, released));
    // A released SKU may have become a kit since, which the books then refuse.
    const books = await withParts(shop, read, released, { levels: routes });
    const order = withhold({ ...noted, effect }, salabilityFor(stored, books), shop.now());
    if (effect === "withhold" || !openLines(order)[0]) {
      return { type: "transitioned", order: await withLocationsSecured(shop, { books, stored, order }), books };
    }
    return { type: "shipped", order: await shipped(shop, { books, stored, order }), books };
  });
}
