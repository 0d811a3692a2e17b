import type { Shop } from "#platform/shop";
import { defineRecord, type Item, joinKey, type Page, type Paging, type Range, type Write } from "#platform/table";
import { fold, found, type Instant, sameName, toIso } from "#platform/values";
import type { Usage } from "../rules/usage.ts";
import { getSubscription } from "../subscriptions/records.ts";

function usageOf(subscription: string): Range {
  return { index: "gsi1", partition: joinKey("USAGE", fold(subscription)), descending: true };
}

/** A record is also the receipt of its id, whether it came alone or in a batch. */
export const usageRecords = defineRecord<
  { id: string },
  Pick<Usage, "id" | "subscription" | "recordedAt"> & { at?: Instant; from?: Instant }
>({
  type: "usage",
  key: ({ id }) => ({ pk: joinKey("USAGE", id), sk: "USAGE" }),
  indexes: ({ id, subscription, at, from, recordedAt }) => ({
    gsi1: { pk: usageOf(subscription).partition, sk: joinKey(toIso(from ?? at ?? recordedAt), id) },
  }),
});

/** A void is noted beside the record, since a repeat of the record's own command must get its first result. */
export function markVoided(usage: Usage, voidedAt: Instant): Write {
  return { update: usageRecords.key(usage), set: { voidedAt }, when: { attribute: "voidedAt", is: "absent" } };
}

export function readUsage(item: Item | undefined): Usage | undefined {
  const usage = usageRecords.read(item) as Usage | undefined;
  return usage && { ...usage, voidedAt: item?.voidedAt as Instant | undefined };
}

export async function getUsage(shop: Shop, id: string): Promise<Usage> {
  return found(readUsage(await shop.table.get(usageRecords.key({ id }))), `usage record "${id}"`);
}

export async function listUsage(
  shop: Shop,
  query: Paging & { subscription: string; meter?: string },
): Promise<Page<Usage>> {
  await getSubscription(shop, query.subscription);
  return shop.table.page(usageOf(query.subscription), query, (item) => {
    const usage = readUsage(item) as Usage;
    return sameName(usage.meter, query.meter ?? usage.meter) ? usage : undefined;
  });
}
