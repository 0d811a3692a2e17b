import type { WarmThroughput } from "aws-cdk-lib/aws-dynamodb";
import { RetentionDays } from "aws-cdk-lib/aws-logs";
import type { IndexName } from "#platform/table";

/** The table and each of its indexes have throughput of their own. */
export type TablePart = "table" | IndexName;

export interface EnvironmentSettings {
  /** Point-in-time recovery, deletion protection, and data that outlives the stack. */
  protectData: boolean;
  logRetention: RetentionDays;
  /** API Gateway answers 429 beyond this. */
  requestsPerSecond: number;
  /** How many requests may come at once. By default two seconds' worth, but no more than every region's quota allows. */
  requestBurst?: number;
  /** `GET /v1/availability`, which anyone can call, gets 429 beyond this. By default a quarter of `requestsPerSecond`. */
  availabilityPerSecond?: number;
  /** Reserves this much concurrency for it, and gives it no more. The account must have 100 left over. */
  availabilityConcurrency?: number;
  /** Keeps a backlog, or a receiver that hangs, from using up the concurrency that checkout needs. At least 2. */
  workersPerQueue: number;
  /** What the table and each index can take at once. AWS bills for raising it, and it cannot be lowered. */
  warmThroughput?: Partial<Record<TablePart, WarmThroughput>>;
}

/** API Gateway's burst quota is 5,000 in most regions, and this in the others. */
const LOWEST_BURST_QUOTA = 1250;

export function burstOf({ requestBurst, requestsPerSecond }: EnvironmentSettings): number {
  return requestBurst ?? Math.min(2 * requestsPerSecond, LOWEST_BURST_QUOTA);
}

export const ENVIRONMENTS = {
  // A new account may run only 10 functions at once. Three queues take 6, the schedules 2 and the stream 1.
  dev: { protectData: false, logRetention: RetentionDays.ONE_WEEK, requestsPerSecond: 100, workersPerQueue: 2 },
  staging: { protectData: false, logRetention: RetentionDays.ONE_MONTH, requestsPerSecond: 500, workersPerQueue: 20 },
  prod: {
    protectData: true,
    logRetention: RetentionDays.ONE_YEAR,
    requestsPerSecond: 2000,
    availabilityConcurrency: 50,
    workersPerQueue: 100,
  },
} as const satisfies Record<string, EnvironmentSettings>;

export type EnvironmentName = keyof typeof ENVIRONMENTS;

export function environmentNamed(name: string): EnvironmentName {
  if (Object.hasOwn(ENVIRONMENTS, name)) return name as EnvironmentName;
  throw new Error(`Choose an environment with -c env=NAME, one of ${Object.keys(ENVIRONMENTS).join(", ")}.`);
}
