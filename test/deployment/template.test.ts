import { globSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { ENVIRONMENTS } from "../../infra/environments.ts";
import { docText } from "../support/docs.ts";
import { functionsOf, resourcesOf, templateOf } from "./assembly.ts";
import { allows } from "./policy.ts";
import { resolver } from "./references.ts";
import { SMALL_CHECKOUT_BYTES, startupBytes } from "./size.ts";

// Some regions allow a burst of no more than 1,250.
const BURSTS = { dev: 200, staging: 1000, prod: 1250 };

const idOf = (reference) => reference.Ref ?? reference["Fn::GetAtt"][0];

describe.each(Object.entries(ENVIRONMENTS))("the template of %s", (environment, settings) => {
  const template = templateOf(environment);
  const all = (type) => resourcesOf(template, `AWS::${type}`);
  const resolve = resolver(template);
  const functions = functionsOf(template);
  const alarms = all("CloudWatch::Alarm");
  const sources = all("Lambda::EventSourceMapping").map(({ Properties }) => ({
    ...Properties,
    consumer: Object.values(functions).find(({ id }) => id === idOf(Properties.FunctionName)),
  }));
  const stream = sources.find(({ StartingPosition }) => StartingPosition);
  const queues = sources
    .filter((source) => source !== stream)
    .map((source) => ({ source, id: idOf(source.EventSourceArn) }))
    .map((queue) => ({ ...queue, ...template.Resources[queue.id].Properties }));
  const isWatched = (id, metric) =>
    alarms.some(({ Properties }) => Properties.MetricName === metric && idOf(Properties.Dimensions[0].Value) === id);
  const lacking = ({ statements }, actions, resource) =>
    actions.filter((action) => !allows(resolve(statements), { action, resource }));

  // CloudFormation replaces a resource whose logical id has changed, and the data stays behind in the old one.
  it("keeps the logical ids of all that holds data", () => {
    const kept = ["DynamoDB::Table", "SQS::Queue", "S3::Bucket", "SecretsManager::Secret", "ApiGatewayV2::Api"];
    expect(kept.flatMap(all).map(({ id }) => id)).toEqual([
      "StockyardTableAEA05903",
      "StockyardjobsQueueDeadLetters0F5ACE31",
      "StockyardjobsQueue5BD836E6",
      "StockyarddelaysQueueDeadLetters0F4A65D5",
      "StockyarddelaysQueueDC21471D",
      "StockyardcommandsQueueDeadLetters6514AE65",
      "StockyardcommandsQueue13507665",
      "StockyardFilesFDCEC178",
      "StockyardStreamFailuresD7810DDB",
      "StockyardAdminToken1AAB0955",
      "StockyardEncryptionKeyE2A6BC75",
      "StockyardHttpApiFECD1D2C",
    ]);
  });

  it("hides a message for six of its consumer's timeouts, and ends a request before the gateway does", () => {
    expect(queues).toHaveLength(3);
    for (const { VisibilityTimeout, source } of queues) expect(VisibilityTimeout).toBe(6 * source.consumer.Timeout);
    const integrated = all("ApiGatewayV2::Integration").map(({ Properties }) => idOf(Properties.IntegrationUri));
    expect(Math.max(...integrated.map((id) => template.Resources[id].Properties.Timeout))).toBe(29);
  });

  it("takes batches without waiting for them to fill, and lets a function report single failures", () => {
    for (const source of sources) {
      expect(source.FunctionResponseTypes).toEqual(["ReportBatchItemFailures"]);
      expect(source.BatchSize).toBe(source === stream ? 500 : 10);
      expect(source).not.toHaveProperty("MaximumBatchingWindowInSeconds");
    }
  });

  it("gives each queue a dead-letter queue of its kind, and both an alarm", () => {
    expect(queues.map(({ FifoQueue = false }) => FifoQueue).sort()).toEqual([false, true, true]);
    for (const { id, FifoQueue, RedrivePolicy } of queues) {
      const deadLetters = idOf(RedrivePolicy.deadLetterTargetArn);
      expect(RedrivePolicy.maxReceiveCount).toBe(10);
      expect(template.Resources[deadLetters].Properties.FifoQueue).toBe(FifoQueue);
      expect(template.Resources[deadLetters].Properties.MessageRetentionPeriod).toBe(14 * 86_400);
      expect(isWatched(deadLetters, "ApproximateNumberOfMessagesVisible")).toBe(true);
      expect(isWatched(id, "ApproximateAgeOfOldestMessage")).toBe(true);
    }
  });

  it("allows each role what Lambda itself does with it: polling, setting aside and logging", () => {
    for (const { source } of queues) {
      const polling = ["sqs:ReceiveMessage", "sqs:DeleteMessage", "sqs:GetQueueAttributes"];
      expect(lacking(source.consumer, polling, resolve(source.EventSourceArn))).toEqual([]);
    }
    const reading = ["dynamodb:DescribeStream", "dynamodb:GetRecords", "dynamodb:GetShardIterator"];
    const failures = resolve(stream.DestinationConfig.OnFailure.Destination);
    expect([
      ...lacking(stream.consumer, reading, resolve(stream.EventSourceArn)),
      ...lacking(stream.consumer, ["s3:ListBucket"], failures),
      ...lacking(stream.consumer, ["s3:PutObject"], `${failures}/aws/lambda/batch`),
    ]).toEqual([]);
    for (const one of Object.values(functions)) {
      const logs = `${idOf(one.LoggingConfig.LogGroup)}.Arn`;
      expect(lacking(one, ["logs:CreateLogStream", "logs:PutLogEvents"], logs)).toEqual([]);
    }
  });

  it("throttles the API and bounds the workers", () => {
    expect(all("ApiGatewayV2::Stage").map(({ Properties }) => Properties.DefaultRouteSettings)).toEqual([
      { ThrottlingRateLimit: settings.requestsPerSecond, ThrottlingBurstLimit: BURSTS[environment] },
    ]);
    for (const { source } of queues) expect(source.ScalingConfig.MaximumConcurrency).toBe(settings.workersPerQueue);
  });

  it("watches the reads and the writes of the table and of each index, and records the keys that were throttled", () => {
    const [{ Properties: table }] = all("DynamoDB::Table");
    const { widgets } = JSON.parse(resolve(all("CloudWatch::Dashboard")[0].Properties.DashboardBody));
    const drawn = widgets.flatMap(({ properties }) => properties.metrics ?? []);
    for (const { IndexName, ContributorInsightsSpecification } of [table, ...table.GlobalSecondaryIndexes]) {
      expect(ContributorInsightsSpecification).toEqual({ Enabled: true, Mode: "THROTTLED_KEYS" });
      const watched = alarms
        .map(({ Properties }) => Properties)
        .filter(({ Namespace }) => Namespace === "AWS/DynamoDB")
        .filter(({ Dimensions }) => Dimensions.find(({ Name }) => Name !== "TableName")?.Value === IndexName);
      expect(watched.map(({ MetricName }) => MetricName)).toEqual(["WriteThrottleEvents", "ReadThrottleEvents"]);
      const graphs = drawn.filter((metric) => metric.find((part) => /^gsi/.test(part)) === IndexName);
      expect(graphs.map(([, name]) => name)).toEqual(
        expect.arrayContaining(["ReadThrottleEvents", "WriteThrottleEvents", "ConsumedWriteCapacityUnits"]),
      );
    }
  });

  it.runIf(environment === "dev")("leaves room for a request within a new account's concurrency of 10", () => {
    const workers = queues.reduce((sum, { source }) => sum + source.ScalingConfig.MaximumConcurrency, 0);
    const scheduled = all("Events::Rule").flatMap(({ Properties }) => Properties.Targets).length;
    expect(workers + scheduled + (stream.ParallelizationFactor ?? 1)).toBeLessThan(10);
  });

  it("keeps the log of each function, and of the API, for the environment's time", () => {
    const groups = [
      ...Object.values(functions).map(({ LoggingConfig }) => LoggingConfig.LogGroup),
      all("ApiGatewayV2::Stage")[0].Properties.AccessLogSettings.DestinationArn,
    ];
    const days = groups.map((group) => template.Resources[idOf(group)].Properties.RetentionInDays);
    expect(new Set(days)).toEqual(new Set([settings.logRetention]));
  });

  it("empties each bucket that goes with the stack, since CloudFormation deletes only an empty one", () => {
    const emptied = resourcesOf(template, "Custom::S3AutoDeleteObjects").map((one) => idOf(one.Properties.BucketName));
    expect(emptied).toEqual(settings.protectData ? [] : all("S3::Bucket").map(({ id }) => id));
  });

  it("sends every alarm to the topic, shows it on the dashboard, and has the manual say what to do", () => {
    const [{ Properties: dashboard }] = all("CloudWatch::Dashboard");
    const { widgets } = JSON.parse(resolve(dashboard.DashboardBody));
    for (const { id, path, Properties } of alarms) {
      expect(Properties.AlarmActions).toEqual([{ Ref: all("SNS::Topic")[0].id }]);
      expect(widgets[0].properties.alarms).toContain(`${id}.Arn`);
      expect(docText("docs/operations.md")).toContain(`\`${path.split("/").at(-1)}\``);
    }
    const drawn = JSON.stringify(widgets.slice(1));
    const running = Object.values(functions).filter((one) => one !== functions.setup);
    for (const { id } of [...running, ...all("SQS::Queue"), ...all("DynamoDB::Table")]) expect(drawn).toContain(id);
  });
});

describe("two environments in one account", () => {
  /** The names that a template chooses itself, of those that an account can have only once. */
  function fixedNames({ Resources, Outputs }) {
    const NAME = /^((Table|Queue|Bucket|Function|Role|ManagedPolicy|LogGroup|Topic|Alarm|Dashboard)Name|Name)$/;
    const chosen = Object.values(Resources).flatMap(({ Properties = {} }) => [
      ...Object.entries(Properties).flatMap(([key, value]) =>
        NAME.test(key) && typeof value === "string" ? value : [],
      ),
      ...(Properties.MetricTransformations ?? []).map(({ MetricNamespace }) => MetricNamespace),
    ]);
    return new Set([...chosen, ...Object.values(Outputs).flatMap(({ Export }) => Export?.Name ?? [])]);
  }

  it("have no name, export or metric in common", () => {
    const [staging, prod] = [fixedNames(templateOf("staging")), fixedNames(templateOf("prod"))];
    expect(prod).toContain("Stockyard/Stockyard-prod");
    expect(staging.intersection(prod)).toEqual(new Set());
  });
});

describe("the bundles", () => {
  const functions = functionsOf(templateOf("prod"));

  it("keep checkout's cold start small", () => {
    expect(startupBytes(functions.checkout.folder)).toBeLessThan(SMALL_CHECKOUT_BYTES);
  });

  it("have the postcodes only where orders are routed", () => {
    const hasPostcodes = ({ folder }) => globSync(join(folder, "*.mjs")).some((path) => statSync(path).size > 3e6);
    expect(
      Object.keys(functions)
        .filter((name) => !hasPostcodes(functions[name]))
        .sort(),
    ).toEqual(["availability", "console", "fulfillmenttools", "setup", "signin", "stream", "sweeper"]);
  });
});
