export * from "./aws.ts";
export * from "./log.ts";
export * from "./open.ts";
export * from "./projection.ts";
export * from "./shop.ts";
