import { pMapIterable } from "p-map";
import { findOrder, orderRevisions } from "#inventory/orders";
import type { Order } from "#inventory/orders/rules";
import { queueEntries, queueItemsOf, requeue } from "#inventory/picking";
import type { Shop } from "#platform/shop";
import { fromRaw, type Item, keyText, PARALLEL, type RawItem, splitKey } from "#platform/table";
import { digest } from "#platform/values";
import { LONGEST_STREAM_LAG } from "./evidence.ts";
import { discrepancy, type Note, orError } from "./findings.ts";
import { miscount } from "./rules/faults.ts";

/** Checks the locations' queues against the orders on a page of the table, and the page's entries against their orders. */
export async function* auditQueues(shop: Shop, page: readonly RawItem[], repair: boolean): AsyncGenerator<Note> {
  const auditOne = async (raw: RawItem): Promise<Note[]> => {
    if (raw.type?.S === queueEntries.type) {
      const orderId = splitKey(raw.sk?.S ?? "")[1] ?? "";
      return orError({ orderId }, () => auditEntry(shop, { orderId, entry: fromRaw(raw) }, repair));
    }
    const order = raw.type?.S === orderRevisions.type ? readable(raw) : undefined;
    return order ? orError({ orderId: order.id }, () => auditOrder(shop, order, repair)) : [];
  };
  for await (const notes of pMapIterable(page, auditOne, PARALLEL)) yield* notes;
}

function readable(raw: RawItem): Order | undefined {
  try {
    const order = fromRaw(raw).data as Order;
    return Array.isArray(order.fulfillments) ? order : undefined;
  } catch {
    // The audit of the revision itself reports it.
    return undefined;
  }
}

async function isLatest(shop: Shop, { id, revision }: Order): Promise<boolean> {
  return !(await orderRevisions.load(shop.table, { id, revision: revision + 1 }));
}

async function auditOrder(shop: Shop, order: Order, repair: boolean): Promise<Note[]> {
  const due = queueItemsOf(order);
  if (due.length === 0) return [];
  const stored = await shop.table.getMany(due);
  const right = due.filter((item, at) => digest(item.data) === digest(stored[at]?.data ?? null)).length;
  if (right === due.length || !(await isLatest(shop, order))) return [];
  if (repair) await requeue(shop, order, []);
  return notesOn(shop, { orderId: order.id, order, due: due.length, found: right }, repair);
}

async function auditEntry(
  shop: Shop,
  { orderId, entry }: { orderId: string; entry: Item },
  repair: boolean,
): Promise<Note[]> {
  const order = await findOrder(shop, orderId);
  if (queueItemsOf(order).some((item) => keyText(item) === keyText(entry))) return [];
  // The stream may have deleted it since the page was read.
  if (!(await shop.table.get(entry))) return [];
  if (repair) await (order ? requeue(shop, order, [entry]) : shop.table.deleteAll([entry]));
  return notesOn(shop, { orderId, order, due: 0, found: 1 }, repair);
}

function notesOn(
  shop: Shop,
  { orderId, order, due, found }: { orderId: string; order?: Order; due: number; found: number },
  repair: boolean,
): Note[] {
  if (order && shop.now() - order.change.at < LONGEST_STREAM_LAG) return [{ kind: "counted", lagging: 1 }];
  const action = repair ? "Brought its entries in the locations' queues up to date." : undefined;
  return miscount("listing", "fulfillments", due, found).flatMap((fault) => discrepancy({ orderId }, fault, action));
}
