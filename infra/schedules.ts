import { Duration, Stack } from "aws-cdk-lib";
import { Metric } from "aws-cdk-lib/aws-cloudwatch";
import { Rule, Schedule } from "aws-cdk-lib/aws-events";
import { LambdaFunction as LambdaTarget } from "aws-cdk-lib/aws-events-targets";
import type { Function as LambdaFunction } from "aws-cdk-lib/aws-lambda";
import { FilterPattern, MetricFilter } from "aws-cdk-lib/aws-logs";
import type { Construct } from "constructs";
import type { Alarms } from "./alarms.ts";
import { type FunctionName, SCHEDULED } from "./topology.ts";

interface Props {
  functions: Record<FunctionName, LambdaFunction>;
  alarms: Alarms;
}

export function runEachMinute(scope: Construct, { functions, alarms }: Props): void {
  const rule = new Rule(scope, "EachMinute", { schedule: Schedule.rate(Duration.minutes(1)) });
  for (const name of SCHEDULED) {
    // The next minute's run is the retry.
    functions[name].configureAsyncInvoke({ retryAttempts: 0, maxEventAge: Duration.minutes(1) });
    rule.addTarget(new LambdaTarget(functions[name]));
    alarms.add(`${name}Errors`, {
      metric: functions[name].metricErrors(),
      above: 2,
      meaning: `Most runs of the ${name} function are failing.`,
    });
  }
}

/** Hold expiry and rebuilds are jobs of the system queue. One that fails for good needs a person. */
export function watchSystemJobs(scope: Construct, { functions, alarms }: Props): void {
  const names = { metricNamespace: `Stockyard/${Stack.of(scope).stackName}`, metricName: "FailedSystemJobs" };
  const filterPattern = FilterPattern.all(
    FilterPattern.stringValue("$.queue", "=", "system"),
    FilterPattern.stringValue("$.state", "=", "failure"),
  );
  // The sweeper ends the jobs that keep killing their worker.
  for (const name of ["worker", "sweeper"] as const) {
    new MetricFilter(scope, `${name}FailedSystemJobs`, { ...names, filterPattern, logGroup: functions[name].logGroup });
  }
  alarms.add("FailedSystemJobs", {
    metric: new Metric({ namespace: names.metricNamespace, metricName: names.metricName, statistic: "Sum" }),
    above: 0,
    meaning: "A job of the system queue failed for good.",
  });
}
