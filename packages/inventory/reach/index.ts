// What a caller may read and change, below every API and job: its limits, and what its scopes keep from it.
export { actingAs, eventFilter } from "./acting.ts";
export { lastUseProjection, runFor } from "./run.ts";
export { knowingReach } from "./token-routes.ts";
