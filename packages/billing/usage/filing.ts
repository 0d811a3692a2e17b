import type { Shop } from "#shop";
import { UnitOfWork, type Write } from "#table";
import { fold, MAX_QUANTITY, Problem, sum, toUnits } from "#values";
import { queueCorrection } from "../invoices/jobs.ts";
import { partStartAt, type Subscription } from "../rules/subscription.ts";
import { isSealedToTheEnd, lateWindow, type Usage, windowOf } from "../rules/usage.ts";
import { anyShard, passGate } from "../subscriptions/gates.ts";
import { noteLate } from "./late-notes.ts";
import { addToTally, sumsSoFar } from "./tallies.ts";
import { MAX_PAGES, overrideLevels } from "./timeline.ts";

// Fifteen digits, which a JSON number holds exactly.
const MAX_SUM = 10 * MAX_QUANTITY + 9;

interface Filing {
  subscription: Subscription;
  usages: readonly Usage[];
  /** False once a large batch is under way. The limits leave room for that. */
  mayRefuse: boolean;
}

/** The writes that make one subscription's records count. */
export async function fileUsage(shop: Shop, filing: Filing): Promise<Write[]> {
  const { subscription, usages } = filing;
  const shard = anyShard();
  const late = usages.flatMap((usage) => lateWindow(subscription, usage) ?? []);
  const unit = new UnitOfWork(shop.table);
  if (late.length > 0 && isSealedToTheEnd(subscription)) await queueCorrection(unit, subscription, shop.now());
  return [
    passGate(subscription, shard),
    ...(await fileEvents(shop, filing, shard)),
    ...(await fileLevels(shop, filing)),
    ...noteLate(subscription, shard, late),
    ...unit.writes,
  ];
}

async function fileEvents(shop: Shop, { subscription, usages, mayRefuse }: Filing, shard: number): Promise<Write[]> {
  const events = usages.filter((usage) => usage.at !== undefined);
  const writes: Write[] = [];
  for (const [from, ofPart] of Map.groupBy(events, ({ at }) => partStartAt(subscription, at))) {
    const soFar = mayRefuse ? await sumsSoFar(shop, subscription, from) : undefined;
    for (const [meter, ofMeter] of Map.groupBy(ofPart, (event) => fold(event.meter))) {
      if (soFar && (soFar.get(meter) ?? 0) + sum(ofMeter, ({ quantity }) => quantity) > MAX_SUM) {
        throw new Problem("too_large", `The meter ${meter} would pass ${toUnits(MAX_SUM)} in one period.`);
      }
    }
    writes.push(addToTally(subscription, { from, shard }, ofPart));
  }
  return writes;
}

async function fileLevels(shop: Shop, { subscription, usages, mayRefuse }: Filing): Promise<Write[]> {
  const levels = usages.filter((usage) => usage.from !== undefined);
  const writes: Write[] = [];
  for (const [meter, ofMeter] of Map.groupBy(levels, (level) => fold(level.meter))) {
    const spans = ofMeter.map((level) => ({ ...windowOf(level), quantity: level.quantity }));
    const override = await overrideLevels(shop, { life: subscription.life, meter }, spans);
    if (mayRefuse && override.pageCount > MAX_PAGES) {
      throw new Problem("too_large", `The meter ${meter} holds as many changes of level as one subscription can.`);
    }
    writes.push(...override.writes);
  }
  return writes;
}
