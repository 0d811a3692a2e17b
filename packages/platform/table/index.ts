// The one way to DynamoDB: records, guarded writes, queries and retries.
export * from "./batches.ts";
export { EPOCH } from "./epoch.ts";
export { busy, Contention, conflictsIn, failedItsCondition, isPassing, retryingOn } from "./failures.ts";
export * from "./format.ts";
export * from "./gate.ts";
export * from "./layout.ts";
export { packData } from "./packing.ts";
export {
  byBytes,
  cursorAt,
  fromCursor,
  keyValue,
  type Page,
  type Paging,
  pageOf,
  type Range,
  sortKeyIn,
  toCursor,
  walkPages,
} from "./query.ts";
export { fromRaw, type RawItem } from "./raw.ts";
export * from "./record.ts";
export * from "./restoring.ts";
export * from "./stream.ts";
export type { Supervisor } from "./supervisor.ts";
export * from "./table.ts";
export * from "./unit-of-work.ts";
export { shardOf, type WideList, wideList } from "./wide-list.ts";
export { atLeast, atMost, type Condition, equals, isNew, keyWritten, newOrBelow, type Write } from "./writes.ts";
