// Runs each command once and all or nothing: start at `commit`. A command that is too large for one transaction becomes
// an operation, which stores its plan, locks what it relies on (its claims), and then makes its changes (its effects).
export * from "./commit.ts";
export { isContended } from "./conflicts.ts";
export type { Decision } from "./decision.ts";
export { finishAbandoned, finishOperation, unfinishedOperations } from "./operation.ts";
export { operationHolding } from "./placeholders.ts";
export { commitRevision, latestRevision, type Revisions, revisionToChange } from "./revisions.ts";
export type { Running, Stepper, Work } from "./steps.ts";
