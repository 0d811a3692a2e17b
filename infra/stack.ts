import { CfnOutput, Stack } from "aws-cdk-lib";
import type { Construct } from "constructs";
import { propsInContext } from "./context.ts";
import { ENVIRONMENTS, type EnvironmentName } from "./environments.ts";
import { Stockyard } from "./stockyard.ts";

export function createStack(scope: Construct, environment: EnvironmentName): Stack {
  const settings = ENVIRONMENTS[environment];
  // CDK looks a VPC up only for a stack that names its account and region.
  const { CDK_DEFAULT_ACCOUNT: account, CDK_DEFAULT_REGION: region } = process.env;
  const env = scope.node.tryGetContext("vpc") ? { account, region } : undefined;
  const stack = new Stack(scope, `Stockyard-${environment}`, { env, terminationProtection: settings.protectData });
  const stockyard = new Stockyard(stack, "Stockyard", { ...propsInContext(stack), settings });
  const outputs = {
    ApiUrl: stockyard.url,
    ConsoleUrl: `${stockyard.url}/console/`,
    ...(stockyard.domain && { DomainTarget: stockyard.domain.regionalDomainName }),
    ...(stockyard.securityGroup && { SecurityGroup: stockyard.securityGroup.securityGroupId }),
    ...(stockyard.userPool && { UserPoolId: stockyard.userPool.userPoolId }),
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
