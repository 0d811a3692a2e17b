export * from "./commit.ts";
export { finishOperation, operationHolding, type Progress, unfinishedOperations } from "./operation.ts";
export type { Stepper, Work } from "./steps.ts";
