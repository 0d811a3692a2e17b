export * from "./address.ts";
export * from "./json.ts";
export * from "./money.ts";
export * from "./names.ts";
export * from "./patch.ts";
export * from "./problem.ts";
export * from "./quantity.ts";
export * from "./time.ts";
