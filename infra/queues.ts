import { Duration, Validations } from "aws-cdk-lib";
import { PolicyStatement } from "aws-cdk-lib/aws-iam";
import type { Function as LambdaFunction } from "aws-cdk-lib/aws-lambda";
import { SqsEventSource } from "aws-cdk-lib/aws-lambda-event-sources";
import { DeduplicationScope, FifoThroughputLimit, Queue, type QueueProps } from "aws-cdk-lib/aws-sqs";
import { Construct } from "constructs";
import type { Alarms } from "./alarms.ts";
import type { EnvironmentSettings } from "./environments.ts";
import { removalPolicyOf } from "./table.ts";
import {
  type FunctionName,
  QUEUE_BATCH_SIZE,
  QUEUES,
  type QueueName,
  type QueueSpec,
  queueSettings,
} from "./topology.ts";

interface Props {
  functions: Record<FunctionName, LambdaFunction>;
  settings: EnvironmentSettings;
  alarms: Alarms;
}

const HIGH_THROUGHPUT: QueueProps = {
  deduplicationScope: DeduplicationScope.MESSAGE_GROUP,
  fifoThroughputLimit: FifoThroughputLimit.PER_MESSAGE_GROUP_ID,
};

/** A queue with its dead-letter queue, its consumer and its alarms. */
export function createQueue(parent: Construct, name: QueueName, { functions, settings, alarms }: Props): Queue {
  const spec: QueueSpec = QUEUES[name];
  const { variable, visibilitySeconds, maxReceiveCount } = queueSettings(name);
  const scope = new Construct(parent, `${name}Queue`);
  const common = {
    fifo: spec.fifo || undefined,
    enforceSSL: true,
    retentionPeriod: Duration.days(14),
    removalPolicy: removalPolicyOf(settings),
  };
  const deadLetters = new Queue(scope, "DeadLetters", common);
  Validations.of(deadLetters).acknowledge({ id: "AwsSolutions-SQS3", reason: "This is the dead-letter queue." });
  const queue = new Queue(scope, "Queue", {
    ...common,
    ...(spec.fifo && HIGH_THROUGHPUT),
    visibilityTimeout: Duration.seconds(visibilitySeconds),
    deadLetterQueue: { queue: deadLetters, maxReceiveCount },
  });

  functions[spec.consumer].addEventSource(
    new SqsEventSource(queue, {
      batchSize: QUEUE_BATCH_SIZE,
      reportBatchItemFailures: true,
      maxConcurrency: settings.workersPerQueue,
    }),
  );
  if (spec.producer) {
    const producer = functions[spec.producer];
    producer.addEnvironment(variable, queue.queueUrl);
    producer.addToRolePolicy(new PolicyStatement({ actions: ["sqs:SendMessage"], resources: [queue.queueArn] }));
  }
  alarms.add(`${name}DeadLetters`, {
    metric: deadLetters.metricApproximateNumberOfMessagesVisible(),
    above: 0,
    meaning: `Messages of the ${name} queue kept failing and are in its dead-letter queue.`,
  });
  alarms.add(`${name}Backlog`, {
    metric: queue.metricApproximateAgeOfOldestMessage(),
    above: Duration.minutes(30).toSeconds(),
    meaning: `A message of the ${name} queue has waited for half an hour.`,
  });
  return queue;
}
