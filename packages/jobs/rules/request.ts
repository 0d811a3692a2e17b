import * as z from "zod";
import { digest, type Instant, identifier, invalid, type Json, json, type Path, SECOND } from "#values";
import { BACKOFFS, type Job, MAX_DELAY_SECONDS, type RetrySettings } from "./job.ts";

const DUPLICATE_POLICIES = ["reject", "discard", "replace"] as const;
export type DuplicatePolicy = (typeof DUPLICATE_POLICIES)[number];

const seconds = z.int().min(0).max(MAX_DELAY_SECONDS);

export const retryFields = {
  maxRetries: z.int().min(0).max(1000).optional(),
  retryDelaySeconds: seconds.optional(),
  backoff: z.enum(BACKOFFS).optional(),
};

export const jobPayload = json(64 * 1024);

export const jobRequest = z.strictObject({
  type: identifier(128),
  payload: jobPayload.optional().describe("Any JSON, up to 64 KB"),
  unique: z.boolean().optional(),
  fingerprint: identifier(256).optional().describe("Implies unique"),
  onDuplicate: z.enum(DUPLICATE_POLICIES).optional().describe("Implies unique"),
  orderingKey: identifier(256).optional().describe("Jobs with the same key run one at a time, in the order queued"),
  delaySeconds: seconds.optional(),
  ...retryFields,
});

export type JobRequest = z.infer<typeof jobRequest>;

/** What a job's type has to say about it, once the payload is known. */
export interface TypeDefaults extends Partial<RetrySettings> {
  unique?: boolean | "permanent";
  fingerprint?: string;
}

export function newJob(
  request: JobRequest,
  context: { id: string; queue: string; now: Instant; type?: TypeDefaults; path?: Path },
): Job {
  const { id, queue, now, type = {}, path = [] } = context;
  const payload: Json = request.payload ?? null;
  const fingerprint = request.fingerprint ?? type.fingerprint;
  const mustBeUnique = Boolean(fingerprint ?? request.onDuplicate ?? type.unique);
  if (mustBeUnique && request.unique === false) throw invalid([...path, "unique"], "This job has to be unique");
  return {
    id,
    revision: 0,
    queue,
    type: request.type,
    payload,
    state: "queued",
    retries: 0,
    maxRetries: request.maxRetries ?? type.maxRetries ?? 0,
    retryDelaySeconds: request.retryDelaySeconds ?? type.retryDelaySeconds ?? 10,
    backoff: request.backoff ?? type.backoff ?? "constant",
    createdAt: now,
    availableAt: now + (request.delaySeconds ?? 0) * SECOND,
    fingerprint: mustBeUnique || request.unique ? (fingerprint ?? digest([queue, request.type, payload])) : undefined,
    permanent: type.unique === "permanent" || undefined,
    orderingKey: request.orderingKey,
    lostLeases: 0,
    interruptions: 0,
    dispatch: 0,
    dispatchedAt: now,
  };
}
