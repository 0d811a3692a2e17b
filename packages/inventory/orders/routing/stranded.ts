import pMap from "p-map";
import { type Books, bookOf, loadWholeBooksToChange, stampOf } from "#inventory/books";
import type { Demand } from "#inventory/books/rules";
import type { Shop } from "#platform/shop";
import { PARALLEL } from "#platform/table";
import { digest } from "#platform/values";
import { differenceOf } from "../rules/difference.ts";
import type { Order } from "../rules/order.ts";
import { ownAlgorithm } from "../rules/route.ts";
import { strandedLines } from "../rules/stranded.ts";
import { changeOrder, type Edited } from "../store/change.ts";
import { listedLinesOf, type OpenLine, openLineRecords, strandedLinesOf } from "../store/open-lines.ts";
import { posted } from "../store/posting.ts";
import { algorithmFor } from "./plan.ts";
import { routedByAlgorithm } from "./recommend.ts";

/** The order with its stranded units routed as far as they can be, by its own algorithm or else its stock's. */
export async function withStrandedRouted(
  shop: Shop,
  { books, order }: { books: Books; order: Order },
  behind?: ReadonlyMap<string, readonly Demand[]>,
): Promise<Order> {
  const lines = strandedLines(order, (sku) => ({ position: bookOf(books, sku).position, behind: behind?.get(sku) }));
  if (lines.length === 0) return order;
  const id = ownAlgorithm(order);
  const algorithm = algorithmFor(shop, books.policy.network, { stock: order.stock, id });
  const placed = await routedByAlgorithm(shop, { books, stored: order, order, algorithm, lines });
  if (digest(placed.fulfillments) === digest(order.fulfillments)) return order;
  // A rejection states a fact, so it must not be refused for what the plan would take.
  if (posted(books, differenceOf(order, placed).movements, { stamp: stampOf(shop) }).isRefused()) return order;
  // If the order has not asked for it, the rest of it is still not to be routed.
  return id === undefined ? { ...placed, routing: order.routing } : placed;
}

/** One run's view of the orders with stranded units. Each SKU's list is read once. */
export class StrandedOrders {
  readonly #shop: Shop;
  readonly #lists = new Map<string, Promise<OpenLine[]>>();
  readonly #hadTheirTurn = new Map<string, Order>();

  constructor(shop: Shop) {
    this.#shop = shop;
  }

  /** The oldest first. */
  of(sku: string): Promise<OpenLine[]> {
    const read = async (): Promise<OpenLine[]> =>
      (await this.#shop.table.all(strandedLinesOf(sku)))
        .flatMap((item) => openLineRecords.read(item) ?? [])
        .filter(({ stranded }) => stranded);
    const list = this.#lists.get(sku) ?? read();
    this.#lists.set(sku, list);
    return list;
  }

  /** Other stranded units claim nothing: those of older orders have had their turn, and could not use what is left. */
  async route(orderId: string): Promise<void> {
    const { result } = await changeOrder(this.#shop, "routing", { orderId }, async (order, shop): Promise<Edited> => {
      const lines = listedLinesOf(order).filter(({ stranded }) => stranded);
      const books = await loadWholeBooksToChange(shop, lines);
      const behind = await pMap(lines, async ({ sku }) => [sku, await this.#others(sku, orderId)] as const, PARALLEL);
      return { type: "routed", order: await withStrandedRouted(shop, { books, order }, new Map(behind)), books };
    });
    this.#hadTheirTurn.set(orderId, result);
  }

  async #others(sku: string, but: string): Promise<Demand[]> {
    const others = (await this.of(sku)).filter(({ orderId }) => orderId !== but);
    return others.map((listed) => {
      const order = this.#hadTheirTurn.get(listed.orderId);
      const { stock, stranded = 0 } = (order && listedLinesOf(order).find((line) => line.sku === sku)) ?? listed;
      return { stock, quantity: stranded };
    });
  }
}
