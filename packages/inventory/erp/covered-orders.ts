import pMap from "p-map";
import { type Journal, ledgerEntries, ledgerOf } from "#inventory/books";
import type { Level } from "#inventory/books/rules";
import {
  findOrderToChange,
  listedLinesOf,
  type OpenLine,
  openLineRecords,
  openLinesOf,
  orderRevisions,
} from "#inventory/orders";
import { type Order, withSettlements } from "#inventory/orders/rules";
import { type Shop, unfiltered } from "#platform/shop";
import { Contention, chunks, type Key, PARALLEL } from "#platform/table";
import { fieldError, fold, type Instant, type Quantity, SECOND, sum } from "#platform/values";
import type { CountRow } from "./rules/count-row.ts";
import { type Covered, type Covering, coverInferred, coverNamed, givenUpAt } from "./rules/cover.ts";

interface Count {
  counted: readonly CountRow[];
  named: readonly string[];
  asOf: Instant;
  /** Whether there is still time to wait for the stream to list the newest orders. */
  mayWait(): boolean;
}

/** Covers the orders that a count names. At an ERP's location, any further fall covers the oldest orders. */
export async function coverOrders(
  shop: Shop,
  journal: Journal,
  { counted, named, asOf, mayWait }: Count,
): Promise<void> {
  const { policy, stamp } = journal;
  const bySku = Map.groupBy(counted, ({ level }) => fold(level.sku));
  const covering: Covering = {
    asOf,
    now: stamp.at,
    policy,
    bookOf: (sku) => journal.book(sku),
    rowsOf: (sku) => bySku.get(fold(sku)) ?? [],
  };
  const orders = new OrdersOfCount(shop, journal, covering);

  await orders.load(named);
  for (const id of new Set(named)) {
    const order = orders.get(id);
    if (order) orders.revise(order, coverNamed(order, covering));
    else journal.refuse("invalid", fieldError(["settles", named.indexOf(id)], `There is no order "${id}"`));
  }

  const fallen = counted.filter(
    (row) => policy.network.get("location", row.level.location)?.booksOrders && hasFall(row),
  );
  const lists = await pMap(
    fallen,
    async (row) => ({ row, ids: await candidatesFor(shop, row, { orders, covering }) }),
    PARALLEL,
  );
  // Most falls are explained by their oldest order, so those are read side by side.
  await orders.load(lists.flatMap(({ ids }) => ids.slice(0, 1)));
  for (const { row, ids } of lists) {
    const seen: Order[] = [];
    for (const some of chunks(ids, PARALLEL.concurrency)) {
      if (!hasFall(row)) break;
      await orders.load(some);
      for (const order of some.flatMap((id) => orders.get(id) ?? [])) {
        if (order.placedAt <= asOf) row.giveUp(await orders.givenUpSinceCount(order.id, row));
        orders.revise(order, coverInferred(order, row, covering));
        seen.push(order);
      }
    }
    row.isBlind = hasFall(row) && !areAllOpenOrders(seen, row, journal);
  }
  if (counted.some(({ isBlind }) => isBlind) && mayWait()) {
    throw new Contention("The newest orders are not listed yet");
  }
}

function hasFall(row: CountRow): boolean {
  return row.fallFor(0, "inferred") > 0;
}

/**
 * The orders that an ERP may have booked at a level: those that have shipped from it since, and then those that were
 * open, oldest first. Holds and preorders come after them, and last those that were booked already when they were listed.
 */
async function candidatesFor(
  shop: Shop,
  { level, shipments }: CountRow,
  { orders, covering: { policy, asOf, now } }: { orders: OrdersOfCount; covering: Covering },
): Promise<string[]> {
  const stocks = policy.network.stocksServedBy(level.location);
  const rankOf = ({ unbooked, isHeld, awaited }: OpenLine): number =>
    unbooked === 0 ? 2 : isHeld || awaited?.by !== undefined ? 1 : 0;
  const open = (await shop.table.all(openLinesOf(level.sku)))
    .flatMap((item) => openLineRecords.read(item) ?? [])
    .map((line) => ({ ...line, rank: rankOf(line) }));
  // The stream writes an order's entries before it takes the order off the list, so one or the other has it.
  const entries = now - asOf > SECOND ? await shop.table.all(ledgerOf(level.sku, { from: asOf })) : [];
  const listed = new Set([...shipments, ...open].map(({ orderId }) => orderId));
  const closedIds = entries
    .flatMap((item) => ledgerEntries.read(item) ?? [])
    .flatMap((entry) => (entry.kind === "reservation" && entry.quantity > 0 ? entry.orderId : []))
    .filter((id) => !listed.has(id));
  await orders.load(closedIds);
  const closed = closedIds
    .flatMap((id) => orders.get(id) ?? [])
    .map(({ id, stock, placedAt }) => ({ orderId: id, stock, placedAt, rank: 0 }));
  const queue = [...open, ...closed]
    .filter(({ stock }) => stocks.includes(stock))
    .sort((a, b) => a.rank - b.rank || a.placedAt - b.placedAt);
  return [...new Set([...shipments, ...queue].map(({ orderId }) => orderId))];
}

/** The list of open orders is a moment behind. The position is not, and has their total. */
function areAllOpenOrders(orders: readonly Order[], { level: { sku, location } }: CountRow, journal: Journal): boolean {
  const { reserved, routed } = journal.book(sku).position;
  const stocks = journal.policy.network.stocksServedBy(location);
  const lines = orders.filter(({ stock }) => stocks.includes(stock)).flatMap(listedLinesOf);
  const seen = sum(lines, (line) => (line.sku === sku ? line.open : 0));
  return seen >= sum(stocks, (stock) => (reserved[stock] ?? 0) + (routed[stock] ?? 0));
}

/** The orders that a command has read, each with one new revision however many of its figures cover it. */
class OrdersOfCount {
  readonly #shop: Shop;
  readonly #journal: Journal;
  readonly #covering: Covering;
  readonly #read = new Map<string, Order | undefined>();

  constructor(shop: Shop, journal: Journal, covering: Covering) {
    this.#shop = shop;
    this.#journal = journal;
    this.#covering = covering;
  }

  async load(ids: readonly string[]): Promise<void> {
    const read = async (id: string): Promise<void> => {
      // Only its units at the counted levels are touched, and nothing of it is shown.
      const order = await findOrderToChange(this.#shop, id, { beyondReach: true });
      const levelsOf = (sku: string): Level[] => this.#covering.rowsOf(sku).map(({ level }) => level);
      this.#read.set(
        id,
        order && { ...order, lines: order.lines.map((line) => withSettlements(line, levelsOf(line.sku))) },
      );
    };
    await pMap(new Set(ids.filter((id) => !this.#read.has(id))), read, PARALLEL);
  }

  get(id: string): Order | undefined {
    const order = this.#read.get(id);
    return order && (orderRevisions.read(this.#journal.record(this.#nextKey(order))) ?? order);
  }

  /** The figure may lack units of an order that no longer wants them. They must not pass for another order's. */
  async givenUpSinceCount(id: string, row: CountRow): Promise<Quantity> {
    const { asOf, policy } = this.#covering;
    let [total, after] = [0, this.#read.get(id)];
    while (after && after.revision > 0 && after.change.at > asOf) {
      const before = await orderRevisions.load(unfiltered(this.#shop).table, { id, revision: after.revision - 1 });
      if (before) total += givenUpAt(row, before, after, policy.network);
      after = before;
    }
    return total;
  }

  revise({ id }: Order, covered: Covered | undefined): void {
    const stored = this.#read.get(id);
    if (!covered || !stored) return;
    for (const movement of covered.movements) this.#journal.force(movement);
    const change = { ...this.#journal.stamp, type: "settled" as const };
    this.#journal.store(orderRevisions.item({ ...covered.order, revision: stored.revision + 1, change }));
  }

  #nextKey({ id, revision }: Order): Key {
    return orderRevisions.key({ id, revision: revision + 1 });
  }
}
