// Counting a location while it goes on selling. People add lines, each is compared with the books as they were when it
// was counted, and the variances are posted together, once.
export { stocktakeEvents } from "./events.ts";
export { findStocktake, stocktakeProjection } from "./records.ts";
export { stocktakeRoutes } from "./routes.ts";
