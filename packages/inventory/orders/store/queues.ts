import pMap from "p-map";
import { type Books, bookOf, type Journal } from "#inventory/books";
import { type Demand, hasDates, type Position } from "#inventory/books/rules";
import type { Shop } from "#platform/shop";
import { Contention, PARALLEL } from "#platform/table";
import { fold, Problem } from "#platform/values";
import type { Order, OrderLine } from "../rules/order.ts";
import {
  arePromisesShort,
  awaitedBy,
  type Circumstances,
  checkedQueue,
  firstTurn,
  isAllOnTheShelf,
  type Turn,
  turnsIn,
  type Waiting,
} from "../rules/queue.ts";
import { awaitedOf } from "../rules/whereabouts.ts";
import { openLineRecords, openLinesOf } from "./open-lines.ts";

/** The orders that wait for a SKU, from the list that the stream keeps. */
export async function readQueue(shop: Shop, sku: string): Promise<Waiting[]> {
  const queue: Waiting[] = [];
  for await (const item of shop.table.walk(openLinesOf(sku))) {
    const line = openLineRecords.read(item);
    if (line?.awaited)
      queue.push({ ...line.awaited, orderId: line.orderId, stock: line.stock, placedAt: line.placedAt });
  }
  return queue;
}

/** By SKU, the turns of lines whose waiting units `journal` has just reserved. They are the newest, so no list is read. */
export function firstTurns(order: Order, journal: Journal, lines = order.lines): Map<string, Turn> {
  const { stock, placedAt } = order;
  const turns = lines.flatMap((line) => {
    const [awaited, { position }] = [awaitedBy(order, line), journal.book(line.sku)];
    if (!awaited || !hasDates(position)) return [];
    return [[line.sku, firstTurn(position, { ...awaited, stock, placedAt }, journal.policy.network)] as const];
  });
  return new Map(turns);
}

/** A line's turn, and whether `list` was up to date. The order itself need not be in it. */
function turnOf(
  { order, line, position }: { order: Order; line: OrderLine; position: Position },
  list: readonly Waiting[],
  circumstances: Circumstances,
): Turn & { isSure: boolean } {
  const { id: orderId, stock, placedAt } = order;
  const own = { quantity: 0, ...awaitedBy(order, line), orderId, stock, placedAt };
  const listed = [...list.filter((one) => one.orderId !== orderId), own];
  const { queue, isSure } = checkedQueue(position, listed);
  for (const turn of turnsIn(position, queue, circumstances)) {
    if (turn.waiting === own) return { ...turn, isSure };
  }
  throw new Error(`Order ${orderId} has no turn.`);
}

/** By SKU, the turns of those of a stored order's lines that wait. With enough for all, no list is read. */
export async function turnsOf(
  shop: Shop,
  books: Books,
  order: Order,
  lines = order.lines,
): Promise<Map<string, Turn & { isSure: boolean }>> {
  const waiting = lines.filter((line) => awaitedOf(line) > 0 && books.opened.has(fold(line.sku)));
  const read = async (line: OrderLine): Promise<[string, Turn & { isSure: boolean }]> => {
    const { position } = bookOf(books, line.sku);
    const queue = isAllOnTheShelf(position) ? [] : await readQueue(shop, line.sku);
    return [line.sku, turnOf({ order, line, position }, queue, books.policy)];
  };
  return new Map(await pMap(waiting, read, PARALLEL));
}

/**
 * Runs `work`, which takes goods for an order by hand, with the older promises that it must spare, by SKU. There are
 * none to name while all can be kept. A refusal does not stand if it may be due to a list that lags.
 */
export async function sparingOlderPromises<T>(
  shop: Shop,
  { books, order }: { books: Books; order: Order },
  work: (olderPromises: ReadonlyMap<string, Demand[]>) => Promise<T>,
): Promise<T> {
  const isShort = ({ sku, dated }: OrderLine): boolean => {
    const position = dated && books.opened.get(fold(sku))?.book.position;
    return Boolean(position && arePromisesShort(position));
  };
  const turns = await turnsOf(shop, books, order, order.lines.filter(isShort));
  try {
    return await work(new Map([...turns].map(([sku, { olderPromises }]) => [sku, olderPromises])));
  } catch (error) {
    const isLack = error instanceof Problem && error.code === "insufficient_stock";
    throw isLack && [...turns.values()].some(({ isSure }) => !isSure)
      ? new Contention("The list of open orders lags")
      : error;
  }
}
