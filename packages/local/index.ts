export { runningApi, runningEnvironment } from "./data-folder.ts";
export { type Server, startDynamoDb } from "./dynamodb-local.ts";
export { type Emulation, emulate, localEnvironment } from "./emulation.ts";
export { serveHttp } from "./http-server.ts";
export { lambdaContext } from "./lambda-context.ts";
export { drain } from "./polling.ts";
export { type Runtime, startRuntime } from "./runtime.ts";
export { startS3 } from "./s3-local.ts";
export { startSqs } from "./sqs-local.ts";
