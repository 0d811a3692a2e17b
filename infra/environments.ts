import { RetentionDays } from "aws-cdk-lib/aws-logs";

export interface EnvironmentSettings {
  /** Point-in-time recovery, deletion protection, and data that outlives the stack. */
  protectData: boolean;
  logRetention: RetentionDays;
  /** API Gateway answers 429 beyond this. */
  requestsPerSecond: number;
  /** Keeps a backlog, or a receiver that hangs, from using up the concurrency that checkout needs. */
  workersPerQueue: number;
}

export const ENVIRONMENTS = {
  dev: { protectData: false, logRetention: RetentionDays.ONE_WEEK, requestsPerSecond: 100, workersPerQueue: 5 },
  staging: { protectData: false, logRetention: RetentionDays.ONE_MONTH, requestsPerSecond: 500, workersPerQueue: 20 },
  prod: { protectData: true, logRetention: RetentionDays.ONE_YEAR, requestsPerSecond: 2000, workersPerQueue: 100 },
} as const satisfies Record<string, EnvironmentSettings>;

export type EnvironmentName = keyof typeof ENVIRONMENTS;

export function environmentNamed(name: string): EnvironmentName {
  if (Object.hasOwn(ENVIRONMENTS, name)) return name as EnvironmentName;
  throw new Error(`Choose an environment with -c env=NAME, one of ${Object.keys(ENVIRONMENTS).join(", ")}.`);
}
