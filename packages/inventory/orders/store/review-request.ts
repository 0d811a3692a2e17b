import pMap from "p-map";
import * as z from "zod";
import { POSITION, readPosition } from "#inventory/books";
import { loadNetwork } from "#inventory/network";
import type { Projection, Shop } from "#platform/shop";
import { editRecords, PARALLEL } from "#platform/table";
import { digest, MINUTE, SECOND, sum } from "#platform/values";
import { placeOnce, type SystemJob } from "#services/jobs";
import type { Order } from "../rules/order.ts";
import { hasWaitingOrders, mayHelpStranded, wakeFor } from "../rules/wake.ts";
import { listedLinesOf, strandedLinesOf } from "./open-lines.ts";

const payload = z.object({
  sku: z.string(),
  arrived: z.number().optional(),
  tries: z.int().optional(),
  /** Stranded lines up to this key have had their turn. */
  after: z.string().optional(),
  at: z.number(),
  version: z.int().optional(),
});
type Payload = z.infer<typeof payload>;

/** The job that looks after a SKU's waiting orders. Its handler is elsewhere, so that the stream does not load it. */
export const WAITING_JOB = {
  id: "orders.waiting",
  payload,
  maxRetries: 5,
  retryDelaySeconds: 5,
  fingerprint: (job: Payload): string => `orders.waiting:${digest(job)}`,
} satisfies SystemJob<Payload>;

const SOON = SECOND;
const WITHOUT_HURRY = 30 * SECOND;

/**
 * Queues the job for the end of the present `period`, or `skip` periods later, unless it is queued for then already. It
 * has not begun, so it will see all that has happened until now.
 */
export function queueReview(shop: Shop, job: Omit<Payload, "at">, period: number, skip = 0): Promise<void> {
  const now = shop.now();
  const at = (Math.floor(now / period) + 1 + skip) * period;
  return editRecords(shop.table, (unit) =>
    placeOnce(unit, WAITING_JOB, { payload: { ...job, at }, now, availableAt: at }),
  );
}

/** Goods that came before the index had these orders' stranded lines woke no one, so the job looks now and once more. */
export async function reviewStranded(shop: Shop, orders: readonly Order[]): Promise<void> {
  const skus = orders.flatMap(listedLinesOf).flatMap(({ sku, stranded }) => (stranded === undefined ? [] : sku));
  const review = (sku: string): Promise<unknown> =>
    Promise.all([queueReview(shop, { sku }, SOON), queueReview(shop, { sku }, MINUTE, 1)]);
  await pMap(new Set(skus), review, PARALLEL);
}

async function wakeIfStranded(shop: Shop, sku: string): Promise<void> {
  const { done } = await shop.table.walk(strandedLinesOf(sku), { batchSize: 1 }).next();
  if (!done) await queueReview(shop, { sku }, SOON);
}

export const waitingProjection: Projection = {
  type: POSITION,
  async project(shop, changes): Promise<void> {
    const all = changes.flatMap((change) => {
      const [before, after] = [readPosition(change.before)?.position, readPosition(change.after)?.position];
      return before && after ? [{ before, after }] : [];
    });
    const helped = all.flatMap(({ before, after }) => (mayHelpStranded(before, after) ? after.sku : []));
    await pMap(new Set(helped), (sku) => wakeIfStranded(shop, sku), PARALLEL);
    const steps = all.filter(({ after }) => hasWaitingOrders(after));
    if (steps.length === 0) return;
    const network = await loadNetwork(shop);
    const review = async ([sku, own]: [string, typeof steps]): Promise<void> => {
      const wakes = own.flatMap(({ before, after }) => wakeFor(before, after, network) ?? []);
      if (wakes.length === 0) return;
      const arrived = sum(wakes, (wake) => wake.arrived);
      // The version keeps two arrivals of the same size from counting as one.
      const job = arrived > 0 ? { sku, arrived, version: own.at(-1)?.after.version } : { sku };
      await queueReview(shop, job, wakes.every(({ canWait }) => canWait) ? WITHOUT_HURRY : SOON);
    };
    await pMap(
      Map.groupBy(steps, ({ after }) => after.sku),
      review,
      PARALLEL,
    );
  },
};
