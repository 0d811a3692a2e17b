// Events are added up as they come, so that a period's sums are a few items however many events it has.
//
// One that has happened is added under the start of its part, which no change can move any more. One that is dated
// ahead may end up in any part, so it is added under its day, hour, minute and millisecond. The sum for any window is
// then its whole days, and finer grains only at its two edges.
import type { Shop } from "#platform/shop";
import { equals, type Item, isNew, joinKey, type Write } from "#platform/table";
import { DAY, fold, HOUR, type Instant, MINUTE, sum, toIso } from "#platform/values";
import type { Tally } from "../rules/metering.ts";
import { partStartAt, type Subscription } from "../rules/subscription.ts";
import { isAhead, type UsageEvent } from "../rules/usage.ts";
import { clipped, type Window } from "../rules/window.ts";
import { timesWithin } from "../subscriptions/records.ts";

const TYPE = "tally";
const [SUM, COUNT] = ["sum:", "count:"];

export const GRAINS = [DAY, HOUR, MINUTE, 1];

function partitionOf({ life }: Subscription, grain?: number): string {
  return grain === undefined ? joinKey("TALLY", life) : joinKey("TALLY", life, grain);
}

function startOf(grain: number, at: Instant): Instant {
  return at - (at % grain);
}

function talliesIn(item: Item): Tally[] {
  return Object.keys(item)
    .filter((attribute) => attribute.startsWith(SUM))
    .map((attribute) => attribute.slice(SUM.length))
    .map((meter) => ({ meter, sum: Number(item[SUM + meter]), count: Number(item[COUNT + meter]) }));
}

/**
 * Each event of the window is in one of them. The window must consist of whole parts. With coarser `grains` they take
 * fewer reads, and may hold events from just outside it too.
 */
export async function readTallies(
  shop: Shop,
  subscription: Subscription,
  window: Window,
  grains = GRAINS,
): Promise<Tally[]> {
  async function ahead(within: Window, [grain = 1, ...finer]: number[]): Promise<Item[]> {
    const touched = { from: startOf(grain, within.from), to: within.to };
    const items = await shop.table.all(timesWithin(partitionOf(subscription, grain), touched));
    const shares = [...Map.groupBy(items, (item) => Number(item.from))].map(([from, shards]) => {
      const share = clipped({ from, to: from + grain }, within) as Window;
      return share.to - share.from === grain || finer.length === 0 ? shards : ahead(share, finer);
    });
    return (await Promise.all(shares)).flat();
  }
  const items = await Promise.all([
    shop.table.all(timesWithin(partitionOf(subscription), window)),
    ahead(window, grains),
  ]);
  return items.flat().flatMap(talliesIn);
}

/** An addition depends on nothing that was read, so one event never makes another start again. */
export function addToTallies(subscription: Subscription, shard: number, events: readonly UsageEvent[]): Write[] {
  return tallying(subscription, { shard, sign: 1 }, events);
}

/** Any shard will do, since only their sum is ever read. */
export function takeFromTallies(subscription: Subscription, shard: number, event: UsageEvent): Write[] {
  return tallying(subscription, { shard, sign: -1 }, [event]);
}

function tallying(
  subscription: Subscription,
  { shard, sign }: { shard: number; sign: 1 | -1 },
  events: readonly UsageEvent[],
): Write[] {
  const when = { any: [isNew, equals("type", TYPE)] };
  const adding = (pk: string, some: UsageEvent[], fromOf: (event: UsageEvent) => Instant): Write[] =>
    [...Map.groupBy(some, fromOf)].map(([from, group]) => ({
      update: { pk, sk: joinKey(toIso(from), shard) },
      set: { type: TYPE, from },
      add: additionsFor(group, sign),
      when,
    }));
  const [ahead, past] = [events.filter(isAhead), events.filter((event) => !isAhead(event))];
  return [
    ...adding(partitionOf(subscription), past, ({ at, talliedAt }) => talliedAt ?? partStartAt(subscription, at)),
    ...GRAINS.flatMap((grain) => adding(partitionOf(subscription, grain), ahead, ({ at }) => startOf(grain, at))),
  ];
}

function additionsFor(events: readonly UsageEvent[], sign: 1 | -1): Record<string, number> {
  return Object.fromEntries(
    [...Map.groupBy(events, ({ meter }) => fold(meter))].flatMap(([meter, ofMeter]) => [
      [SUM + meter, sign * sum(ofMeter, ({ quantity }) => quantity)],
      [COUNT + meter, sign * ofMeter.length],
    ]),
  );
}
