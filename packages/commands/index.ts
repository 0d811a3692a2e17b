export * from "./commit.ts";
export { isContended } from "./conflicts.ts";
export { finishAbandoned, finishOperation, operationHolding, unfinishedOperations } from "./operation.ts";
export type { Stepper, Work } from "./steps.ts";
