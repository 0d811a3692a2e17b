import { Token } from "aws-cdk-lib";
import type { DomainName, HttpApi } from "aws-cdk-lib/aws-apigatewayv2";
import type { Dashboard } from "aws-cdk-lib/aws-cloudwatch";
import type { UserPool } from "aws-cdk-lib/aws-cognito";
import type { Table } from "aws-cdk-lib/aws-dynamodb";
import type { SecurityGroup } from "aws-cdk-lib/aws-ec2";
import type { Function as LambdaFunction } from "aws-cdk-lib/aws-lambda";
import type { Bucket } from "aws-cdk-lib/aws-s3";
import type { Secret } from "aws-cdk-lib/aws-secretsmanager";
import type { Topic } from "aws-cdk-lib/aws-sns";
import type { Queue } from "aws-cdk-lib/aws-sqs";
import { Construct } from "constructs";
import { CORS_ORIGINS, checkOrigins } from "#platform/http";
import { Alarms } from "./alarms.ts";
import { findConfigModule } from "./config-module.ts";
import { createDashboard } from "./dashboard.ts";
import { createDomain, type DomainOptions } from "./domain.ts";
import { shareEncryptionKey } from "./encryption-key.ts";
import type { EnvironmentSettings } from "./environments.ts";
import { createFileBucket } from "./file-bucket.ts";
import { createFunction } from "./function.ts";
import { createHttpApi } from "./http-api.ts";
import { PrivateNetwork, type VpcOptions } from "./private-network.ts";
import { createQueue } from "./queues.ts";
import { runEachMinute, watchSystemJobs } from "./schedules.ts";
import { setUpOnDeploy } from "./set-up.ts";
import { connectProvider, type SignInOptions } from "./sign-in.ts";
import { connectStream } from "./stream-consumer.ts";
import { createTable } from "./table.ts";
import { watchThrottling } from "./throttling.ts";
import { FUNCTIONS, type FunctionName, QUEUES, type QueueName } from "./topology.ts";

export interface StockyardProps extends VpcOptions {
  settings: EnvironmentSettings;
  /**
   * The path of a module whose default export lists your plugins. It is bundled into every function that uses the table.
   * As for `stockyard start`, the default is `stockyard.config.ts` in the working folder, if there is one.
   */
  configModule?: string;
  /** More variables for those functions, such as `STOCKYARD_ALLOWED_NETWORKS` or what your plugins need. */
  environment?: Record<string, string>;
  /** Your own name for the API and the console. The gateway's own address goes on working. */
  domain?: DomainOptions;
  /** The origins, such as `https://shop.example.com`, whose pages may call the API with a token. */
  corsOrigins?: string[];
  /** How people sign in to the console: through your OpenID provider, or a new Cognito user pool. Tokens work either way. */
  signIn?: SignInOptions;
}

/** One whole Stockyard. No resource has a fixed name, so several can share an account. */
export class Stockyard extends Construct {
  readonly table: Table;
  readonly functions: Record<FunctionName, LambdaFunction>;
  readonly httpApi: HttpApi;
  readonly domain?: DomainName;
  /** Where the API is: at your domain, if it has one. The console is under `/console/`. */
  readonly url: string;
  /** Grant your producers `sqs:SendMessage` on it. */
  readonly commandQueue: Queue;
  readonly adminToken: Secret;
  /** Holds the files of imports and exports. */
  readonly files: Bucket;
  readonly streamFailures: Bucket;
  readonly alarmTopic: Topic;
  readonly dashboard: Dashboard;
  /** That of the functions in `vpc`. Let it in at whatever they should reach. */
  readonly securityGroup?: SecurityGroup;
  /** The one that `signIn` asked for. Add your people and their groups to it. */
  readonly userPool?: UserPool;

  constructor(scope: Construct, id: string, props: StockyardProps) {
    super(scope, id);
    const { settings, vpc, signIn } = props;
    const isIssuerPrivate = signIn && "inVpc" in signIn && signIn.inVpc;
    if (isIssuerPrivate && !vpc) throw new Error("An issuer that is inVpc needs a vpc.");
    const configModule = findConfigModule(props.configModule);
    const alarms = new Alarms(this, "Alarms");
    const table = createTable(this, settings);
    const network = vpc && new PrivateNetwork(this, "Network", { ...props, vpc });
    const environment = variablesOf(props);
    const names = Object.keys(FUNCTIONS) as FunctionName[];
    const functions = Object.fromEntries(
      names.map((name) => [
        name,
        createFunction(this, name, { ...props, environment, configModule, table, network, isIssuerPrivate }),
      ]),
    ) as Record<FunctionName, LambdaFunction>;

    this.table = table;
    this.securityGroup = network?.securityGroup;
    this.functions = functions;
    this.alarmTopic = alarms.topic;
    this.domain = props.domain && createDomain(this, props.domain);
    this.httpApi = createHttpApi(this, { functions, settings, alarms, domain: this.domain });
    this.url = props.domain ? `https://${props.domain.name}` : this.httpApi.apiEndpoint;
    const origins = [...new Set([this.url, this.httpApi.apiEndpoint])];
    this.userPool = signIn && connectProvider(this, { options: signIn, handler: functions.signin, origins, settings });
    this.adminToken = setUpOnDeploy(this, functions);
    shareEncryptionKey(this, { readers: [functions.api, functions.magento, functions.signin], table });
    this.files = createFileBucket(this, { functions, settings });
    this.streamFailures = connectStream(this, { table, consumer: functions.stream, settings, alarms });
    const queues = Object.fromEntries(
      (Object.keys(QUEUES) as QueueName[]).map((name) => [
        name,
        createQueue(this, name, { functions, settings, alarms }),
      ]),
    ) as Record<QueueName, Queue>;
    this.commandQueue = queues.commands;
    runEachMinute(this, { functions, alarms });
    watchSystemJobs(this, { functions, alarms });
    watchThrottling(alarms, { checkout: functions.checkout, table });
    this.dashboard = createDashboard(this, { alarms: alarms.all, httpApi: this.httpApi, table, functions, queues });
  }
}

function variablesOf({ environment, corsOrigins = [] }: StockyardProps): Record<string, string> {
  checkOrigins({ [CORS_ORIGINS]: corsOrigins.filter((origin) => !Token.isUnresolved(origin)).join() });
  return { ...environment, ...(corsOrigins.length > 0 && { [CORS_ORIGINS]: corsOrigins.join() }) };
}
