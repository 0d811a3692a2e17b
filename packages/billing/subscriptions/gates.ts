// Usage is written only if the subscription has not been sealed since it was read. Were the subscription's own item
// the guard, every usage transaction would conflict with every other, so its fence is copied to several gates.
import { randomInt } from "node:crypto";
import type { Shop } from "#shop";
import { type Item, isNew, joinKey, type Key, newOrBelow, sortable, type Write } from "#table";
import type { Subscription } from "../rules/subscription.ts";

const SHARDS = Array.from({ length: 8 }, (_, shard) => shard);

export function anyShard(): number {
  return randomInt(SHARDS.length);
}

function gateKey({ life }: Subscription, shard: number): Key {
  return { pk: joinKey("GATE", life, shard), sk: sortable(shard) };
}

function gate(subscription: Subscription, shard: number, fence = subscription.fence): Item {
  return { ...gateKey(subscription, shard), type: "gate", fence };
}

export function passGate(subscription: Subscription, shard: number): Write {
  return { put: gate(subscription, shard), when: newOrBelow("fence", subscription.fence + 1) };
}

/** After this, usage that was decided under an earlier fence has either been written or never will be. */
export async function raiseGates(shop: Shop, subscription: Subscription): Promise<void> {
  const when = newOrBelow("fence", subscription.fence);
  // One by one: a transaction over them all would hardly get through while usage pours in.
  await Promise.all(SHARDS.map((shard) => shop.table.writeUnlessOutdated({ put: gate(subscription, shard), when })));
}

export async function areGatesUsed(shop: Shop, subscription: Subscription): Promise<boolean> {
  return (await shop.table.getMany(SHARDS.map((shard) => gateKey(subscription, shard)))).some(Boolean);
}

/** Turns away usage that is on its way to a subscription being deleted, and fails if any got there first. */
export function shutGates(subscription: Subscription): Write[] {
  return SHARDS.map((shard) => ({ put: gate(subscription, shard, subscription.fence + 1), when: isNew }));
}
