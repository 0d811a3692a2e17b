// What runs, and what sets it off. The CDK construct and the local runtime are both built from this file.
import * as api from "../functions/api/index.ts";
import * as checkout from "../functions/checkout/index.ts";
import * as setup from "../functions/setup/index.ts";
import * as stream from "../functions/stream/index.ts";

type TableAction = "BatchGetItem" | "Query" | "PutItem" | "UpdateItem" | "DeleteItem" | "BatchWriteItem";

export interface FunctionSpec {
  timeoutSeconds: number;
  memoryMb: number;
  /** A transaction needs no action of its own, only those of the writes in it. */
  tableActions: readonly TableAction[];
  readsIndexes?: boolean;
}

const READ_WRITE = ["BatchGetItem", "Query", "PutItem", "UpdateItem", "DeleteItem"] as const;

// API Gateway gives up after 30 seconds.
const HTTP_TIMEOUT_SECONDS = 29;

/** By the name of the function's folder. */
export const FUNCTIONS = {
  checkout: { ...checkout, timeoutSeconds: HTTP_TIMEOUT_SECONDS, memoryMb: 1024, tableActions: READ_WRITE },
  api: { ...api, timeoutSeconds: HTTP_TIMEOUT_SECONDS, memoryMb: 1024, tableActions: READ_WRITE, readsIndexes: true },
  stream: {
    ...stream,
    timeoutSeconds: 120,
    memoryMb: 1024,
    tableActions: ["BatchGetItem", "Query", "PutItem", "UpdateItem", "BatchWriteItem"],
  },
  setup: {
    ...setup,
    timeoutSeconds: 60,
    memoryMb: 512,
    tableActions: ["BatchGetItem", "Query", "PutItem", "DeleteItem"],
  },
} as const satisfies Record<string, FunctionSpec & { createHandler: unknown }>;

export type FunctionName = keyof typeof FUNCTIONS;

/** The gateway sends these to `checkout`, and every other request to `api`. */
export const CHECKOUT_ROUTES = checkout.routes.map(({ method, path }) => ({ method, path }));

export const STREAM = {
  /** Changes to other items never reach the function. */
  itemTypes: [...new Set(stream.projections.map(({ type }) => type))],
  batchSize: 500,
  // Without a limit, one bad record would hold up its shard for a day.
  retryAttempts: 8,
} as const;
