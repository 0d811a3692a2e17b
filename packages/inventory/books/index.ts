// What is on hand and what is promised, for each SKU: positions, levels and the ledger. Every change of stock is a list
// of movements that a `Journal` posts here.
export {
  type BulkCause,
  type BulkCommand,
  changeLevels,
  type LevelName,
  levelId,
  locationIn,
  MAX_BULK_LEVELS,
  refuseIfBound,
  wantedFor,
} from "./change-levels.ts";
export { batch, lotsTakenView, remarks, seenCondition } from "./entry-fields.ts";
export { adjustmentEntryView, ledgerEntryView } from "./entry-views.ts";
export { closeEscrow, closingOf } from "./escrow/closing.ts";
export { loadPositions, missingDeals, withShardsAsFound } from "./escrow/read.ts";
export { readShard, SHARD } from "./escrow/records.ts";
export { Journal, stampOf } from "./journal.ts";
export {
  bookOf,
  loadBooks,
  loadBooksForLines,
  loadWholeBooks,
  openedBookOf,
  readWhole,
  type Wanted,
  walkPositions,
  withAllLevels,
} from "./load.ts";
export { loadLevels, searchLevelsAt, walkLevelsAt, walkLevelsOf } from "./look-up/find-levels.ts";
export { gatherLevels, gatherSkus, knownSkus } from "./look-up/gather.ts";
export { countSkus, searchSkus, skusAfter, skusFrom } from "./look-up/sku-list.ts";
export { ledgerEntries, ledgerOf } from "./records/ledger.ts";
export { levels, levelsAt, levelsOf, skuPartition } from "./records/levels.ts";
export type { Books } from "./records/opened-book.ts";
export {
  listSkus,
  POSITION,
  positionKey,
  readPosition,
  type StoredPosition,
  skuDirectory,
  tallyAttributes,
} from "./records/positions.ts";
export { refreshPositions } from "./refresh.ts";
export { refreshAllPositions, refreshLapsedPosition } from "./refresh-job.ts";
export { saveBook } from "./save.ts";
export { bookStepper, booksFor, loadBooksToChange, loadWholeBooksToChange } from "./stepper.ts";
export { movementsIn, touchesLevels } from "./steps.ts";
