import {
  type Books,
  bookStepper,
  booksFor,
  type Journal,
  loadBooks,
  loadBooksForLines,
  loadBooksToChange,
  stampOf,
  touchesLevels,
} from "#inventory/books";
import type { Demand, Movement } from "#inventory/books/rules";
import { loadNetwork } from "#inventory/network";
import { commitRevision, type Decision, type Outcome } from "#platform/commands";
import type { Shop } from "#platform/shop";
import type { Item } from "#platform/table";
import { digest, found, type Line, type Metadata, Problem } from "#platform/values";
import { type Difference, differenceOf, entriesOf } from "../rules/difference.ts";
import type { ChangeType, Order } from "../rules/order.ts";
import { withPickedLots } from "../rules/picked-lots.ts";
import { rescheduled } from "../rules/queue.ts";
import { newDestinations, refuseOutOfZone } from "../rules/redirect.ts";
import type { Request } from "../rules/requests.ts";
import { posted } from "./posting.ts";
import { firstTurns, sparingOlderPromises } from "./queues.ts";
import { findOrderToChange, orderRevisions, retryingIfChanged, revisionsOf } from "./records.ts";
import { retryIfSettledSince, withLatestSettlements } from "./settlements.ts";

export interface OrderCommand {
  /** May be left out only if repeating the change does no harm. */
  id?: string;
  orderId: string;
  /** The revision that the caller decided on. The command is refused if the order has changed since. */
  basedOn?: number;
  lines?: readonly Line[];
  note?: string;
  metadata?: Metadata;
}

export interface Edited {
  order: Order;
  type: ChangeType;
  /** A step on the way to `order` whose movements must come first, such as a loss before the routing that mends it. */
  via?: Difference;
  /** Beyond those that follow from the difference between the two revisions. */
  movements?: Movement[];
  /** Posts movements that depend on the books after the others. It needs the levels at `locations` as well. */
  followUp?: { locations: string[]; post(journal: Journal, movements: readonly Movement[]): void };
  /** The books that the edit was based on, if it read any. The change is then guarded by those very figures. */
  books?: Books;
  /** Its waiting units were routed in their turn, so they have passed no one. */
  isInTurn?: true;
  /** Stored with the new revision. */
  jobs?: Item[];
  /** The request's lines, if they are not at `lines`. */
  requests?: readonly Request[];
}

/** Runs a command on an order: `edit` gives the next revision, and the books follow it in the same commit. */
export function changeOrder(
  shop: Shop,
  kind: string,
  command: OrderCommand,
  edit: (order: Order, shop: Shop) => Edited | Promise<Edited>,
): Promise<Outcome<Order>> {
  const { id, orderId, basedOn, note, metadata } = command;
  const decide = async (shop: Shop, before: Order): Promise<Decision<number>> => {
    if (basedOn !== undefined && basedOn !== before.revision)
      throw new Problem("stale_version", `The order is at revision ${before.revision}.`);
    const edited = await edit(before, shop);
    if (digest(edited.order) === digest(before)) return { result: before.revision };
    for (const address of newDestinations(before, edited.order))
      refuseOutOfZone(before, address, await loadNetwork(shop));
    const difference = differenceOf(edited.via?.order ?? before, edited.order);
    const movements = [...(edited.via?.movements ?? []), ...difference.movements, ...(edited.movements ?? [])];
    const books = edited.books ?? (await booksOf(shop, before, movements, edited.followUp?.locations));
    retryIfSettledSince(before, books);
    const stamp = stampOf(shop, { commandId: id, note, metadata });
    const change = { ...stamp, type: edited.type, entries: entriesOf(movements) };
    const revision = before.revision + 1;
    const post = async (olderPromises: ReadonlyMap<string, Demand[]>): Promise<Decision<number>> => {
      const spared = movements.map((one) =>
        one.kind === "bind" && one.dated ? { ...one, olderPromises: olderPromises.get(one.sku) } : one,
      );
      const journal = posted(books, spared, {
        stamp: { ...stamp, orderId },
        lines: edited.requests ?? command.lines,
        kits: edited.order.kits,
      });
      edited.followUp?.post(journal, movements);
      const picked = withPickedLots(before, difference.order, journal.newEntries);
      const order = {
        ...rescheduled(picked, firstTurns(picked, journal, linesAwaitingMore(picked, movements))),
        revision,
        change,
      };
      const records = [orderRevisions.item(order), ...(edited.jobs ?? [])];
      return { result: revision, records, work: await journal.work(shop) };
    };
    const mayPass = !edited.isInTurn && movements.some((one) => one.kind === "bind" && one.dated?.quantity);
    return mayPass ? sparingOlderPromises(shop, { books, order: before }, post) : post(new Map());
  };
  return commitRevision(
    shop,
    revisionsOf(orderId),
    { kind, id, content: command, stepper: bookStepper },
    async (shop) => {
      const stored = found(await findOrderToChange(shop, orderId), `order "${orderId}"`);
      return decide(shop, await withLatestSettlements(shop, stored)).catch(retryingIfChanged(shop, stored));
    },
  );
}

function linesAwaitingMore({ lines }: Order, movements: readonly Movement[]): Order["lines"] {
  const skus = new Set(
    movements.flatMap((one) => (one.kind === "reserve" && (one.dated?.quantity || one.backordered) ? one.sku : [])),
  );
  return lines.filter(({ sku }) => skus.has(sku));
}

/** Loads what the movements need. Only a change of levels waits for a large operation that has claimed the SKU. */
function booksOf(
  shop: Shop,
  order: Order,
  movements: readonly Movement[],
  others: readonly string[] = [],
): Promise<Books> {
  if (movements.every(({ kind }) => kind === "release" || kind === "redraw")) {
    const lines = movements.map((one) => ({ sku: one.sku, quantity: one.kind === "release" ? one.quantity : 0 }));
    return loadBooksForLines(shop, order, lines);
  }
  if (!touchesLevels(movements)) return loadBooks(shop, booksFor(movements));
  return loadBooksToChange(shop, [...booksFor(movements), ...movements.map(({ sku }) => ({ sku, locations: others }))]);
}
