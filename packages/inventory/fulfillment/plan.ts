import type { PluginChoice } from "#plugins";
import { checkAlgorithm, type Plan, planRoute } from "#routing";
import type { Shop } from "#shop";
import type { Address, Path } from "#values";
import { Journal, stampOf } from "../books/journal.ts";
import type { Books } from "../books/load.ts";
import type { Movement } from "../rules/movement.ts";
import type { Network, StockId } from "../rules/network.ts";
import { type Drawing, offersOf, unlimitedOffers } from "../rules/offers.ts";
import type { OrderLine } from "../rules/orders/order.ts";

export const PRIORITY: PluginChoice = { id: "priority" };

/** The algorithm that a request names at `path`, or else the stock's. The stock's settings apply if it is the stock's. */
export function algorithmFor(
  shop: Shop,
  network: Network,
  ask: { stock: StockId; id?: string; path?: Path },
): PluginChoice {
  const own = network.get("stock", ask.stock)?.algorithm ?? PRIORITY;
  if (ask.id === undefined || ask.id === own.id) return own;
  shop.plugins.get("routingAlgorithm", ask.id, ask.path ?? ["algorithm"]);
  checkAlgorithm(shop.plugins, { id: ask.id }, ask.path ?? ["algorithm"]);
  return { id: ask.id };
}

export interface Planning {
  books: Books;
  /** Movements of the same command that the plan must take as made. */
  after?: readonly Movement[];
  stock: StockId;
  /** One for each SKU. */
  lines: readonly (Pick<OrderLine, "sku" | "quantity" | "unmanaged"> & { drawing?: Drawing })[];
  algorithm: PluginChoice;
  destination?: Address;
}

/** Asks an algorithm where lines should ship from. It changes nothing. */
export function plan(shop: Shop, { books, after = [], stock, lines, algorithm, destination }: Planning): Promise<Plan> {
  const journal = new Journal(books, stampOf(shop));
  for (const movement of after) journal.force(movement);
  const active = books.policy.network.activeLocations(stock);
  const drawer = { stock, locations: active.map(({ code }) => code), policy: books.policy };
  return planRoute(shop, algorithm, {
    stock,
    // Only the address: a candidate may be sent to a shop's own endpoint.
    candidates: active.map(
      ({ code, name, enabled, metadata, extensions, provider, remoteId, ownsCounts, ...place }) => ({ code, ...place }),
    ),
    lines: lines.map(({ sku, quantity, unmanaged, drawing }) => ({
      sku,
      quantity,
      ...(unmanaged ? unlimitedOffers(journal.book(sku), drawer) : offersOf(journal.book(sku), drawer, drawing)),
    })),
    destination,
  });
}
