import { Duration } from "aws-cdk-lib";
import type { CfnRoute, CfnStage, HttpRoute, HttpStage } from "aws-cdk-lib/aws-apigatewayv2";
import type { Metric } from "aws-cdk-lib/aws-cloudwatch";
import type { Table } from "aws-cdk-lib/aws-dynamodb";
import type { IFunction } from "aws-cdk-lib/aws-lambda";
import type { Alarms } from "./alarms.ts";
import { burstOf, type EnvironmentSettings, type TablePart } from "./environments.ts";
import { TABLE_PARTS } from "./table.ts";

/** A count by the minute. DynamoDB's figures for a table leave out its indexes, so each has to be asked for by name. */
export function countOf(table: Table, part: TablePart, metricName: string): Metric {
  const dimensionsMap = { TableName: table.tableName, ...(part !== "table" && { GlobalSecondaryIndexName: part }) };
  return table.metric(metricName, { dimensionsMap, statistic: "Sum", period: Duration.minutes(1) });
}

/** A storefront's key is public, so its routes get a lower limit, which leaves the account's quota to the others. */
export function throttleStorefront(stage: HttpStage, routes: HttpRoute[], settings: EnvironmentSettings): void {
  const { availabilityPerSecond: rate = Math.ceil(settings.requestsPerSecond / 4) } = settings;
  const burst = burstOf({ ...settings, requestsPerSecond: rate, requestBurst: undefined });
  // CDK passes route settings on as they are, so they have CloudFormation's spelling.
  const limits = { ThrottlingRateLimit: rate, ThrottlingBurstLimit: burst };
  const keys = routes.map((route) => (route.node.defaultChild as CfnRoute).routeKey);
  (stage.node.defaultChild as CfnStage).routeSettings = Object.fromEntries(keys.map((key) => [key, limits]));
  // API Gateway refuses settings for a route that does not exist yet.
  for (const route of routes) stage.node.addDependency(route);
}

/** The limits that a sale meets first: the account's concurrency, and the throughput of the table and each index. */
export function watchThrottling(alarms: Alarms, { checkout, table }: { checkout: IFunction; table: Table }): void {
  alarms.add("CheckoutThrottled", {
    metric: checkout.metricThrottles(),
    above: 0,
    meaning: "Lambda is turning buyers away for lack of concurrency.",
  });
  for (const part of TABLE_PARTS) {
    const [name, subject] = part === "table" ? ["Table", "the table"] : [part, `the index ${part}`];
    const watch = (id: string, metricName: string, what: string): void =>
      alarms.add(id, {
        metric: countOf(table, part, metricName),
        above: 0,
        // A short burst is absorbed by retries.
        periods: 3,
        meaning: `DynamoDB has throttled ${what} ${subject} for three minutes in a row.`,
      });
    watch(`${name}Throttled`, "WriteThrottleEvents", "writes to");
    watch(`${name}ReadsThrottled`, "ReadThrottleEvents", "reads of");
  }
}
