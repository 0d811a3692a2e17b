import type { Outcome } from "#commands";
import { defineJobType, failure, type JobResult, type JobType, success } from "#jobs";
import type { Shop } from "#shop";
import { busy, isPassing } from "#table";
import { type Instant, Problem, toIso } from "#values";
import { type Invoice, invoiceId } from "../rules/invoice.ts";
import { nextClosing, periodAt, requireRunning, type Subscription } from "../rules/subscription.ts";
import { getSubscription, subscriptions } from "../subscriptions/records.ts";
import { closeNext, correct, invoiceHistory } from "./issue.ts";
import { closingJob, correctionJob, type Target } from "./jobs.ts";
import { getInvoice, settlements } from "./records.ts";

/** `step` gives the work, or nothing if the subscription does not need it, or no longer does. */
async function ifNeeded(
  shop: Shop,
  { subscription: id, life }: Target,
  step: (subscription: Subscription) => Promise<void> | undefined,
): Promise<JobResult> {
  try {
    return await shop.table.retrying(async () => {
      const subscription = await subscriptions.load(shop.table, { id });
      const work = subscription?.life === life ? step(subscription) : undefined;
      await work;
      return success(work ? undefined : "Nothing was left to do.");
    });
  } catch (error) {
    if (isPassing(error)) throw error;
    shop.log.error("An invoice could not be issued", { subscription: id, error });
    return failure(error instanceof Error ? error.message : String(error));
  }
}

export const billingJobs: JobType[] = [
  defineJobType({
    ...closingJob,
    label: "Close a billing period into an invoice, and open the next",
    internal: true,
    run: (payload, { shop }) =>
      ifNeeded(shop, payload, (subscription) => {
        const next = nextClosing(subscription);
        return next?.from === payload.from && next.to === payload.to ? closeNext(shop, subscription) : undefined;
      }),
  }),
  defineJobType({
    ...correctionJob,
    label: "Invoice late usage that no closing takes along",
    internal: true,
    run: ({ fence, ...target }, { shop }) =>
      ifNeeded(shop, target, (subscription) =>
        subscription.settledFence > fence ? undefined : correct(shop, subscription, fence),
      ),
  }),
];

/** The invoice of the period around `at`, issued now if it has none. Closings that are overdue before it come first. */
export async function invoicePeriod(shop: Shop, id: string, at: Instant): Promise<Outcome<Invoice>> {
  let repeated = true;
  for (;;) {
    if (shop.table.timeLeftMs <= 0) throw busy();
    const invoice = await shop.table.retrying(async () => {
      const subscription = await getSubscription(shop, id);
      requireRunning(subscription, at, ["at"]);
      const period = periodAt(subscription, at);
      const settlement = await settlements.load(shop.table, { life: subscription.life, from: period.from });
      if (settlement) return getInvoice(shop, invoiceId(id, settlement.invoice));
      if (period.to > shop.now()) throw new Problem("wrong_state", `The period runs until ${toIso(period.to)}.`);
      const isHistory = period.from < subscription.billedFrom;
      await (isHistory ? invoiceHistory(shop, subscription, period) : closeNext(shop, subscription));
      if (isHistory || subscription.openFrom === period.from) repeated = false;
      return undefined;
    });
    if (invoice) return { result: invoice, repeated };
  }
}
