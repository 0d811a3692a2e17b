import * as z from "zod";
import { code, editable, instant } from "#platform/values";
import { MAX_COUNTED } from "./queues.ts";
import { BACKOFFS, JOB_STATES, type Job } from "./rules/job.ts";
import { PROCESSORS } from "./rules/queue.ts";

export const queueParams = z.object({ name: code });
export const jobParams = z.object({ id: code });
export const leaseSeconds = z
  .int()
  .min(1)
  .max(12 * 3600);

const retention = z
  .strictObject({
    days: z.number().positive().max(3650).optional(),
    count: z.int().min(1).max(10_000).optional(),
    states: z.enum(["success", "all"]).default("success"),
  })
  .refine(({ days, count }) => (days === undefined) !== (count === undefined), "Give either days or count");

const queueFields = z.strictObject({
  processor: z.enum(PROCESSORS),
  leaseSeconds: leaseSeconds.optional(),
  timeBudgetSeconds: z.int().min(1).max(50).optional(),
  retention: retention.optional().describe("Without it, finished jobs are kept"),
  locked: z.boolean().optional(),
  paused: z.boolean().optional(),
});

const { body, tagged } = editable(queueFields);
const named = { name: z.string(), ...queueFields.shape };

export const queueBody = body;
export const queueView = tagged(z.object(named).meta({ id: "Queue" }));
export const countedQueueView = tagged(
  z.object({ ...named, counts: z.record(z.enum(JOB_STATES), z.int()).describe(`Each count stops at ${MAX_COUNTED}`) }),
);

export const jobView = z
  .object({
    id: z.string(),
    queue: z.string(),
    type: z.string(),
    payload: z.unknown(),
    state: z.enum(JOB_STATES),
    message: z.string().optional(),
    retries: z.int(),
    maxRetries: z.int(),
    retryDelaySeconds: z.int(),
    backoff: z.enum(BACKOFFS),
    fingerprint: z.string().optional(),
    orderingKey: z.string().optional(),
    waitsFor: z.string().optional().describe("The job that has to finish first"),
    replacedBy: z.string().optional(),
    createdAt: instant,
    availableAt: instant,
    leaseExpiresAt: instant.optional(),
    finishedAt: instant.optional(),
  })
  .meta({ id: "Job" });

export type JobView = z.output<typeof jobView>;

export function viewOf(job: Job): JobView {
  return { ...job, leaseExpiresAt: job.lease?.expiresAt };
}
