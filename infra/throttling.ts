import { Duration } from "aws-cdk-lib";
import type { Table } from "aws-cdk-lib/aws-dynamodb";
import type { IFunction } from "aws-cdk-lib/aws-lambda";
import type { Alarms } from "./alarms.ts";

/** The two limits of an account that a sale meets first. */
export function watchThrottling(alarms: Alarms, { checkout, table }: { checkout: IFunction; table: Table }): void {
  alarms.add("CheckoutThrottled", {
    metric: checkout.metricThrottles(),
    above: 0,
    meaning: "Lambda is turning buyers away for lack of concurrency.",
  });
  // A short burst is absorbed by retries.
  alarms.add("TableThrottled", {
    metric: table.metric("WriteThrottleEvents", { statistic: "Sum", period: Duration.minutes(1) }),
    above: 0,
    periods: 3,
    meaning: "DynamoDB has throttled writes for three minutes in a row.",
  });
}
