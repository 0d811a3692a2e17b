// Events are added up as they come, so that a period's sums are a few items however many events it has.
import type { Shop } from "#shop";
import { equals, type Item, isNew, joinKey, type Key, type Write } from "#table";
import { fold, type Instant, type Quantity, sum, toIso } from "#values";
import type { Tally } from "../rules/metering.ts";
import type { Subscription } from "../rules/subscription.ts";
import type { Window } from "../rules/window.ts";
import { SHARDS } from "../subscriptions/gates.ts";
import { itemsWithin } from "../subscriptions/records.ts";

const TYPE = "tally";
const [SUM, COUNT] = ["sum:", "count:"];

function partitionOf({ life }: Subscription): string {
  return joinKey("TALLY", life);
}

function tallyKey(subscription: Subscription, from: Instant, shard: number): Key {
  return { pk: partitionOf(subscription), sk: joinKey(toIso(from), shard) };
}

function talliesIn(item: Item): Tally[] {
  return Object.keys(item)
    .filter((attribute) => attribute.startsWith(SUM))
    .map((attribute) => attribute.slice(SUM.length))
    .map((meter) => ({
      from: Number(item.from),
      meter,
      sum: Number(item[SUM + meter]),
      count: Number(item[COUNT + meter]),
    }));
}

export async function readTallies(shop: Shop, subscription: Subscription, window: Window): Promise<Tally[]> {
  return (await Array.fromAsync(itemsWithin(shop, partitionOf(subscription), window))).flatMap(talliesIn);
}

/** What each meter has counted in the part that begins at `from`. */
export async function sumsSoFar(shop: Shop, subscription: Subscription, from: Instant): Promise<Map<string, Quantity>> {
  const items = await shop.table.getMany(SHARDS.map((shard) => tallyKey(subscription, from, shard)));
  const byMeter = Map.groupBy(
    items.flatMap((item) => (item ? talliesIn(item) : [])),
    ({ meter }) => meter,
  );
  return new Map([...byMeter].map(([meter, tallies]) => [meter, sum(tallies, (tally) => tally.sum)]));
}

/** An addition depends on nothing that was read, so one event never makes another start again. */
export function addToTally(
  subscription: Subscription,
  { from, shard }: { from: Instant; shard: number },
  events: readonly { meter: string; quantity: Quantity }[],
): Write {
  const add = Object.fromEntries(
    [...Map.groupBy(events, ({ meter }) => fold(meter))].flatMap(([meter, ofMeter]) => [
      [SUM + meter, sum(ofMeter, ({ quantity }) => quantity)],
      [COUNT + meter, ofMeter.length],
    ]),
  );
  const when = { any: [isNew, equals("type", TYPE)] };
  return { update: tallyKey(subscription, from, shard), set: { type: TYPE, from }, add, when };
}
