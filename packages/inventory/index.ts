export { groupRemovalStepper } from "./allocations/cascade.ts";
export { allocationRoutes } from "./allocations/routes.ts";
export { movementStepper } from "./books/journal.ts";
export { refreshAllPositions, refreshLapsedPosition } from "./books/refresh-job.ts";
export { inventoryEvents } from "./events.ts";
export { routeLater } from "./fulfillment/route-order.ts";
export { fulfillmentRoutes } from "./fulfillment/routes.ts";
export { routingRoutes } from "./fulfillment/routing-routes.ts";
export { levelRoutes } from "./levels/routes.ts";
export { batchProjection } from "./lots/batch-trace.ts";
export { lotRoutes } from "./lots/routes.ts";
export { storageRoutes } from "./lots/storage-routes.ts";
export { networkRoutes } from "./network/routes.ts";
export { foundNetwork } from "./network/set-up.ts";
export { changeNetwork, loadNetwork } from "./network/store.ts";
export { editVendorStock, vendorStock } from "./network/vendor-stocks.ts";
export { placeOrderRoute } from "./orders/checkout-route.ts";
export { expireHold } from "./orders/holds.ts";
export { orderProjection } from "./orders/projection.ts";
export { orderRoutes } from "./orders/routes.ts";
export { aggregateProjection } from "./reports/aggregates.ts";
export { reportRoutes } from "./reports/routes.ts";
export { salableRoute } from "./reports/salable.ts";
export { type AdjustmentType, adjustmentTypes, defineAdjustmentType } from "./rules/adjustment-types.ts";
export {
  defineMinimumResolver,
  defineWithholder,
  type LevelFacts,
  type MinimumResolver,
  type Withholder,
} from "./rules/level-plugins.ts";
export type { Channel, Edit, Location, Network, Stock, StockId } from "./rules/network.ts";
export { settingsRoutes } from "./settings/routes.ts";
