import { Match, Template } from "aws-cdk-lib/assertions";
import { describe, expect, it } from "vitest";
import { templateOf } from "../deployment/assembly.ts";

const [dev, prod] = ["dev", "prod"].map((name) => Template.fromJSON(templateOf(name)));

/** The logical ids of the policies that allow a matching action. */
function allowedTo(action, resource = "") {
  const actionsOf = ({ Properties }) =>
    Properties.PolicyDocument.Statement.filter(({ Resource }) => JSON.stringify(Resource).includes(resource)).flatMap(
      ({ Action }) => Action,
    );
  return Object.entries(prod.findResources("AWS::IAM::Policy"))
    .filter(([, policy]) => actionsOf(policy).some((one) => one.match(action)))
    .map(([id]) => id);
}

describe("the stack", () => {
  it("protects production data, and leaves dev easy to throw away", () => {
    prod.hasResource("AWS::DynamoDB::Table", {
      DeletionPolicy: "Retain",
      Properties: {
        DeletionProtectionEnabled: true,
        PointInTimeRecoverySpecification: { PointInTimeRecoveryEnabled: true },
      },
    });
    dev.hasResource("AWS::DynamoDB::Table", { DeletionPolicy: "Delete" });
  });

  it("sends checkout's routes to their own function and all others to the API's", () => {
    const routes = Object.values(prod.findResources("AWS::ApiGatewayV2::Route"));
    const keys = routes.map(({ Properties }) => Properties.RouteKey);
    expect(keys).toEqual(expect.arrayContaining(["$default", "GET /v1/salable", "POST /v1/orders"]));
  });

  it("gives the route that anyone can call a throttle of its own, and in production a cap on its concurrency", () => {
    prod.hasResource("AWS::ApiGatewayV2::Stage", {
      DependsOn: Match.arrayWith([Match.stringLikeRegexp("availability")]),
      Properties: {
        DefaultRouteSettings: { ThrottlingRateLimit: 2000 },
        RouteSettings: { "GET /v1/availability": { ThrottlingRateLimit: 500, ThrottlingBurstLimit: 1000 } },
      },
    });
    const capped = { Properties: { ReservedConcurrentExecutions: Match.anyValue() } };
    expect(Object.keys(prod.findResources("AWS::Lambda::Function", capped))).toEqual([
      expect.stringContaining("availability"),
    ]);
    expect(dev.findResources("AWS::Lambda::Function", capped)).toEqual({});
  });

  it("reads the stream from its start, and sets aside what keeps failing, with an alarm", () => {
    prod.hasResourceProperties("AWS::Lambda::EventSourceMapping", {
      StartingPosition: "TRIM_HORIZON",
      BisectBatchOnFunctionError: true,
      MaximumRetryAttempts: 8,
      FunctionResponseTypes: ["ReportBatchItemFailures"],
      DestinationConfig: {
        OnFailure: { Destination: { "Fn::GetAtt": [Match.stringLikeRegexp("StreamFailures"), "Arn"] } },
      },
    });
    prod.hasResourceProperties("AWS::CloudWatch::Alarm", {
      MetricName: "OnFailureDestinationDeliveredEventCount",
      AlarmActions: [Match.anyValue()],
    });
  });

  it("lets only the stream function send to a queue, so no chain of jobs can trip Lambda's recursion guard", () => {
    expect(allowedTo("sqs:SendMessage")).toEqual([expect.stringContaining("stream")]);
  });

  it("keeps files private, encrypted and for a week, for the API and the worker alone", () => {
    prod.hasResourceProperties("AWS::S3::Bucket", {
      BucketEncryption: Match.anyValue(),
      PublicAccessBlockConfiguration: { BlockPublicAcls: true, BlockPublicPolicy: true },
      LifecycleConfiguration: { Rules: [{ ExpirationInDays: 7, Status: "Enabled" }] },
      CorsConfiguration: { CorsRules: [{ AllowedMethods: ["GET", "PUT"] }] },
    });
    expect(allowedTo("s3:", "Files").sort()).toEqual([
      expect.stringContaining("api"),
      expect.stringContaining("worker"),
    ]);
    expect(allowedTo("s3:Delete")).toEqual([]);
    prod.hasResourceProperties("AWS::Lambda::Function", {
      Environment: {
        Variables: { STOCKYARD_FILES_BUCKET: Match.anyValue(), STOCKYARD_FILES_ORIGIN: Match.anyValue() },
      },
    });
  });

  it("serves the console from a function that can reach no data", () => {
    const routes = Object.values(prod.findResources("AWS::ApiGatewayV2::Route"));
    expect(routes.map(({ Properties }) => Properties.RouteKey)).toContain("ANY /console/{proxy+}");
    expect(allowedTo("logs:")).toContainEqual(expect.stringContaining("console"));
    expect(allowedTo(/^(?!logs:)/)).not.toContainEqual(expect.stringContaining("console"));
    const Variables = Match.objectEquals({ STOCKYARD_ASSETS: "assets", STOCKYARD_FILES_ORIGIN: Match.anyValue() });
    prod.hasResourceProperties("AWS::Lambda::Function", { Environment: { Variables } });
  });

  it("runs the sweeper and the cron queues each minute", () => {
    prod.hasResourceProperties("AWS::Events::Rule", {
      ScheduleExpression: "rate(1 minute)",
      Targets: ["sweeper", "cron"].map((name) => ({ Arn: { "Fn::GetAtt": [Match.stringLikeRegexp(name), "Arn"] } })),
    });
  });

  it("gives no role a wildcard action, a scan to the two that upgrade, and the admin token to set-up alone", () => {
    expect(allowedTo(/\*/)).toEqual([]);
    expect(allowedTo(/Scan/).sort()).toEqual([expect.stringContaining("setup"), expect.stringContaining("sweeper")]);
    expect(allowedTo("secretsmanager:GetSecretValue", "AdminToken")).toEqual([expect.stringContaining("setup")]);
  });

  it("begins an upgrade only once every function is replaced, and has it wait out the longest of them", () => {
    const [{ DependsOn }] = Object.values(prod.findResources("Custom::Trigger"));
    for (const name of ["checkout", "stream", "worker", "cron", "sweeper"]) {
      expect(DependsOn).toContainEqual(expect.stringContaining(`${name}Function`));
    }
    const Variables = { STOCKYARD_UPGRADE_WAIT_SECONDS: "180" };
    prod.hasResourceProperties("AWS::Lambda::Function", { Environment: { Variables } });
  });

  it("keeps the encryption key as long as the table, for the functions that handle integrations and sessions", () => {
    const readers = allowedTo("secretsmanager:GetSecretValue", "EncryptionKey").sort();
    expect(readers).toEqual(["api", "magento", "signin"].map((name) => expect.stringContaining(name)));
    prod.hasResource("AWS::SecretsManager::Secret", {
      DeletionPolicy: "Retain",
      Properties: { Description: Match.stringLikeRegexp("encrypts") },
    });
  });
});
