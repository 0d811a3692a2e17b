import { Duration, RemovalPolicy, Validations } from "aws-cdk-lib";
import type { ITable } from "aws-cdk-lib/aws-dynamodb";
import { PolicyStatement, Role, ServicePrincipal } from "aws-cdk-lib/aws-iam";
import { Architecture, Code, Function as LambdaFunction, Runtime } from "aws-cdk-lib/aws-lambda";
import { LogGroup } from "aws-cdk-lib/aws-logs";
import { Construct } from "constructs";
import { CORS_ORIGINS } from "#platform/http";
import { LAYOUT } from "#platform/table";
import { ASSETS, sharedBundle } from "./bundle.ts";
import type { EnvironmentSettings } from "./environments.ts";
import type { PrivateNetwork } from "./private-network.ts";
import { FUNCTIONS, type FunctionName, type FunctionSpec, servesApi } from "./topology.ts";

export interface FunctionProps {
  table: ITable;
  settings: EnvironmentSettings;
  configModule?: string;
  network?: PrivateNetwork;
  isIssuerPrivate?: boolean;
  environment?: Record<string, string>;
}

/** One function with its own log group, and a role that allows only what the topology lists for it. */
export function createFunction(parent: Construct, name: FunctionName, props: FunctionProps): LambdaFunction {
  const { table, settings, configModule } = props;
  const spec: FunctionSpec = FUNCTIONS[name];
  const scope = new Construct(parent, name);
  const logGroup = new LogGroup(scope, "Logs", {
    retention: settings.logRetention,
    removalPolicy: RemovalPolicy.DESTROY,
  });
  const role = new Role(scope, "Role", { assumedBy: new ServicePrincipal("lambda.amazonaws.com") });
  logGroup.grantWrite(role);
  // A function that never reaches the table runs no plugin either, so it gets neither their code nor their keys.
  const runsShop = spec.tableActions.length > 0;
  if (runsShop) role.addToPolicy(allow(spec.tableActions, [table.tableArn]));
  if (spec.readsIndexes) {
    role.addToPolicy(
      allow(
        ["Query"],
        LAYOUT.indexes.map((index) => `${table.tableArn}/index/${index.name}`),
      ),
    );
  }

  Validations.of(scope).acknowledge({
    id: "AwsSolutions-L1",
    reason: "Node 24 is what the tests run on, and Lambda supports it until April 2028.",
  });

  const placement =
    spec.callsOut || (name === "signin" && props.isIssuerPrivate) ? props.network?.admit(role) : undefined;
  const hasOrigins = servesApi(name) && Boolean(props.environment?.[CORS_ORIGINS]);
  const folder = sharedBundle(scope.node.root, name, runsShop ? { configModule, hasOrigins } : {});
  return new LambdaFunction(scope, "Function", {
    ...placement,
    code: Code.fromAsset(folder),
    handler: "index.handler",
    runtime: Runtime.NODEJS_24_X,
    architecture: Architecture.ARM_64,
    memorySize: spec.memoryMb,
    reservedConcurrentExecutions: name === "availability" ? settings.availabilityConcurrency : undefined,
    timeout: Duration.seconds(spec.timeoutSeconds),
    environment: {
      ...placement?.environment,
      ...(runsShop && { ...props.environment, STOCKYARD_TABLE: table.tableName }),
      ...(spec.assets && { STOCKYARD_ASSETS: ASSETS }),
    },
    role,
    logGroup,
  });
}

function allow(actions: readonly string[], resources: string[]): PolicyStatement {
  return new PolicyStatement({ actions: actions.map((action) => `dynamodb:${action}`), resources });
}
