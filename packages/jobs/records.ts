import { defineRecord, joinKey, type Range } from "#table";
import { fold, toIso } from "#values";
import { type Job, type JobState, sweepAt } from "./rules/job.ts";
import type { Queue } from "./rules/queue.ts";

export const QUEUES: Range = { partition: "QUEUES" };

export const queues = defineRecord<{ name: string }, Queue>({
  type: "queue",
  key: ({ name }) => ({ pk: QUEUES.partition, sk: fold(name) }),
});

/** Queued jobs by when they are available, running ones by the end of their lease, the rest by when they finished. */
export function jobsIn(queue: string, state?: JobState): Range {
  return { index: "gsi1", partition: joinKey("QUEUE", fold(queue)), prefix: state };
}

/** The queued jobs that wait for no other. */
export function readyJobsIn(queue: string): Range {
  return { ...jobsIn(queue), prefix: joinKey("queued", "ready") };
}

/** By when the sweeper is to look at them. */
export const DUE_JOBS: Range = { index: "gsi2", partition: "DUE" };

export const jobs = defineRecord<{ id: string }, Job>({
  type: "job",
  key: ({ id }) => ({ pk: joinKey("JOB", id), sk: "JOB" }),
  indexes(job) {
    const since = toIso(job.finishedAt ?? job.lease?.expiresAt ?? job.availableAt);
    const due = sweepAt(job);
    return {
      gsi1: {
        pk: jobsIn(job.queue).partition,
        sk: joinKey(job.state, job.waitsFor ? "waiting" : "ready", since, job.id),
      },
      gsi2: due !== undefined && { pk: DUE_JOBS.partition, sk: joinKey(toIso(due), job.id) },
    };
  },
});

/** Says which job has a fingerprint. It is written in the job's own transaction, so it holds under any race. */
export interface FingerprintLock {
  queue: string;
  fingerprint: string;
  revision: number;
  jobId: string;
  /** The job as it was when it was deleted, if the fingerprint is permanent. */
  deletedJob?: Job;
}

export const fingerprintLocks = defineRecord<Pick<FingerprintLock, "queue" | "fingerprint">, FingerprintLock>({
  type: "fingerprint",
  key: ({ queue, fingerprint }) => ({ pk: joinKey("FINGERPRINT", fold(queue), fingerprint), sk: "LOCK" }),
});

/** Points to the last unfinished job with an ordering key. */
export interface Lane {
  queue: string;
  orderingKey: string;
  revision: number;
  lastJobId: string;
}

export const lanes = defineRecord<Pick<Lane, "queue" | "orderingKey">, Lane>({
  type: "lane",
  key: ({ queue, orderingKey }) => ({ pk: joinKey("LANE", fold(queue), orderingKey), sk: "LANE" }),
});
