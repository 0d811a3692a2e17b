// Levels and their listings, and the changes to goods that are not an order's: counts, adjustments, transfers, lots and
// channel allocations. `left/` sets stock by what is left after open orders, instead of by on hand.
export { deleteGroupsOf, groupRemovalStepper } from "./allocations/cascade.ts";
export { editGroups, type GroupDraft, getGroup, listGroups } from "./allocations/groups.ts";
export { allocationRoutes } from "./allocations/routes.ts";
export type { Allocation, Group } from "./allocations/rules/group.ts";
export { addToLevels } from "./bulk/additions.ts";
export { assignLevels, removeLevels } from "./bulk/listing.ts";
export { type LevelState, previewLevels } from "./bulk/preview.ts";
export { bulkLevelRoutes } from "./bulk/routes.ts";
export { setThresholds } from "./bulk/thresholds.ts";
export { transferAll, transferPart } from "./bulk/transfer.ts";
export { LEFT_SOURCES, skuWithOtherLeft } from "./left/changes.ts";
export type { Left } from "./left/left.ts";
export { handOverLeftOrUnlimited, loadLeft, setLeftOrUnlimited } from "./left/left-or-unlimited.ts";
export { leftRoutes } from "./left/routes.ts";
export { countLeaving, type LeftChange } from "./left/rules/left.ts";
export { count } from "./levels/count.ts";
export { levelEvents } from "./levels/events.ts";
export { setInStock } from "./levels/in-stock.ts";
export { levelRoutes } from "./levels/routes.ts";
export { batchProjection } from "./lots/batch-trace.ts";
export { changeLots, type LotChange, shelve } from "./lots/change-lots.ts";
export { getLot, placedLotsOf } from "./lots/read-lots.ts";
export { lotRoutes } from "./lots/routes.ts";
export type { LotPatch } from "./lots/rules/lot-edits.ts";
export { type LotAddress, lotAddress, lotId } from "./lots/rules/lot-id.ts";
export type { PlacedLot } from "./lots/rules/placed-lot.ts";
export type { Summary } from "./lots/rules/summary.ts";
export { lotFields } from "./lots/schemas.ts";
export {
  changeStorageLocation,
  deleteStorageLocation,
  deletionOfShelves,
  getStorageLocation,
  listStorageLocations,
  type ShelfAddress,
  type ShelfSettings,
  type StorageLocation,
  storageLocations,
} from "./lots/storage-locations.ts";
export { storageRoutes } from "./lots/storage-routes.ts";
export { readDistribution, readSummaries } from "./lots/summaries.ts";
export { providerRoutes } from "./remote-ids/routes.ts";
