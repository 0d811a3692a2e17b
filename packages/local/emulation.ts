import { DynamoDBClient } from "@aws-sdk/client-dynamodb";
import { DynamoDBStreamsClient } from "@aws-sdk/client-dynamodb-streams";
import { awsOptions, type Deployment, type Environment, type Log } from "#shop";
import { FUNCTIONS, type FunctionName } from "../../infra/topology.ts";
import { ensureTable } from "./create-table.ts";
import { type Gateway, gateway } from "./gateway.ts";
import { lambdaContext } from "./lambda-context.ts";
import { type Checkpoints, readStream, type StreamBatch } from "./stream-reader.ts";
import { type CheckpointStore, checkpointsInMemory, type EventSource, streamSource } from "./stream-source.ts";

export interface EmulationOptions extends Omit<Deployment, "environment"> {
  /** Names the table, so that several shops can share the servers. */
  name: string;
  endpoints: { dynamoDb: string };
  adminToken: string;
  log: Log;
  /** More variables for the functions. */
  environment?: Environment;
  checkpoints?: CheckpointStore;
}

export type Handlers = { [Name in FunctionName]: ReturnType<(typeof FUNCTIONS)[Name]["createHandler"]> };

/** The stack's functions, wired up as in AWS. Nothing runs until someone calls the gateway or pumps a source. */
export interface Emulation {
  environment: Environment;
  handlers: Handlers;
  gateway: Gateway;
  sources: { stream: EventSource };
  readStream(checkpoints: Checkpoints): Promise<StreamBatch | undefined>;
  /** Whether this was the shop's first start. */
  isNew: boolean;
}

export function localEnvironment({ name, endpoints }: Pick<EmulationOptions, "name" | "endpoints">): Environment {
  return {
    AWS_REGION: "us-east-1",
    // DynamoDB Local keeps a database for each access key. In a shared one, every table's stream slows the others.
    AWS_ACCESS_KEY_ID: name.replace(/\W/g, ""),
    AWS_SECRET_ACCESS_KEY: "local",
    AWS_ENDPOINT_URL_DYNAMODB: endpoints.dynamoDb,
    STOCKYARD_TABLE: name,
  };
}

export async function emulate(options: EmulationOptions): Promise<Emulation> {
  const { name, adminToken, log, checkpoints = checkpointsInMemory() } = options;
  const environment = { ...options.environment, ...localEnvironment(options), STOCKYARD_ADMIN_TOKEN: adminToken };
  const dynamoDbOptions = awsOptions(environment, "DYNAMODB");
  const streamArn = await ensureTable(new DynamoDBClient(dynamoDbOptions), name);
  const streams = new DynamoDBStreamsClient(dynamoDbOptions);
  const read = (from: Checkpoints): Promise<StreamBatch | undefined> => readStream(streams, streamArn, from);

  const handlers = Object.fromEntries(
    Object.entries(FUNCTIONS).map(([name, { createHandler }]) => [name, createHandler({ ...options, environment })]),
  ) as Handlers;
  const { isNew } = await handlers.setup({}, lambdaContext());
  return {
    environment,
    handlers,
    gateway: gateway(handlers),
    sources: { stream: streamSource({ read, handler: handlers.stream, store: checkpoints, log }) },
    readStream: read,
    isNew,
  };
}
