import { DynamoDBClient } from "@aws-sdk/client-dynamodb";
import { DynamoDBStreamsClient } from "@aws-sdk/client-dynamodb-streams";
import { SQSClient } from "@aws-sdk/client-sqs";
import { allowingOrigins, type HttpHandler } from "#platform/http";
import { awsOptions, type Deployment, type Environment, type Log } from "#platform/shop";
import { newSecret } from "#services/access";
import {
  FUNCTIONS,
  type FunctionName,
  type FunctionSpec,
  QUEUES,
  type QueueName,
  queueSettings,
  servesApi,
} from "../../../infra/topology.ts";
import { LOCAL_REGION } from "./access-key.ts";
import { ensureTable } from "./create-table.ts";
import { type Gateway, gateway } from "./gateway.ts";
import { lambdaContext } from "./lambda-context.ts";
import { limitToRole } from "./permissions.ts";
import type { EventSource } from "./polling.ts";
import { queueSource } from "./queue-source.ts";
import { ensureBucket } from "./s3-local.ts";
import { ensureQueues, type LocalQueue } from "./sqs-local.ts";
import { type Checkpoints, readStream, type StreamBatch } from "./stream-reader.ts";
import { type CheckpointStore, checkpointsInMemory, streamSource } from "./stream-source.ts";

export interface EmulationOptions extends Omit<Deployment, "environment" | "dynamoDb"> {
  /** Names the table and the bucket, so that several shops can share the servers. */
  name: string;
  endpoints: { dynamoDb: string; sqs: string; s3: string };
  /** DynamoDB Local keeps a database for each. By default, shops whose names begin with the same word share one. */
  accessKey?: string;
  adminToken: string;
  /** A new one by default, which does for a table that ends with the process. */
  encryptionKey?: string;
  log: Log;
  /** More variables for the functions. */
  environment?: Environment;
  checkpoints?: CheckpointStore;
  /** Gets each function's client, to watch its calls or inject faults. */
  onDynamoDbClient?(client: DynamoDBClient): void;
  /** Starts the functions. By default they run from their source, in this process. */
  launch?(resources: Resources, options: EmulationOptions): Promise<Handlers> | Handlers;
}

type Resources = Pick<Emulation, "environment" | "queues">;

export type Handlers = { [Name in FunctionName]: ReturnType<(typeof FUNCTIONS)[Name]["createHandler"]> };

/** The stack's functions, wired up as in AWS. Nothing runs until someone calls the gateway or pumps a source. */
export interface Emulation {
  environment: Environment;
  handlers: Handlers;
  gateway: Gateway;
  queues: Record<QueueName, LocalQueue>;
  sources: Record<QueueName | "stream", EventSource>;
  readStream(checkpoints: Checkpoints): Promise<StreamBatch | undefined>;
  /** Whether this was the shop's first start. */
  isNew: boolean;
}

export function localEnvironment(place: Pick<EmulationOptions, "name" | "endpoints" | "accessKey">): Environment {
  const { name, endpoints, accessKey = name.split("-", 1).join() } = place;
  return {
    AWS_REGION: LOCAL_REGION,
    AWS_ACCESS_KEY_ID: accessKey,
    AWS_SECRET_ACCESS_KEY: "local",
    AWS_ENDPOINT_URL_DYNAMODB: endpoints.dynamoDb,
    AWS_SESSION_TOKEN: "",
    AWS_ENDPOINT_URL_SQS: endpoints.sqs,
    AWS_ENDPOINT_URL_S3: endpoints.s3,
    STOCKYARD_TABLE: name,
    STOCKYARD_FILES_BUCKET: name,
    STOCKYARD_FILES_ORIGIN: endpoints.s3,
  };
}

export async function emulate(options: EmulationOptions): Promise<Emulation> {
  const { name, adminToken, encryptionKey = newSecret(), log, checkpoints = checkpointsInMemory() } = options;
  const place = localEnvironment(options);
  const sqs = new SQSClient(awsOptions(place, "SQS"));
  const queues = await ensureQueues(sqs, name);
  await ensureBucket(options.endpoints.s3, name);
  const queueNames = Object.keys(QUEUES) as QueueName[];
  const queueUrls = Object.fromEntries(queueNames.map((queue) => [queueSettings(queue).variable, queues[queue].url]));
  const secrets = { STOCKYARD_ADMIN_TOKEN: adminToken, STOCKYARD_ENCRYPTION_KEY: encryptionKey };
  const environment = { ...options.environment, ...place, ...queueUrls, ...secrets };
  const dynamoDbOptions = awsOptions(place, "DYNAMODB");
  const streamArn = await ensureTable(new DynamoDBClient(dynamoDbOptions), name);
  const streams = new DynamoDBStreamsClient(dynamoDbOptions);
  const read = (from: Checkpoints): Promise<StreamBatch | undefined> => readStream(streams, streamArn, from);

  const handlers = await (options.launch ?? launchFromSource)({ environment, queues }, options);
  const { isNew } = await handlers.setup({}, lambdaContext());
  const queueSources = queueNames.map((queue) => [
    queue,
    queueSource(sqs, queues[queue], handlers[QUEUES[queue].consumer]),
  ]);
  return {
    environment,
    queues,
    handlers,
    gateway: gateway(handlers),
    sources: {
      stream: streamSource({ read, handler: handlers.stream, store: checkpoints, log }),
      ...Object.fromEntries(queueSources),
    },
    readStream: read,
    isNew,
  };
}

function launchFromSource({ environment }: Resources, options: EmulationOptions): Handlers {
  const started = Object.entries(FUNCTIONS).map(([functionName, spec]) => {
    const dynamoDb = new DynamoDBClient(awsOptions(environment, "DYNAMODB"));
    limitToRole(dynamoDb, functionName, spec);
    options.onDynamoDbClient?.(dynamoDb);
    // A signed address shows the access key that signed it, so only the table's client gets the secret one.
    const own = { ...environmentOf(spec, environment), AWS_ACCESS_KEY_ID: "local" };
    const handler = spec.createHandler({ ...options, environment: own, dynamoDb });
    return [functionName, servesApi(functionName) ? allowingOrigins(own, handler as HttpHandler) : handler];
  });
  return Object.fromEntries(started) as Handlers;
}

/** The shop's variables as one function has them. */
export function environmentOf({ keepsFiles, assets }: FunctionSpec, shared: Environment): Environment {
  return { ...shared, STOCKYARD_ASSETS: assets, ...(!keepsFiles && { STOCKYARD_FILES_BUCKET: undefined }) };
}
