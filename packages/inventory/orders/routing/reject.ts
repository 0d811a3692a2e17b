import { bookOf, Journal, loadWholeBooksToChange, stampOf } from "#inventory/books";
import type { Outcome } from "#platform/commands";
import type { Shop } from "#platform/shop";
import { type Order, openLines } from "../rules/order.ts";
import { reject } from "../rules/reject.ts";
import type { Request } from "../rules/requests.ts";
import { changeOrder, type Edited, type OrderCommand } from "../store/change.ts";
import { withStrandedRouted } from "./stranded.ts";

export interface Rejection extends OrderCommand {
  fulfillmentId: string;
  lines?: Request[];
}

/** Books the loss, and then routes the units on the books as that has left them. Both are one change. */
export function rejectFulfillment(shop: Shop, command: Rejection): Promise<Outcome<Order>> {
  return changeOrder(shop, "rejection", command, async (stored, shop): Promise<Edited> => {
    const books = await loadWholeBooksToChange(shop, openLines(stored));
    const loss = reject(stored, command, {
      bookOf: (sku) => bookOf(books, sku),
      policy: books.policy,
      now: shop.now(),
    });
    const journal = new Journal(books, stampOf(shop));
    for (const movement of loss.movements) journal.force(movement);
    const opened = new Map([...books.opened].map(([sku, one]) => [sku, { ...one, book: journal.book(sku) }]));
    const order = await withStrandedRouted(shop, { books: { ...books, opened }, order: loss.order });
    return { type: "rejected", via: loss, order, books };
  });
}
