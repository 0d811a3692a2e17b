import { Logger } from "@aws-lambda-powertools/logger";
import { newSecret } from "#access";
import type { Config } from "#shop";
import { openDataFolder } from "./data-folder.ts";
import { hasDemo, loadDemo } from "./demo.ts";
import { startDynamoDb } from "./dynamodb-local.ts";
import { emulate } from "./emulation.ts";
import { serveHttp } from "./http-server.ts";
import { poll } from "./polling.ts";

export interface RuntimeOptions {
  port: number;
  /** Without one, the data is gone when the runtime stops. */
  dataFolder?: string;
  demo: boolean;
  adminToken?: string;
  config: Config;
}

export interface Runtime extends AsyncDisposable {
  url: string;
  adminToken: string;
  hasDemo: boolean;
  /** Settles, with its last words, if DynamoDB Local ends. */
  databaseEnded: Promise<string>;
}

/** Starts the servers, the functions and their pollers. It listens only once everything is ready. */
export async function startRuntime(options: RuntimeOptions): Promise<Runtime> {
  await using started = new AsyncDisposableStack();
  const folder = options.dataFolder === undefined ? undefined : openDataFolder(options.dataFolder);
  started.defer(() => folder?.close());
  const dynamoDb = await startDynamoDb(folder?.path);
  started.defer(dynamoDb.stop);

  const log = new Logger({ serviceName: "stockyard" });
  const adminToken = options.adminToken ?? folder?.adminToken() ?? newSecret();
  const { gateway, sources, isNew } = await emulate({
    name: "stockyard",
    endpoints: { dynamoDb: dynamoDb.endpoint },
    config: options.config,
    checkpoints: folder?.checkpoints,
    adminToken,
    log,
  });
  if (isNew && options.demo) await loadDemo(gateway, adminToken);

  const polling = new AbortController();
  started.defer(() => polling.abort());
  for (const source of Object.values(sources)) void poll(source, log, polling.signal);
  const facts = { adminToken, hasDemo: await hasDemo(gateway, adminToken), databaseEnded: dynamoDb.ended };
  const http = await serveHttp(gateway, options.port);
  started.defer(http.stop);

  const running = started.move();
  return { ...facts, url: http.endpoint, [Symbol.asyncDispose]: () => running.disposeAsync() };
}
