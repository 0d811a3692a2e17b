import type { Order } from "#inventory/orders/rules";
import { defineRecord, type Item, joinKey, shardOf, type WideList, wideList } from "#platform/table";
import { fold, type Instant, toIso } from "#platform/values";
import { type WaitingFulfillment, waitingFulfillmentsOf } from "./rules/waiting.ts";

export const STAGES = ["unpacked", "packed"] as const;
export type Stage = (typeof STAGES)[number];

/** Oldest first. A shop may route all its orders to one location, so this is as wide as the list of orders. */
export function queueAt(location: string, stage: Stage): WideList {
  return { ...wideList(joinKey("PICKING", fold(location), stage), 16), mayLag: true };
}

/** The shard follows from the barcode, so a scanned slip is found with one query. */
export function placeIn(queue: WideList, barcode: string, placedAt: Instant): { partition: string; prefix: string } {
  return { partition: shardOf(queue, barcode), prefix: toIso(placedAt) };
}

export const queueEntries = defineRecord<WaitingFulfillment, WaitingFulfillment>({
  type: "waitingFulfillment",
  key({ location, packed, barcode, placedAt, orderId, fulfillmentId }) {
    const { partition, prefix } = placeIn(queueAt(location, packed ? "packed" : "unpacked"), barcode, placedAt);
    return { pk: partition, sk: joinKey(prefix, orderId, fulfillmentId) };
  },
});

/** What the locations' queues have of an order while this is its latest revision. */
export function queueItemsOf(order: Order | undefined): Item[] {
  return order ? waitingFulfillmentsOf(order).map(queueEntries.item) : [];
}
