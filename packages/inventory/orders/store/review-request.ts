import pMap from "p-map";
import * as z from "zod";
import { POSITION, readPosition } from "#inventory/books";
import { loadNetwork } from "#inventory/network";
import type { Projection, Shop } from "#platform/shop";
import { editRecords, PARALLEL } from "#platform/table";
import { digest, SECOND, sum } from "#platform/values";
import { placeOnce, type SystemJob } from "#services/jobs";
import { hasWaitingOrders, wakeFor } from "../rules/wake.ts";

const payload = z.object({
  sku: z.string(),
  arrived: z.number().optional(),
  tries: z.int().optional(),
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

export const waitingProjection: Projection = {
  type: POSITION,
  async project(shop, changes): Promise<void> {
    const steps = changes.flatMap((change) => {
      const [before, after] = [readPosition(change.before)?.position, readPosition(change.after)?.position];
      return before && after && hasWaitingOrders(after) ? [{ before, after }] : [];
    });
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
