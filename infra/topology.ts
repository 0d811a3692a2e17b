// What runs, and what sets it off. The CDK construct and the local runtime are both built from this file.
import { resolve } from "node:path";
import type { HttpHandler, Route } from "#platform/http";
import * as api from "../functions/api/index.ts";
import * as availability from "../functions/availability/index.ts";
import * as checkout from "../functions/checkout/index.ts";
import * as commands from "../functions/commands/index.ts";
import * as consolePages from "../functions/console/index.ts";
import * as cron from "../functions/cron/index.ts";
import * as fulfillmenttools from "../functions/fulfillmenttools/index.ts";
import * as magento from "../functions/magento/index.ts";
import * as setup from "../functions/setup/index.ts";
import * as signin from "../functions/signin/index.ts";
import * as stream from "../functions/stream/index.ts";
import * as sweeper from "../functions/sweeper/index.ts";
import * as tiendanube from "../functions/tiendanube/index.ts";
import * as worker from "../functions/worker/index.ts";
import { ROOT } from "./installation.ts";

type TableAction =
  "BatchGetItem" | "Query" | "Scan" | "PutItem" | "UpdateItem" | "DeleteItem" | "BatchWriteItem" | "ConditionCheckItem";

export interface FunctionSpec {
  timeoutSeconds: number;
  memoryMb: number;
  /** A transaction needs no action of its own, only those of the writes in it. */
  tableActions: readonly TableAction[];
  readsIndexes?: boolean;
  /** It may get and put objects in the bucket of imports and exports. */
  keepsFiles?: boolean;
  /** It routes orders or runs jobs, and so may call a receiver, an ERP or a routing endpoint. */
  callsOut?: boolean;
  /** A folder that `npm run build` makes. It is deployed with the function, which finds it in `STOCKYARD_ASSETS`. */
  assets?: string;
}

const READ_WRITE = ["BatchGetItem", "Query", "PutItem", "UpdateItem", "DeleteItem", "ConditionCheckItem"] as const;

const WITH_BATCHES = [...READ_WRITE, "BatchWriteItem"] as const;

// No list but the table itself is sure to have every order.
const UPGRADING = [...READ_WRITE, "Scan"] as const;

// API Gateway gives up after 30 seconds.
const HTTP_TIMEOUT_SECONDS = 29;

const CONSOLE_BUILD = resolve(ROOT, "dist/console");

/** By the name of the function's folder. */
export const FUNCTIONS = {
  checkout: {
    ...checkout,
    timeoutSeconds: HTTP_TIMEOUT_SECONDS,
    memoryMb: 1024,
    tableActions: READ_WRITE,
    callsOut: true,
  },
  // A page gives up long before API Gateway would, and a short timeout bounds the concurrency that it can take.
  availability: {
    ...availability,
    timeoutSeconds: 5,
    memoryMb: 1024,
    tableActions: ["BatchGetItem", "Query", "PutItem"],
  },
  api: {
    ...api,
    timeoutSeconds: HTTP_TIMEOUT_SECONDS,
    memoryMb: 1024,
    tableActions: READ_WRITE,
    callsOut: true,
    readsIndexes: true,
    keepsFiles: true,
  },
  magento: {
    ...magento,
    timeoutSeconds: HTTP_TIMEOUT_SECONDS,
    memoryMb: 1024,
    tableActions: WITH_BATCHES,
    callsOut: true,
    readsIndexes: true,
  },
  tiendanube: {
    ...tiendanube,
    timeoutSeconds: HTTP_TIMEOUT_SECONDS,
    memoryMb: 1024,
    tableActions: READ_WRITE,
    callsOut: true,
    readsIndexes: true,
  },
  fulfillmenttools: {
    ...fulfillmenttools,
    timeoutSeconds: HTTP_TIMEOUT_SECONDS,
    memoryMb: 1024,
    tableActions: READ_WRITE,
    readsIndexes: true,
  },
  signin: {
    ...signin,
    timeoutSeconds: HTTP_TIMEOUT_SECONDS,
    memoryMb: 512,
    tableActions: READ_WRITE,
  },
  console: { ...consolePages, timeoutSeconds: 10, memoryMb: 1024, tableActions: [], assets: CONSOLE_BUILD },
  stream: {
    ...stream,
    timeoutSeconds: 120,
    memoryMb: 1024,
    tableActions: WITH_BATCHES,
    readsIndexes: true,
  },
  worker: {
    ...worker,
    timeoutSeconds: 120,
    memoryMb: 1024,
    tableActions: WITH_BATCHES,
    callsOut: true,
    readsIndexes: true,
    keepsFiles: true,
  },
  cron: {
    ...cron,
    timeoutSeconds: 180,
    memoryMb: 1024,
    tableActions: WITH_BATCHES,
    callsOut: true,
    readsIndexes: true,
  },
  commands: { ...commands, timeoutSeconds: 60, memoryMb: 1024, tableActions: WITH_BATCHES, callsOut: true },
  sweeper: {
    ...sweeper,
    timeoutSeconds: 55,
    memoryMb: 1024,
    tableActions: UPGRADING,
    readsIndexes: true,
  },
  setup: {
    ...setup,
    timeoutSeconds: 60,
    memoryMb: 512,
    tableActions: UPGRADING,
  },
} as const satisfies Record<string, FunctionSpec & { createHandler: unknown }>;

export type FunctionName = keyof typeof FUNCTIONS;

export type HttpFunctionName = {
  [Name in FunctionName]: ReturnType<(typeof FUNCTIONS)[Name]["createHandler"]> extends HttpHandler ? Name : never;
}[FunctionName];

export interface GatewayRoute {
  method: Route["method"] | "ANY";
  /** One that ends in `{proxy+}` takes all that starts like it. */
  path: string;
  handler: HttpFunctionName;
}

/** Every other request goes to `api`. */
export const GATEWAY_ROUTES: GatewayRoute[] = [
  ...checkout.routes.map(({ method, path }) => ({ method, path, handler: "checkout" as const })),
  ...signin.routes.map(({ method, path }) => ({ method, path, handler: "signin" as const })),
  ...availability.routes.map(({ method, path }) => ({ method, path, handler: "availability" as const })),
  { method: "ANY", path: "/rest/{proxy+}", handler: "magento" },
  { method: "ANY", path: "/index.php/rest/{proxy+}", handler: "magento" },
  { method: "ANY", path: "/api/{proxy+}", handler: "fulfillmenttools" },
  { method: "ANY", path: "/tiendanube/{proxy+}", handler: "tiendanube" },
  // A route cannot end in a slash. The greedy one takes /console/ too.
  { method: "ANY", path: "/console/{proxy+}", handler: "console" },
  { method: "GET", path: "/console", handler: "console" },
  { method: "GET", path: "/", handler: "console" },
];

/** Whether pages of the listed origins may read its answers. The console's pages are for no other. */
export function servesApi(name: string): boolean {
  return name === "api" || (name !== "console" && GATEWAY_ROUTES.some(({ handler }) => handler === name));
}

export const STREAM = {
  /** Changes to other items never reach the function. */
  itemTypes: [...new Set(stream.projections.map(({ type }) => type))],
  batchSize: 500,
  // Without a limit, one bad record would hold up its shard for a day.
  retryAttempts: 8,
} as const;

export interface QueueSpec {
  fifo: boolean;
  consumer: "worker" | "commands";
  producer?: FunctionName;
}

/**
 * Only the stream function sends to a queue. Lambda ends a chain of about 16 hops between functions and queues, and a
 * chain of jobs, which passes through the table each time, never becomes one.
 */
export const QUEUES = {
  jobs: { fifo: true, consumer: "worker", producer: "stream" },
  // A FIFO queue cannot delay a single message.
  delays: { fifo: false, consumer: "worker", producer: "stream" },
  commands: { fifo: true, consumer: "commands" },
} as const satisfies Record<string, QueueSpec>;

export type QueueName = keyof typeof QUEUES;

export const QUEUE_BATCH_SIZE = 10;

export function queueSettings(name: QueueName): {
  variable: string;
  visibilitySeconds: number;
  maxReceiveCount: number;
} {
  return {
    variable: `STOCKYARD_${name.toUpperCase()}_QUEUE`,
    visibilitySeconds: 6 * FUNCTIONS[QUEUES[name].consumer].timeoutSeconds,
    // Messages that only stood behind a failing one use up receives too.
    maxReceiveCount: 10,
  };
}

/** These run once a minute. */
export const SCHEDULED = ["sweeper", "cron"] as const;
