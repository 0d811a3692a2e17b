import { v7 as timeOrderedId } from "uuid";
import type { Item } from "#table";
import type { Instant, Json } from "#values";
import type { JobType } from "./job-type.ts";
import { jobs } from "./records.ts";
import { newJob } from "./rules/request.ts";

/** Runs what Stockyard itself has to do later. */
export const SYSTEM_QUEUE = "system";

interface Placing<Payload> {
  payload: Payload;
  now: Instant;
  availableAt?: Instant;
  queue?: string;
}

/** A job to store in the transaction of the change that causes it. It needs no read, and so has no fingerprint. */
export function jobItem<Payload extends Record<string, Json | undefined>>(
  type: Pick<JobType<Payload>, "id" | "payload" | "maxRetries" | "retryDelaySeconds" | "backoff">,
  { payload, now, availableAt = now, queue = SYSTEM_QUEUE }: Placing<Payload>,
): Item {
  const { id, maxRetries, retryDelaySeconds, backoff } = type;
  const job = newJob(
    { type: id, payload: payload as Json, maxRetries, retryDelaySeconds, backoff },
    { id: timeOrderedId(), queue, now },
  );
  return jobs.item({ ...job, availableAt });
}
