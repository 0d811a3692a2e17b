// What the books show: salable quantities, reports such as low stock, shortages and the pages of exports. Plain lists
// of levels and of the ledger are in `stockkeeping`.
export { aggregateItem, aggregates } from "./aggregate-records.ts";
export { aggregateProjections } from "./aggregates.ts";
export { availabilityRoute } from "./availability.ts";
export { salableEvents } from "./events.ts";
export { type ExportPage, type Place, pageOfLedger, pageOfLevels, pageOfSalable } from "./export-pages.ts";
export { outdatedKitAggregates, refreshKits } from "./kit-aggregates.ts";
export {
  numberedPageOfLevels,
  numberedPageOfSkus,
  PageIndexCheck,
  pageIndexProjections,
  repairPageIndex,
  updatePageIndex,
} from "./page-index/lists.ts";
export { reportRoutes } from "./routes.ts";
export { readSalable, salableRoute } from "./salable.ts";
export { shortLinesOf } from "./short-lines.ts";
export { shortageNoteOf, shortageNotes } from "./shortage-records.ts";
export { shortLineView } from "./unfillable-route.ts";
