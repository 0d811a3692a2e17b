import { Duration, Validations } from "aws-cdk-lib";
import { Metric } from "aws-cdk-lib/aws-cloudwatch";
import type { ITable } from "aws-cdk-lib/aws-dynamodb";
import { PolicyStatement } from "aws-cdk-lib/aws-iam";
import { FilterCriteria, FilterRule, type IFunction, MetricType, StartingPosition } from "aws-cdk-lib/aws-lambda";
import { BlockPublicAccess, Bucket, BucketEncryption } from "aws-cdk-lib/aws-s3";
import type { Construct } from "constructs";
import type { Alarms } from "./alarms.ts";
import type { EnvironmentSettings } from "./environments.ts";
import { removalPolicyOf } from "./table.ts";
import { STREAM } from "./topology.ts";

interface Props {
  table: ITable;
  consumer: IFunction;
  settings: EnvironmentSettings;
  alarms: Alarms;
}

/** Feeds the table's stream to its function. Gives the bucket where batches go that kept failing. */
export function connectStream(scope: Construct, { table, consumer, settings, alarms }: Props): Bucket {
  // A queue would get only pointers into the stream, which lead nowhere after a day. A bucket gets the records.
  const failures = new Bucket(scope, "StreamFailures", {
    encryption: BucketEncryption.S3_MANAGED,
    blockPublicAccess: BlockPublicAccess.BLOCK_ALL,
    enforceSSL: true,
    removalPolicy: removalPolicyOf(settings),
    autoDeleteObjects: !settings.protectData,
  });
  Validations.of(failures).acknowledge({
    id: "AwsSolutions-S1",
    reason: "Only the stream's event source writes here, and each write raises an alarm.",
  });

  table.grantStreamRead(consumer);
  consumer.addToRolePolicy(new PolicyStatement({ actions: ["s3:ListBucket"], resources: [failures.bucketArn] }));
  consumer.addToRolePolicy(
    new PolicyStatement({ actions: ["s3:PutObject"], resources: [failures.arnForObjects("*")] }),
  );
  Validations.of(consumer.role ?? consumer).acknowledge({
    id: "AwsSolutions-IAM5",
    reason: "dynamodb:ListStreams takes no resource, and Lambda chooses the keys of the failure records.",
  });

  const ofType = { type: { S: FilterRule.or(...STREAM.itemTypes) } };
  const source = consumer.addEventSourceMapping("Stream", {
    eventSourceArn: table.tableStreamArn,
    startingPosition: StartingPosition.TRIM_HORIZON,
    batchSize: STREAM.batchSize,
    retryAttempts: STREAM.retryAttempts,
    bisectBatchOnError: true,
    reportBatchItemFailures: true,
    filters: ["NewImage", "OldImage"].map((image) => FilterCriteria.filter({ dynamodb: { [image]: ofType } })),
    onFailure: { bind: () => ({ destination: failures.bucketArn }) },
    supportS3OnFailureDestination: true,
    metricsConfig: { metrics: [MetricType.EVENT_COUNT] },
  });

  const counted = (metricName: string): Metric =>
    new Metric({
      namespace: "AWS/Lambda",
      metricName,
      dimensionsMap: { EventSourceMappingUUID: source.eventSourceMappingId },
      statistic: "Sum",
    });
  alarms.add("StreamRecordsSetAside", {
    metric: counted("OnFailureDestinationDeliveredEventCount"),
    above: 0,
    meaning: "Stream records kept failing and are in the failure bucket.",
  });
  // Lambda counts a record as dropped only if it did not reach the bucket either.
  alarms.add("StreamRecordsLost", {
    metric: counted("DroppedEventCount"),
    above: 0,
    meaning: "Stream records kept failing and could not be set aside.",
  });
  alarms.add("StreamLag", {
    metric: consumer.metric("IteratorAge", { statistic: "Maximum" }),
    above: Duration.minutes(5).toMilliseconds(),
    meaning: "Listings, history and events are more than five minutes behind.",
  });
  return failures;
}
