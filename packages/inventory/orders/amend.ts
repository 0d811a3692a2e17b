import { loadWholeBooksToChange } from "#inventory/books";
import { withParts } from "#inventory/kits";
import type { Offer } from "#inventory/kits/rules";
import type { Outcome } from "#platform/commands";
import type { Shop } from "#platform/shop";
import { withLocationsSecured } from "./routing/pickup.ts";
import { amend } from "./rules/amend.ts";
import { inParts } from "./rules/kit-lines.ts";
import { type Order, openLines } from "./rules/order.ts";
import { release, releasedLines, withhold } from "./rules/release.ts";
import type { Request } from "./rules/requests.ts";
import { shipped } from "./ship.ts";
import { changeOrder, type Edited, type OrderCommand } from "./store/change.ts";
import { salabilityFor } from "./store/posting.ts";

export interface Amendment extends OrderCommand {
  lines: Request[];
}

/** Changes an order's quantities. Only the difference is posted, in the way that the order's state says. */
export function amendOrder(shop: Shop, command: Amendment): Promise<Outcome<Order>> {
  return changeOrder(shop, "amendment", command, async (stored, shop): Promise<Edited> => {
    const lines = [...command.lines, ...inParts(command.lines, stored.kits), ...releasedLines(stored)];
    const books = await withParts(shop, await loadWholeBooksToChange(shop, lines), lines, { levels: true });
    const [salabilityOf, now] = [salabilityFor(stored, books), shop.now()];
    if (stored.effect === "release") {
      // Released units take nothing, so they draw on no allocation either.
      const drawless = (sku: string): Offer => ({ ...salabilityOf(sku), allocations: [], onShelf: Infinity });
      const { order } = amend(withhold(stored, drawless, now), command.lines, { salabilityOf: drawless, now });
      return { type: "amended", order: release(order, now), books };
    }
    const { order, restocking } = amend(stored, command.lines, { salabilityOf, now });
    const ships = stored.effect === "deduct" && openLines(order).length > 0;
    return {
      type: "amended",
      order: ships
        ? await shipped(shop, { books, stored, order })
        : await withLocationsSecured(shop, { books, stored, order }, command.lines),
      movements: restocking,
      books,
    };
  });
}
