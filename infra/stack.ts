import { CfnOutput, Stack } from "aws-cdk-lib";
import type { Construct } from "constructs";
import { ENVIRONMENTS, type EnvironmentName } from "./environments.ts";
import { Stockyard, type StockyardProps } from "./stockyard.ts";

export function createStack(
  scope: Construct,
  environment: EnvironmentName,
  props: Omit<StockyardProps, "settings"> = {},
): Stack {
  const settings = ENVIRONMENTS[environment];
  const stack = new Stack(scope, `Stockyard-${environment}`, { terminationProtection: settings.protectData });
  const stockyard = new Stockyard(stack, "Stockyard", { ...props, settings });
  const outputs = {
    ApiUrl: stockyard.httpApi.apiEndpoint,
    ConsoleUrl: `${stockyard.httpApi.apiEndpoint}/console/`,
    AdminTokenSecret: stockyard.adminToken.secretArn,
    CommandQueueUrl: stockyard.commandQueue.queueUrl,
    AlarmTopic: stockyard.alarmTopic.topicArn,
    Dashboard: stockyard.dashboard.dashboardName,
    FileBucket: stockyard.files.bucketName,
    StreamFailureBucket: stockyard.streamFailures.bucketName,
    SetUpFunction: stockyard.functions.setup.functionName,
    TableName: stockyard.table.tableName,
  };
  for (const [name, value] of Object.entries(outputs)) new CfnOutput(stack, name, { value });
  return stack;
}
