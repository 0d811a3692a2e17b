import { commit, type Outcome } from "#platform/commands";
import type { Shop } from "#platform/shop";
import { Contention, type Write } from "#platform/table";
import { Problem } from "#platform/values";
import type { Subscription } from "../rules/subscription.ts";
import { type Usage, type UsageLevel, windowOf } from "../rules/usage.ts";
import type { Span } from "../rules/usage-type.ts";
import { uncovered } from "../rules/voids.ts";
import { anyShard } from "../subscriptions/gates.ts";
import { getSubscription } from "../subscriptions/records.ts";
import { passingSeal } from "./filing.ts";
import { type LoggedLevel, levelsAround, loggedLevels } from "./level-log.ts";
import { refuseExcessLevels } from "./limits.ts";
import { getUsage, markVoided } from "./records.ts";
import { takeFromTallies } from "./tallies.ts";
import { overrideLevels, revisionOf } from "./timeline.ts";

// A void is one transaction, which also holds its receipt, the record, a gate, a late note and a job.
const MAX_SPANS_RESTORED = 5000;
const MAX_GAUGE_WRITES = 80;

/**
 * Makes a record count for nothing. To an invoice that is late usage like any other, so a period that was billed, or
 * is closing just then, is priced again and the difference is credited.
 */
export function voidUsage(shop: Shop, { id, usageId }: { id: string; usageId: string }): Promise<Outcome<Usage>> {
  return commit(shop, { kind: "usage void", id, content: usageId }, async (shop) => {
    const usage = await getUsage(shop, usageId);
    if (usage.voidedAt !== undefined) return { result: usage };
    const subscription = await getSubscription(shop, usage.subscription);
    const [shard, voidedAt] = [anyShard(), shop.now()];
    const isEvent = usage.at !== undefined;
    const undoing = isEvent ? takeFromTallies(subscription, shard, usage) : await liftLevel(shop, subscription, usage);
    const asBilled = isEvent ? { ...usage, at: usage.talliedAt ?? usage.at } : usage;
    const sealing = await passingSeal(shop, { subscription, usages: [asBilled] }, shard);
    return { result: { ...usage, voidedAt }, writes: [markVoided(usage, voidedAt), ...undoing, ...sealing] };
  });
}

function spanOf(level: LoggedLevel): Span {
  return { ...windowOf(level), quantity: level.quantity };
}

async function liftLevel(shop: Shop, subscription: Subscription, usage: UsageLevel): Promise<Write[]> {
  const gauge = { life: subscription.life, meter: usage.meter };
  const revision = await revisionOf(shop, gauge);
  const levels = await levelsAround(shop, usage);
  const at = levels.findIndex(({ id }) => id === usage.id);
  const own = levels[at];
  if (!own) throw new Contention("The record has just been voided");
  const [later, earlier] = [levels.slice(0, at).map(spanOf), levels.slice(at + 1).map(spanOf)];
  const spans = uncovered(windowOf(usage), { later, earlier });
  if (spans.length > MAX_SPANS_RESTORED) throw tooEntangled();
  const override = await overrideLevels(shop, gauge, spans);
  // The write is guarded by the head that `overrideLevels` read, so the log must have been read under that one too.
  if (override.revision !== revision + 1) throw new Contention("The gauge has a new record");
  if (override.writes.length > MAX_GAUGE_WRITES) throw tooEntangled();
  await refuseExcessLevels(shop, subscription, [override]);
  return [...override.writes, loggedLevels.remove(own)];
}

function tooEntangled(): Problem {
  return new Problem(
    "too_large",
    "The void would change too many spans of the gauge. Record the right levels instead.",
  );
}
