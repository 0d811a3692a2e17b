export { busy, Contention, isPassing } from "./failures.ts";
export * from "./format.ts";
export * from "./layout.ts";
export { packData } from "./packing.ts";
export { type Page, type Paging, pageOf, type Range } from "./query.ts";
export * from "./record.ts";
export * from "./stream.ts";
export * from "./table.ts";
export { atMost, type Condition, equals, isNew, newOrBelow, type Write } from "./writes.ts";
