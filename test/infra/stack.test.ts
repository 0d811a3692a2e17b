import { Match } from "aws-cdk-lib/assertions";
import { describe, expect, it } from "vitest";
import { templateOf } from "../support/template.ts";

describe("the stack", () => {
  it("protects production data, and leaves dev easy to throw away", () => {
    templateOf("prod").hasResource("AWS::DynamoDB::Table", {
      DeletionPolicy: "Retain",
      Properties: {
        DeletionProtectionEnabled: true,
        PointInTimeRecoverySpecification: { PointInTimeRecoveryEnabled: true },
      },
    });
    templateOf("dev").hasResource("AWS::DynamoDB::Table", { DeletionPolicy: "Delete" });
  });

  it("sends checkout's routes to their own function and all others to the API's", () => {
    const routes = Object.values(templateOf("prod").findResources("AWS::ApiGatewayV2::Route"));
    expect(routes.map(({ Properties }) => Properties.RouteKey).sort()).toEqual([
      "$default",
      "GET /v1/salable",
      "POST /v1/orders",
    ]);
  });

  it("reads the stream from its start, and sets aside what keeps failing, with an alarm", () => {
    templateOf("prod").hasResourceProperties("AWS::Lambda::EventSourceMapping", {
      StartingPosition: "TRIM_HORIZON",
      BisectBatchOnFunctionError: true,
      MaximumRetryAttempts: 8,
      FunctionResponseTypes: ["ReportBatchItemFailures"],
      DestinationConfig: {
        OnFailure: { Destination: { "Fn::GetAtt": [Match.stringLikeRegexp("StreamFailures"), "Arn"] } },
      },
    });
    templateOf("prod").hasResourceProperties("AWS::CloudWatch::Alarm", {
      MetricName: "OnFailureDestinationDeliveredEventCount",
      AlarmActions: [Match.anyValue()],
    });
  });

  it("gives no role a wildcard action or a scan, and the admin token to the set-up function alone", () => {
    const policies = Object.entries(templateOf("prod").findResources("AWS::IAM::Policy"));
    const actionsOf = ({ Properties }) => Properties.PolicyDocument.Statement.flatMap(({ Action }) => Action);
    expect(policies.flatMap(([, policy]) => actionsOf(policy)).filter((action) => /\*|Scan/.test(action))).toEqual([]);
    const readers = policies.filter(([, policy]) => actionsOf(policy).includes("secretsmanager:GetSecretValue"));
    expect(readers.map(([id]) => id)).toEqual([expect.stringContaining("setup")]);
  });
});
