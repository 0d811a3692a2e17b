export * from "./call.ts";
export * from "./guard.ts";
