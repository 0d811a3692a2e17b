export * from "./commit.ts";
export { finishAbandoned, finishOperation, operationHolding, unfinishedOperations } from "./operation.ts";
export type { Stepper, Work } from "./steps.ts";
