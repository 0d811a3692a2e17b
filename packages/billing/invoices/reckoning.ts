// A period's usage is always priced as a whole, and an invoice takes that less what earlier invoices took. So it does
// not matter which invoice first sees a record, or how often a period is looked at: the record is billed once.
import type { Shop } from "#shop";
import { fold } from "#values";
import { currencyOf } from "../rules/invoice.ts";
import type { Line } from "../rules/line.ts";
import { type Billable, billables, type Grant } from "../rules/metering.ts";
import { corrections, rate } from "../rules/rating.ts";
import { type Period, periodAt, type Subscription } from "../rules/subscription.ts";
import type { Window } from "../rules/window.ts";
import { itemsWithin } from "../subscriptions/records.ts";
import { unsettledWindows } from "../usage/late-notes.ts";
import { readTallies } from "../usage/tallies.ts";
import { readLevels } from "../usage/timeline.ts";
import { type Settlement, settlements, settlementsOf } from "./records.ts";

// An invoice is written in one transaction with the settlement of each period that it corrects.
const MAX_PERIODS_REVISITED = 50;
const ENOUGH_CORRECTIONS = 400;

export async function billableIn(
  shop: Shop,
  subscription: Subscription,
  period: Period,
  grants?: Grant[],
): Promise<Billable[]> {
  const meters = period.parts.flatMap(({ plan }) => plan.meters);
  const gauges = new Set(meters.filter(({ measures }) => measures === "levels").map(({ code }) => fold(code)));
  const { life } = subscription;
  const [tallies, levels] = await Promise.all([
    meters.some(({ measures }) => measures === "events") ? readTallies(shop, subscription, period) : [],
    Promise.all([...gauges].map(async (meter) => [meter, await readLevels(shop, { life, meter }, period)] as const)),
  ]);
  return billables(shop.plugins, { subscription, period, readings: { tallies, levels: new Map(levels) }, grants });
}

export interface LateUsage {
  lines: Line[];
  /** As they are once those lines have been invoiced. */
  settled: Settlement[];
  /** What one invoice has no room for. */
  backlog?: Window;
}

export async function lateUsageOf(shop: Shop, subscription: Subscription): Promise<LateUsage> {
  const late: LateUsage = { lines: [], settled: [] };
  const windows = await unsettledWindows(shop, subscription);
  let revisited = 0;
  for (const window of windows) {
    for await (const item of itemsWithin(shop, settlementsOf(subscription.life), window)) {
      const settlement = settlements.read(item) as Settlement;
      if (++revisited > MAX_PERIODS_REVISITED || late.lines.length >= ENOUGH_CORRECTIONS) {
        return { ...late, backlog: { from: settlement.from, to: (windows.at(-1) ?? window).to } };
      }
      const period = periodAt(subscription, settlement.from);
      const rated = rate(await billableIn(shop, subscription, period, settlement.rated), period);
      const lines = corrections(rated, settlement.rated, currencyOf(subscription));
      late.lines.push(...lines);
      if (lines.length > 0) late.settled.push({ ...settlement, rated });
    }
  }
  return late;
}
