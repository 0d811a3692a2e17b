import type { Shop } from "#platform/shop";
import { passGate, UnitOfWork, type Write } from "#platform/table";
import { fold } from "#platform/values";
import type { Subscription } from "../rules/subscription.ts";
import { isSealedToTheEnd, lateWindow, type Usage, windowOf } from "../rules/usage.ts";
import { anyShard, gateOf } from "../subscriptions/gates.ts";
import { queueCorrection } from "../subscriptions/jobs.ts";
import { noteLate } from "./late-notes.ts";
import { logLevels } from "./level-log.ts";
import { refuseExcessEvents, refuseExcessLevels } from "./limits.ts";
import { addToTallies } from "./tallies.ts";
import { overrideLevels } from "./timeline.ts";

interface Filing {
  subscription: Subscription;
  usages: readonly Usage[];
  /** False once a large batch is under way. The limits leave room for that. */
  mayRefuse: boolean;
}

/** The writes that make one subscription's records count. */
export async function fileUsage(shop: Shop, filing: Filing): Promise<Write[]> {
  const shard = anyShard();
  return [
    ...(await passingSeal(shop, filing, shard)),
    ...(await fileEvents(shop, filing, shard)),
    ...(await fileLevels(shop, filing)),
  ];
}

/** The writes that make sure that an invoice sees a change of these records: the one that is closing, or a later one. */
export async function passingSeal(
  shop: Shop,
  { subscription, usages }: Omit<Filing, "mayRefuse">,
  shard: number,
): Promise<Write[]> {
  const late = usages.flatMap((usage) => lateWindow(subscription, usage) ?? []);
  const unit = new UnitOfWork(shop.table);
  if (late.length > 0 && isSealedToTheEnd(subscription)) await queueCorrection(unit, subscription, shop.now());
  return [passGate(gateOf(subscription, shard)), ...noteLate(subscription, shard, late), ...unit.writes];
}

async function fileEvents(shop: Shop, { subscription, usages, mayRefuse }: Filing, shard: number): Promise<Write[]> {
  const events = usages.filter((usage) => usage.at !== undefined);
  if (mayRefuse) await refuseExcessEvents(shop, subscription, events);
  return addToTallies(subscription, shard, events);
}

async function fileLevels(shop: Shop, { subscription, usages, mayRefuse }: Filing): Promise<Write[]> {
  const levels = usages.filter((usage) => usage.from !== undefined);
  const overrides = await Promise.all(
    [...Map.groupBy(levels, (level) => fold(level.meter))].map(async ([meter, ofMeter]) => {
      const spans = ofMeter.map((level) => ({ ...windowOf(level), quantity: level.quantity }));
      const override = await overrideLevels(shop, { life: subscription.life, meter }, spans);
      return { ...override, writes: [...override.writes, ...logLevels(ofMeter, override.revision)] };
    }),
  );
  if (mayRefuse) await refuseExcessLevels(shop, subscription, overrides);
  return overrides.flatMap(({ writes }) => writes);
}
