// The pure part of the books: what can be sold, what each movement does, and when one is refused.
export {
  acknowledgementTime,
  coveredUnits,
  isSettled,
  settledUpTo,
  waitingUnits,
  withAcknowledged,
  withoutBound,
} from "./levels/acknowledged.ts";
export {
  CONDITIONS,
  type Condition,
  conditionOf,
  SEEN_CONDITIONS,
  type SeenCondition,
  type Selection,
} from "./levels/condition.ts";
export { type Figures, figuresOf } from "./levels/figures.ts";
export type {
  Acknowledged,
  AdjustmentEntry,
  LedgerEntry,
  LotTaken,
  PlacedUnits,
  ReservationEntry,
  Stamp,
} from "./levels/ledger.ts";
export {
  blankLevel,
  type Expected,
  incomingTo,
  type Level,
  type Outgoing,
  outgoingFrom,
  overdueFrom,
} from "./levels/level.ts";
export { added, asTaken, isGoneWhenEmpty, lotsOf, taken, unitsAmong } from "./levels/level-lots.ts";
export {
  areAlike,
  canSell,
  detailsOf,
  inPickingOrder,
  type Lot,
  type LotDetails,
  type Site,
  sellsUntil,
  traitsOf,
} from "./levels/lot.ts";
export { missingBy } from "./levels/missing.ts";
export { countableIn, isOfPart, NO_SHELF, placeOf, placesIn, placesOf, shelfOf } from "./levels/places.ts";
export { asOne, sliceOf } from "./levels/slice.ts";
export { type AdjustmentType, adjustmentTypes, defineAdjustmentType } from "./movements/adjustment-types.ts";
export {
  type Book,
  type Context,
  levelIn,
  newLevelsOf,
  openBook,
  withDrawn,
  withLevel,
  withTallies,
} from "./movements/book.ts";
export { goingMissing } from "./movements/conditions.ts";
export {
  type Binding,
  type Bound,
  type Movement,
  type MovementOf,
  pinsBoundBy,
  type Stocktake,
  type Take,
  transfer,
} from "./movements/movement.ts";
export { type Offers, offersOf, type Taker, unlimitedOffers } from "./movements/offers.ts";
export { count, countChanges, siteOf } from "./movements/on-hand.ts";
export { post } from "./movements/posting.ts";
export { harmToPromises, missingAt } from "./movements/promises.ts";
export { holdsNoStock } from "./movements/refusals.ts";
export { ownsCounts, shipsRegardless } from "./movements/stocktake.ts";
export { type Allotment, type Draw, type Drawn, NOTHING_DRAWN, type Period } from "./position/allocation.ts";
export { Allowance } from "./position/allowance.ts";
export { backordersOf } from "./position/backorders.ts";
export {
  backorderDemands,
  combinedDemands,
  type Dated,
  type Demand,
  datedDemands,
  datedKey,
  firmDemands,
  openDemands,
  promisedDemands,
  without,
} from "./position/demands.ts";
export { Flow, served, unmet } from "./position/flow.ts";
export { locationLayers, type SkuSettings, stockLayers } from "./position/layers.ts";
export { type Obstacle, obstaclesTo } from "./position/obstacles.ts";
export { bookingDate, deliveryDates, hasDates } from "./position/outlook.ts";
export { shareOf, withSafetyStock } from "./position/pool.ts";
export {
  blankPosition,
  hasLapsed,
  isCurrent,
  type Kit,
  type Position,
  type Recipe,
  rebuilt,
} from "./position/position.ts";

export { generalOf, type Salability, salability, salabilityBy } from "./position/salable.ts";
export { divide, setAsideAt } from "./position/set-aside.ts";
