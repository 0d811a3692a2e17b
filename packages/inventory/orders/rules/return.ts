import { type LotTaken, type Movement, type SeenCondition, sliceOf } from "#inventory/books/rules";
import { fieldError, type Instant, invalid, isAmong, type Quantity, refuseIfAny, sum, toUnits } from "#platform/values";
import { Draft } from "./draft.ts";
import { type FulfillmentLine, hasLeft, withBuyer } from "./fulfillment.ts";
import { sharedOut } from "./kit-requests.ts";
import type { Order, Part } from "./order.ts";
import type { Request } from "./requests.ts";

export interface ReturnLine extends Request {
  batch?: string;
  condition?: SeenCondition;
}

/** Units that come back, with where they left from and the lots that they are known to be of. */
interface Returned {
  location: string;
  quantity: Quantity;
  lots?: LotTaken[];
}

/**
 * Marks shipped units as returned, those of the latest fulfillment first. `restocking` puts them back where they came
 * from, or at `location`. Units that left one of the locations `firstFrom` come before all others.
 */
export function returnLines(
  order: Order,
  { lines, location, firstFrom }: { lines: readonly ReturnLine[]; location?: string; firstFrom?: readonly string[] },
  now: Instant,
): { order: Order; restocking: Movement[] } {
  const { requests, kits } = sharedOut(order, lines, "returned");
  const draft = new Draft({ ...order, kits }, now);
  const isLater = ({ fulfillment }: Part): number => Number(!isAmong(firstFrom, fulfillment.location));
  // A line that names no batch takes what the others leave.
  const namedFirst = (requests as ReturnLine[]).toSorted((a, b) => Number(!a.batch) - Number(!b.batch));
  const restocking = namedFirst.flatMap((request): Movement[] => {
    const { sku, batch, condition } = request;
    const parts = draft
      .parts(sku, hasLeft)
      .toReversed()
      .sort((a, b) => isLater(a) - isLater(b));
    const returned = batch === undefined ? markReturned(parts, request.quantity) : markBatch(parts, request, batch);
    if (draft.line(sku).unmanaged) return [];
    return returned.map((units) => ({
      kind: "adjust",
      type: "return",
      sku,
      location: location ?? units.location,
      quantity: units.quantity,
      lots: lotsIn(condition, units),
    }));
  });
  return { order: draft.snapshot(), restocking };
}

function lotsIn(condition: SeenCondition | undefined, { lots, quantity }: Returned): LotTaken[] | undefined {
  if (condition === undefined || condition === "sellable") return lots;
  return sliceOf([...(lots ?? []), { key: "", quantity }], 0, quantity).map((lot) => ({ ...lot, condition }));
}

function markReturned(parts: readonly Part[], wanted: Quantity): Returned[] {
  let missing = wanted;
  return parts.flatMap(({ fulfillment: { location }, units }) => {
    const { returned = 0, returnedBatches = [] } = units;
    const quantity = Math.min(missing, withBuyer(units));
    if (quantity === 0) return [];
    // Nothing says which units came back, so they are taken to be those that expire first.
    const unnamed = Math.max(0, returned - sum(returnedBatches, (one) => one.quantity));
    const lots = units.lots && sliceOf(unnamedLots(units), unnamed, quantity);
    units.returned = returned + quantity;
    missing -= quantity;
    return { location, quantity, lots };
  });
}

/** The lots that left, less the units that returns have named by their batch. */
function unnamedLots({ lots = [], returnedBatches = [] }: FulfillmentLine): LotTaken[] {
  return lots.flatMap((lot, at) => {
    const ofBatch = (some: readonly { batch?: string; quantity: Quantity }[]): Quantity =>
      sum(some, ({ batch, quantity }) => (batch === lot.batch ? quantity : 0));
    return sliceOf([lot], Math.max(0, ofBatch(returnedBatches) - ofBatch(lots.slice(0, at))), Infinity);
  });
}

function markBatch(parts: readonly Part[], { sku, quantity: wanted, path = [] }: Request, batch: string): Returned[] {
  const isOfBatch = (lot: LotTaken): boolean => lot.batch === batch;
  if (!parts.some(({ units }) => units.lots?.some(isOfBatch)))
    throw invalid([...path, "batch"], `The order was sent no ${sku} of batch ${batch}`);
  let missing = wanted;
  const returned = parts.flatMap((part): Returned[] => {
    const { fulfillment, units } = part;
    const lots = sliceOf(
      unnamedLots(units).filter(isOfBatch),
      0,
      Math.min(missing, units.quantity - (units.replaced ?? 0)),
    );
    const quantity = sum(lots, (lot) => lot.quantity);
    if (quantity === 0) return [];
    // An earlier return that named no batch may have been put down to this fulfillment, though it came from another.
    markReturned([part, ...parts], quantity);
    units.returnedBatches = [...(units.returnedBatches ?? []), { batch, quantity }];
    missing -= quantity;
    return [{ location: fulfillment.location, quantity, lots }];
  });
  const facts = { sku, requested: toUnits(wanted), left: toUnits(wanted - missing) };
  const message = `${sku}: ${facts.requested} of batch ${batch} asked, ${facts.left} left to be returned`;
  refuseIfAny("exceeds_order", missing > 0 ? [fieldError([...path, "quantity"], message, facts)] : []);
  return returned;
}
