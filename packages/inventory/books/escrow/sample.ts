// An order that a single shard can serve has no need to read the others. Their units count as sold, and if its
// seller's first source still has enough, the true figures would have led to the very same decision.
import { lastSeenNetwork } from "#inventory/network";
import { type Policy, type Seller, stockFor } from "#inventory/network/rules";
import type { Shop } from "#platform/shop";
import { type Item, type Key, keyText } from "#platform/table";
import { fold, type Quantity } from "#platform/values";
import { positionKey, type StoredPosition } from "../records/positions.ts";
import { shardsOpenTo } from "../rules/escrow/plan.ts";
import { isOf, SHARD_COUNT, SHARD_INDEXES, wholePosition } from "../rules/escrow/shard.ts";
import { canSupply, firstSource, isBacked } from "../rules/escrow/source.ts";
import { openBook } from "../rules/movements/book.ts";
import { hotSkus, shuffled, withShards } from "./read.ts";
import { readShard, shardKey, shardKeys } from "./records.ts";

// With one, every shard that runs dry would cost an order a read of them all.
const SAMPLE_SIZE = 2;

/** All that a command does to a SKU is to reserve, or to release, at most this many units for one seller. */
export interface Demand {
  seller: Seller;
  quantity: Quantity;
}

/** Each zone's stock has shards of its own. */
function nameOf(shop: Shop, { stock, channel, destination }: Seller): string {
  if (channel === undefined) return `stock ${stock}`;
  const known = lastSeenNetwork(shop)?.get("channel", channel);
  return `channel ${fold(channel)} on stock ${stock ?? (known && stockFor(known, destination))}`;
}

/** A few shards at random, or all of them if this function has found that none is likely to serve the seller. */
function shardsToTry(shop: Shop, sku: string, seller: Seller): Key[] {
  const indexes = hotSkus(shop).get(fold(sku))?.get(nameOf(shop, seller)) ?? SHARD_INDEXES;
  if (indexes.length === 0) return shardKeys(sku);
  return shuffled(indexes)
    .slice(0, SAMPLE_SIZE)
    .map((index) => shardKey(sku, index));
}

/** The keys to read for a demand, as far as is known beforehand. */
export function sampleKeys(shop: Shop, sku: string, { seller }: Demand): Key[] {
  return [positionKey(sku), ...(hotSkus(shop).has(fold(sku)) ? shardsToTry(shop, sku, seller) : [])];
}

/** A current position with one shard that can meet the demand, or else with all. Call it inside a retry. */
export async function withSample(
  shop: Shop,
  stored: StoredPosition | undefined,
  { demand, policy, known }: { demand: Demand; policy: Policy; known: ReadonlyMap<string, Item> },
): Promise<StoredPosition | undefined> {
  const { seller, quantity } = demand;
  const source = stored?.guards.deals && firstSource(stored.position, seller, policy.network);
  if (!stored || !source) return withShards(shop, stored, known);
  const { position, guards } = stored;
  const bySeller = hotSkus(shop).get(fold(position.sku)) ?? new Map<string, readonly number[]>();
  hotSkus(shop).set(fold(position.sku), bySeller);

  const read = shardKeys(position.sku).flatMap((key) => known.get(keyText(key)) ?? []);
  const items = read.length > 0 ? read : await shop.table.getMany(shardsToTry(shop, position.sku, seller));
  const sample = items.length < SHARD_COUNT ? shuffled(items.flatMap((item) => readShard(item) ?? [])) : [];
  const shard = sample.find((one) => isOf(source)(one) && one.left >= quantity);
  if (shard && isBacked(openBook(position, []), { source, quantity }, policy)) {
    return { guards, shards: [shard], position: wholePosition(position, [shard]) };
  }

  const whole = await withShards(shop, stored, known);
  if (!whole?.shards) return whole;
  const isInStock = canSupply(openBook(whole.position, []), { source, quantity }, policy);
  const open = isInStock ? shardsOpenTo(source, whole.shards).map(({ index }) => index) : [];
  bySeller.set(nameOf(shop, seller), open);
  // The shard that failed this order comes first, so that the order fills it.
  const { tried = [], others = [] } = Object.groupBy(whole.shards, ({ index }) =>
    index === sample[0]?.index ? "tried" : "others",
  );
  return { ...whole, shards: [...tried, ...others] };
}
