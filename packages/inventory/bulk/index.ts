export { addToLevels, type LevelFigure } from "./additions.ts";
export { assignLevels, removeLevels } from "./listing.ts";
export { type LevelState, previewLevels } from "./preview.ts";
export { bulkLevelRoutes } from "./routes.ts";
export { setThresholds } from "./thresholds.ts";
export { transferAll, transferPart } from "./transfer.ts";
