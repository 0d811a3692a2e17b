import { setTimeout as sleep } from "node:timers/promises";
import type { Command } from "commander";
import { type Runtime, startRuntime } from "#apps/local";
import { loadConfig } from "./config.ts";
import { type SignInFlags, signInVariables } from "./sign-in.ts";
import { aborted, stopSignal } from "./terminal/signals.ts";

interface Flags extends SignInFlags {
  port: number;
  data: string;
  memory?: boolean;
  empty?: boolean;
  config?: string;
}

export async function start(flags: Flags, command: Command): Promise<void> {
  const environment = { ...process.env, ...signInVariables(flags, command) };
  const stop = stopSignal();
  await using runtime = await startRuntime({
    port: flags.port,
    dataFolder: flags.memory ? undefined : flags.data,
    demo: !flags.empty,
    adminToken: process.env.STOCKYARD_ADMIN_TOKEN || undefined,
    environment,
    config: await loadConfig(flags.config),
  });
  console.log(greeting(runtime));

  // Ctrl-C reaches DynamoDB Local too, and it may be gone before our own signal is handled.
  const crash = await Promise.race([aborted(stop), runtime.databaseEnded.then((output) => sleep(200, output))]);
  if (!stop.aborted) throw new Error(`DynamoDB Local stopped.\n${crash}`);
}

function greeting({ url, adminToken, commandQueueUrl, hasDemo }: Runtime): string {
  const isOwnChoice = adminToken === process.env.STOCKYARD_ADMIN_TOKEN;
  // A token that the user chose may be one that must not end up in a log.
  const token = isOwnChoice ? "$STOCKYARD_ADMIN_TOKEN" : adminToken;
  const request = hasDemo
    ? `${url}/v1/orders \\\n    -d '{"id": "first", "channel": "web", "lines": [{"sku": "MUG", "quantity": 2}]}'`
    : `${url}/v1/locations`;
  return `
Stockyard is ready at ${url}
Admin token: ${token}
Console: ${url}/console/
SQS command queue: ${commandQueueUrl}

Try:
  curl -H "Authorization: Bearer ${token}" ${request}
`;
}
