export { assignLevels, removeLevels } from "./listing.ts";
export { bulkLevelRoutes } from "./routes.ts";
export { setThresholds } from "./thresholds.ts";
export { transferAll, transferPart } from "./transfer.ts";
