import type { Shop } from "#platform/shop";
import { defineRecord, type Item, joinKey, type Range } from "#platform/table";
import { fold, type Quantity, sum, toIso } from "#platform/values";
import { reservationEntries } from "../rules/history.ts";
import { talliesOf } from "../rules/kit-lines.ts";
import { lineStates, type Order, partsOf } from "../rules/order.ts";
import { type AwaitedUnits, awaitedBy } from "../rules/queue.ts";
import { strandedOf, waitsForPlace } from "../rules/stranded.ts";
import { managedOf } from "../rules/whereabouts.ts";
import { orderRevisions } from "./records.ts";

/** An order that has open units of a SKU in the books. The stream keeps these, so they are a moment behind. */
export interface OpenLine extends Pick<Order, "stock" | "placedAt"> {
  sku: string;
  orderId: string;
  open: Quantity;
  /** Those of them that no location's own system has booked. */
  unbooked: Quantity;
  isHeld?: true;
  awaited?: AwaitedUnits;
  /** Present, if need be as 0, while it waits for goods at certain locations. */
  stranded?: Quantity;
}

/** The oldest order first. */
export function openLinesOf(sku: string): Range {
  return { partition: joinKey("OPEN", fold(sku)) };
}

/** The few of them that wait for goods at certain locations, the oldest first. */
export function strandedLinesOf(sku: string): Range {
  return { index: "gsi1", partition: joinKey("STRANDED", fold(sku)) };
}

export const openLineRecords = defineRecord<Pick<OpenLine, "sku" | "placedAt" | "orderId">, OpenLine>({
  type: "openLine",
  key: ({ sku, placedAt, orderId }) => ({ pk: openLinesOf(sku).partition, sk: joinKey(toIso(placedAt), orderId) }),
  indexes: ({ sku, placedAt, orderId, stranded }) => ({
    gsi1:
      stranded === undefined
        ? undefined
        : { pk: strandedLinesOf(sku).partition, sk: joinKey(toIso(placedAt), orderId) },
  }),
});

type UnreservedLine = Pick<OpenLine, "sku" | "placedAt" | "orderId" | "open">;

/** In the same list: an order with open kits, or open units that the books know nothing of. Counts pass over these. */
export const unreservedLineRecords = defineRecord<Omit<UnreservedLine, "open">, UnreservedLine>({
  type: "unreservedLine",
  key: openLineRecords.key,
});

function unreservedLinesOf(order: Order): UnreservedLine[] {
  const { id: orderId, placedAt, kits = [] } = order;
  const unmanaged = lineStates(order).filter((line) => line.unmanaged || line.unmanagedUnits);
  const lines = [...unmanaged, ...kits.map((kit) => ({ sku: kit.sku, ...talliesOf(kit) }))];
  return lines.map(({ sku, open }) => ({ sku, orderId, placedAt, open }));
}

/** By SKU, the order's entry in that SKU's list. */
export function entriesInLists(order: Order): Map<string, Item> {
  const isOpen = ({ open }: UnreservedLine): boolean => open > 0;
  return new Map([
    ...unreservedLinesOf(order)
      .filter(isOpen)
      .map((line) => [line.sku, unreservedLineRecords.item(line)] as const),
    ...listedLinesOf(order)
      .filter(isOpen)
      .map((line) => [line.sku, openLineRecords.item(line)] as const),
  ]);
}

export function listedLinesOf(order: Order): OpenLine[] {
  const { id: orderId, stock, placedAt, hold } = order;
  const parts = partsOf(order);
  return order.lines.map((line) => {
    const own = parts.get(line.sku);
    const { open } = managedOf(line, own);
    const stranded = waitsForPlace(order, line, own) ? strandedOf(order, line, own) : undefined;
    const unbooked = open - sum(line.acknowledged ?? [], ({ quantity }) => quantity);
    const isHeld = hold?.state === "active" || undefined;
    return {
      sku: line.sku,
      orderId,
      stock,
      placedAt,
      open,
      unbooked,
      isHeld,
      awaited: awaitedBy(order, line),
      stranded,
    };
  });
}

/**
 * Updates one order's entries in the lists of open lines, after `revisions` of it. Revisions can reach the stream in
 * any order, so this write may have replaced a newer one. It therefore checks for a later revision afterwards, and
 * writes again if there is one.
 */
export async function relistLines(shop: Shop, latest: Order, revisions: readonly Order[]): Promise<void> {
  const touched = new Set(revisions.flatMap(reservationEntries).map(({ sku }) => sku));
  let order: Order | undefined = latest;
  while (order) {
    const { id: orderId, placedAt, lines, kits = [] } = order;
    const open = entriesInLists(order);
    // Units that reserve nothing leave no entry to tell when the last of them has gone.
    for (const { sku } of [...kits, ...lines.filter((line) => line.unmanaged || line.raisedAt)]) touched.add(sku);
    const gone = [...touched].filter((sku) => !open.has(sku));
    await Promise.all([
      shop.table.putAll([...open.values()]),
      shop.table.deleteAll(gone.map((sku) => openLineRecords.key({ sku, placedAt, orderId }))),
    ]);
    if (open.size + gone.length === 0) return;
    for (const sku of open.keys()) touched.add(sku);
    order = await orderRevisions.load(shop.table, { id: order.id, revision: order.revision + 1 });
  }
}
