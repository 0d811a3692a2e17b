export * from "./call.ts";
export * from "./guard.ts";
export * from "./post-event.ts";
