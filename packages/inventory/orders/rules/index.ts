// The pure part of orders, for the rules of other packages.
export { acknowledgedAt, boundBy, unitsAt, withSettlements } from "./acknowledgements.ts";
export { cancel } from "./cancel.ts";
export { differenceOf, withCertainBindings } from "./difference.ts";
export { pinsOf } from "./draws.ts";
export {
  type Delivery,
  FIRST_FULFILLMENT,
  FULFILLMENT_STATUSES,
  type Fulfillment,
  hasLeft,
  isUnpacked,
  type TrackingEvent,
} from "./fulfillment.ts";
export { reservationEntries } from "./history.ts";
export { confirm, hasLapsed } from "./hold.ts";
export {
  type Acknowledgement,
  type ChangeType,
  isAtRisk,
  type LineState,
  lineStates,
  type Order,
  type OrderLine,
  openLines,
  type Part,
  partsOf,
  shippingStatusOf,
  stateOf,
  statusOf,
  type Whereabouts,
} from "./order.ts";
export type { FulfillmentPatch } from "./progress.ts";
export { addedSince } from "./raises.ts";
export { checkedRequests } from "./requests.ts";
export { routed } from "./route.ts";
export { isHeldUp } from "./ship.ts";
export type { TrackingReport } from "./tracking.ts";
export { managedOf, mayShipFrom, quantityAt, takesOf } from "./whereabouts.ts";
