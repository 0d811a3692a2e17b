import { Logger } from "@aws-lambda-powertools/logger";
import { checkOrigins } from "#platform/http";
import { type Config, type Environment, type Log, openShop } from "#platform/shop";
import { newSecret } from "#services/access";
import { wakeAllQueues } from "#services/jobs";
import { SCHEDULED } from "../../../infra/topology.ts";
import { newAccessKey } from "./access-key.ts";
import { openDataFolder } from "./data-folder.ts";
import { hasDemo, loadDemo } from "./demo.ts";
import { waitForCommits } from "./durability.ts";
import { startDynamoDb } from "./dynamodb-local.ts";
import { type Emulation, type EmulationOptions, emulate, localEnvironment } from "./emulation.ts";
import { serveHttp } from "./http-server.ts";
import { lambdaContext } from "./lambda-context.ts";
import { drain, poll, repeat } from "./polling.ts";
import { startS3 } from "./s3-local.ts";
import { startSqs } from "./sqs-local.ts";

// AWS runs them once a minute, which is long to wait at a keyboard.
const SCHEDULE_PAUSE_MS = 5000;

export interface RuntimeOptions {
  port: number;
  /** Without one, the data is gone when the runtime stops. */
  dataFolder?: string;
  demo: boolean;
  adminToken?: string;
  config: Config;
  environment: Environment;
}

export interface Runtime extends AsyncDisposable {
  url: string;
  adminToken: string;
  commandQueueUrl: string;
  hasDemo: boolean;
  /** Settles, with its last words, if DynamoDB Local ends. */
  databaseEnded: Promise<string>;
}

/** Starts the servers, the functions and their pollers. It listens only once everything is ready. */
export async function startRuntime(options: RuntimeOptions): Promise<Runtime> {
  checkOrigins(options.environment);
  await using started = new AsyncDisposableStack();
  const folder = options.dataFolder === undefined ? undefined : openDataFolder(options.dataFolder);
  started.defer(() => folder?.close());
  const accessKey = folder?.accessKey() ?? newAccessKey();
  const dynamoDb = await startDynamoDb(folder?.path, { isLightlyUsed: true });
  started.defer(dynamoDb.stop);

  const sqs = await startSqs(folder?.path);
  started.defer(sqs.stop);
  const s3 = await startS3(folder?.path);
  started.defer(s3.stop);

  const log = new Logger({ serviceName: "stockyard" });
  const logLevel = log.getLevelName();
  // The requests and jobs of setting up would bury the greeting.
  if (logLevel === "INFO") log.setLogLevel("WARN");
  const adminToken = options.adminToken ?? folder?.adminToken() ?? newSecret();
  const endpoints = { dynamoDb: dynamoDb.endpoint, sqs: sqs.endpoint, s3: s3.endpoint };
  const place = { name: "stockyard", accessKey, endpoints };
  const { config, environment } = options;
  const kept: Partial<EmulationOptions> | undefined = folder && {
    checkpoints: folder.checkpoints,
    encryptionKey: folder.encryptionKey(),
    onDynamoDbClient: (client) => waitForCommits(client, place.name),
  };
  // The demo sets it back, to book its history.
  const clock = { behindMs: 0 };
  const now = (): number => Date.now() - clock.behindMs;
  const emulation = await emulate({ ...place, ...kept, config, environment, adminToken, log, now });
  const { gateway } = emulation;
  folder?.announce(localEnvironment(place));
  if (emulation.isNew) {
    if (options.demo) await loadDemo(gateway, adminToken, clock);
    await drain(Object.values(emulation.sources));
  } else {
    // A table that was restored into the folder has jobs whose messages the folder lacks.
    await wakeAllQueues(openShop({ environment: emulation.environment, config, log }));
  }

  const background = new AbortController();
  started.defer(() => background.abort());
  runInBackground(emulation, log, background.signal);
  const facts = {
    adminToken,
    commandQueueUrl: emulation.queues.commands.url,
    hasDemo: await hasDemo(gateway, adminToken),
    databaseEnded: dynamoDb.ended,
  };
  log.setLogLevel(logLevel);
  const http = await serveHttp(gateway, options.port);
  started.defer(http.stop);
  folder?.announce({ ...localEnvironment(place), STOCKYARD_URL: http.endpoint });

  const running = started.move();
  return { ...facts, url: http.endpoint, [Symbol.asyncDispose]: () => running.disposeAsync() };
}

function runInBackground({ sources, handlers }: Emulation, log: Log, signal: AbortSignal): void {
  for (const source of Object.values(sources)) poll(source, log, signal);
  for (const name of SCHEDULED) {
    void repeat(() => handlers[name]({}, lambdaContext()).then(() => SCHEDULE_PAUSE_MS), log, signal);
  }
}
