import pMap from "p-map";
import { ledgerEntries, ledgerOf, loadPositions } from "#inventory/books";
import { type Book, type LedgerEntry, levelIn, type Position, type Site } from "#inventory/books/rules";
import { findOrder, openLineRecords, openLinesOf, orderRevisions } from "#inventory/orders";
import { managedOf, type Order, partsOf } from "#inventory/orders/rules";
import { type Shop, unfiltered } from "#platform/shop";
import { Contention, chunks, PARALLEL } from "#platform/table";
import { type Instant, MINUTE, sameName, sum } from "#platform/values";
import type { Evidence } from "./rules/history.ts";

// A large operation's entries carry the time at which it began, and it may have been cut off and finished later.
const LONGEST_OPERATION = 15 * MINUTE;

/** Reads what has happened to levels since they were counted. Many SKUs share an order, so each is read once. */
export class EvidenceReader {
  readonly #shop: Shop;
  readonly #site: Site;
  /** The earliest time at which anything was counted. */
  readonly #earliest: Instant;
  readonly #orders = new Map<string, Promise<Order[]>>();

  constructor(shop: Shop, site: Site, earliest: Instant) {
    // The orders and entries of other locations bear on what is on these shelves.
    this.#shop = unfiltered(shop);
    this.#site = site;
    this.#earliest = earliest;
  }

  /** A level that has not changed since `since`, of a SKU with no routed order, needs no reads. */
  async of(book: Book, since: { at: Instant; levelRevision: number }): Promise<Evidence> {
    const level = levelIn(book, this.#site.location);
    const hasChanged = level.revision > since.levelRevision || (level.latestAt ?? level.updatedAt) > since.at;
    // The ledger is read second, so an order that leaves meanwhile is found in one or the other.
    const open = await this.#routedOrders(book.position);
    const ledger = hasChanged ? await this.#ledger(level.sku, since.at - LONGEST_OPERATION) : [];
    const entries = ledger
      .filter((entry) => entry.kind === "adjustment")
      .filter(({ location, revision }) => sameName(location, level.location) && revision <= level.revision);
    const closed = ledger.flatMap((entry) => {
      const givesUp = entry.kind === "reservation" ? entry.quantity > 0 : entry.type === "sell";
      return (givesUp && entry.at >= since.at && entry.orderId) || [];
    });
    const orders = await pMap(new Set([...open, ...closed]), (id) => this.#revisionsOf(id), PARALLEL);
    return { level, site: this.#site, entries, orders };
  }

  async #ledger(sku: string, from: Instant): Promise<LedgerEntry[]> {
    return (await this.#shop.table.all(ledgerOf(sku, { from }))).flatMap((item) => ledgerEntries.read(item) ?? []);
  }

  /** The list of open orders is a moment behind. The position is not, and says how many routed units they must have. */
  #routedOrders(known: Position): Promise<string[]> {
    const { sku } = known;
    const { table } = this.#shop;
    return table.retrying(async (failures) => {
      const position = failures === 0 ? known : (await loadPositions(this.#shop, [sku]))[0]?.position;
      let unseen = sum(Object.values(position?.routed ?? {}), Number);
      if (unseen <= 0) return [];
      const listed = (await table.all(openLinesOf(sku))).flatMap((item) => openLineRecords.read(item)?.orderId ?? []);
      const seen: string[] = [];
      for (const ids of chunks(listed, PARALLEL.concurrency)) {
        if (failures > 0) for (const id of ids) this.#orders.delete(id);
        const orders = await Promise.all(ids.map((id) => this.#revisionsOf(id)));
        unseen -= sum(orders, ([latest]) => (latest ? routedUnits(latest, sku) : 0));
        seen.push(...ids);
        if (unseen <= 0) return seen;
      }
      throw new Contention("The newest orders are not listed yet");
    });
  }

  #revisionsOf(id: string): Promise<Order[]> {
    const revisions = this.#orders.get(id) ?? this.#readRevisions(id);
    this.#orders.set(id, revisions);
    return revisions;
  }

  /** From the latest back to the one that stood when counting began. */
  async #readRevisions(id: string): Promise<Order[]> {
    const revisions: Order[] = [];
    let order = await findOrder(this.#shop, id);
    while (order) {
      revisions.push(order);
      if (order.revision === 0 || order.change.at <= this.#earliest) break;
      order = await orderRevisions.load(this.#shop.table, { id, revision: order.revision - 1 });
    }
    return revisions;
  }
}

function routedUnits(order: Order, sku: string): number {
  const line = order.lines.find((one) => one.sku === sku);
  return line ? sum(managedOf(line, partsOf(order).get(sku)).waiting, ({ quantity }) => quantity) : 0;
}
