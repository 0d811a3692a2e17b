// What a location has to pick and pack: its queue of waiting fulfillments, and pick lists. No sale reads any of it, and
// nothing here changes stock.
export { queueProjection, requeue } from "./projection.ts";
export { queueEntries, queueItemsOf } from "./records.ts";
export { pickingRoutes } from "./routes.ts";
