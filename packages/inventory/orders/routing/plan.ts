import { type Books, Journal, stampOf } from "#inventory/books";
import {
  type Movement,
  type Offers,
  offersOf,
  type Taker,
  unlimitedOffers,
  withSafetyStock,
} from "#inventory/books/rules";
import type { KitDemand } from "#inventory/kits/rules";
import type { Network, StockId } from "#inventory/network/rules";
import { checkAlgorithm, type Plan, planRoute } from "#inventory/routing";
import type { PluginChoice } from "#platform/plugins";
import type { Shop } from "#platform/shop";
import { type Address, type Path, type Quantity, sum, Totals } from "#platform/values";
import type { OrderLine } from "../rules/order.ts";
import { keptTogether } from "./kits.ts";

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
  lines: readonly (Pick<OrderLine, "sku" | "quantity" | "unmanaged"> & Taker)[];
  /** By SKU, the only locations that may ship it, where those are not all of the stock's. */
  limitedTo?: ReadonlyMap<string, ReadonlySet<string>>;
  /** The kits among the lines that ship together, and the channel that sells them. */
  kits?: readonly KitDemand[];
  channel?: string;
  algorithm: PluginChoice;
  destination?: Address;
}

/** Asks an algorithm where lines should ship from. It changes nothing. */
export async function plan(shop: Shop, planning: Planning): Promise<Plan> {
  const { books, after = [], stock, lines, kits = [], limitedTo, channel, algorithm, destination } = planning;
  const journal = new Journal(books, stampOf(shop));
  // Unrouting units that were lost, or are at a disabled or unlinked location, frees no supply for the stock. The plan
  // releases them, so that they do not count as reservations with a claim on other locations' goods.
  const empty = new Totals();
  for (const movement of after) {
    const { sku } = movement;
    const supply = (): Quantity =>
      sum(withSafetyStock(journal.book(sku).position.pools), (pool) => (pool.stocks.includes(stock) ? pool.supply : 0));
    const before = supply();
    journal.force(movement);
    const quantity = movement.kind === "unbind" ? movement.quantity - (supply() - before) : 0;
    if (quantity > 0) journal.force({ kind: "release", sku, stock, quantity });
    empty.add(sku, Math.max(0, quantity));
  }
  // An allocation's location may lack a kit's other parts, or be ruled out, so there the allocated units are a choice and no duty.
  const isRestricted = channel !== undefined && books.policy.network.get("channel", channel)?.strategy === "RESTRICT";
  const mayGoAnywhere = new Set(
    isRestricted ? [] : [...kits.flatMap(({ parts }) => parts.map(({ sku }) => sku)), ...(limitedTo?.keys() ?? [])],
  );
  const offersFor = ({ sku, drawing: drawn, reserved, ahead }: Planning["lines"][number]): Offers => {
    const less = (quantity: Quantity): Quantity => Math.max(0, quantity - (empty.get(sku) ?? 0));
    const own = reserved && { ...reserved, firm: less(reserved.firm) };
    const drawing = drawn && mayGoAnywhere.has(sku) ? { ...drawn, quantity: Infinity } : drawn;
    return offersOf(journal.book(sku), seller, { drawing, reserved: own, ahead });
  };
  const active = books.policy.network.activeLocations(stock);
  const seller = { stock, locations: active.map(({ code }) => code), policy: books.policy };
  const offered = lines.map((line) => ({
    sku: line.sku,
    quantity: line.quantity,
    ...(line.unmanaged
      ? unlimitedOffers(journal.book(line.sku), { locations: [...(limitedTo?.get(line.sku) ?? seller.locations)] })
      : within(offersFor(line), limitedTo?.get(line.sku))),
  }));
  const planned = await planRoute(shop, algorithm, {
    stock,
    // Only the code and address are passed on, because an algorithm may send candidates to an outside endpoint.
    candidates: active.map(
      ({ code, name, enabled, metadata, extensions, provider, remoteId, ownsCounts, booksOrders, ...place }) => ({
        code,
        ...place,
      }),
    ),
    lines: offered,
    destination,
  });
  if (kits.length === 0) return planned;
  return keptTogether(
    planned,
    offered.map((line, at) => ({ ...line, unmanaged: lines[at]?.unmanaged })),
    kits,
  );
}

/** The other locations' goods are left out only now, since they still serve other orders. */
function within(all: Offers, locations: ReadonlySet<string> | undefined): Offers {
  if (!locations) return all;
  const offers = new Map([...all.offers].filter(([location]) => locations.has(location)));
  const { fill } = all;
  if (!fill) return { offers };
  return {
    offers,
    fill: (from, wanted, most) =>
      fill(
        from.filter((location) => locations.has(location)),
        wanted,
        most,
      ),
  };
}
