export { type Place, type Stretch, stretchOfLedger, stretchOfLevels, stretchOfSalable } from "../catalog/pages.ts";
export { stockId, stockIdText } from "../network/schemas.ts";
export { referenced, requested } from "../rules/references.ts";
export { addToLevels, type LevelFigure } from "./additions.ts";
export { assignLevels, removeLevels } from "./listing.ts";
export { type LevelState, previewLevels } from "./preview.ts";
export { bulkLevelRoutes } from "./routes.ts";
export { setThresholds } from "./thresholds.ts";
export { transferAll, transferPart } from "./transfer.ts";
