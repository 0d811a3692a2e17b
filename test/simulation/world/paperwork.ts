import { checkWhereItWent } from "./checks/stranded.ts";
import { asCondition } from "./conditions.ts";
import { insist } from "./failure.ts";
import { carry, put, take } from "./goods.ts";
import { asReturned, canSell, describeUnits, lotOf, PLAIN, pickingRank, unitsOf } from "./lots.ts";
import { sum, total } from "./sums.ts";
import { isComfortable, salableRange, unroutedOf, withdrawing } from "./truth.ts";
import { awaitedIn, passingNoOne } from "./waiting.ts";

const FIGURES = {
  quantity: 0,
  open: 0,
  shipped: 0,
  cancelled: 0,
  returned: 0,
  replaced: 0,
  backordered: 0,
  onBackorder: 0,
  dated: 0,
};
const NO_LINE = { ...FIGURES, revision: -1, waiting: {}, routed: {}, parcels: {} };

const sentOf = ({ shipped, replaced }): number => shipped + replaced;

const unitsIn = (fulfillment, sku) => fulfillment.lines.find((line) => line.sku === sku);

/** An order's line as the warehouse sees it. `parcels` has the units that have left, by fulfillment. */
function lineOf(order, sku, parcels) {
  const [waiting, routed] = [{}, {}];
  for (const fulfillment of order.fulfillments) {
    const units = unitsIn(fulfillment, sku);
    if (units) routed[fulfillment.location] = (routed[fulfillment.location] ?? 0) + units.quantity;
    if (units && !fulfillment.leftAt)
      waiting[fulfillment.location] = (waiting[fulfillment.location] ?? 0) + units.quantity;
  }
  const { id, revision, stock, channel } = order;
  return {
    ...FIGURES,
    ...order.lines.find((line) => line.sku === sku),
    id,
    revision,
    stock,
    channel,
    placedAt: Date.parse(order.placedAt),
    shipBy: order.shipBy && Date.parse(order.shipBy),
    waiting,
    routed,
    parcels,
  };
}

const asShipped = (units) => describeUnits(units.map(({ batch, expiresAt }) => lotOf({ batch, expiresAt })));

function recordedIn({ lots, quantity }) {
  const known = (lots ?? []).flatMap((lot) => unitsOf(lotOf(lot), lot.quantity));
  return [...known, ...unitsOf(PLAIN, Math.max(0, quantity - known.length))];
}

/** Pickers take sellable units in picking order, and the fulfillment must record just those. */
function pick(goods, location, part, story) {
  const { scene } = story;
  const recorded = recordedIn(part);
  const isErps = location === scene.erp?.location;
  // An ERP's figure does not say which lots it means, so there the order of picking is the books' to choose.
  const rank = (unit) => (canSell(unit, location, scene) ? (isErps ? "" : pickingRank(unit)) : undefined);
  const units = take(goods, location, part.quantity, story, rank);
  insist(
    asShipped(units) === asShipped(recorded) || (isErps && !scene.erp.knowsLots(goods.sku)),
    "A shipment recorded other lots than left",
    () => `${goods.sku} at ${location}: it has ${asShipped(recorded)}, and pickers took ${asShipped(units)}`,
  );
  return { location, units, recorded, returned: 0 };
}

/** Nothing says which of a parcel's units came back, so they are taken to be those that it lists first. */
function putBack(goods, { location, condition = "sellable" }, parcel, at: number, story): void {
  const choose = (lots) => {
    const kinds = [...new Map(lots.map((lot) => [lot.label, lot])).values()];
    return kinds[story.between(0, kinds.length - 1)];
  };
  const listed = parcel.units.filter((unit) => asShipped([unit]) === asShipped([parcel.recorded[at]]));
  const unit = asCondition(condition)(asReturned(choose(listed.length > 0 ? listed : parcel.units)));
  const marksOf = (lot) => lotOf({ ...asReturned(lot), receivedAt: undefined }).label;
  const isOpen = (lot) => canSell({ ...lot, expiresAt: undefined, availableUntil: undefined }, location, story.scene);
  const alike = goods.levels[location].units.filter(
    (lot) => marksOf(lot) === marksOf(unit) && (unit.defective || (unit.batch && isOpen(lot))),
  );
  put(goods, location, [choose(alike.length > 0 ? alike : [unit])]);
}

function shipAndTakeBack(goods, order, line, { restock = true, location, condition }, story): void {
  const sent = order.fulfillments.filter((fulfillment) => fulfillment.leftAt && unitsIn(fulfillment, goods.sku));
  for (const fulfillment of sent)
    line.parcels[fulfillment.id] ??= pick(goods, fulfillment.location, unitsIn(fulfillment, goods.sku), story);
  // The latest parcel comes back first.
  for (const fulfillment of sent.toReversed()) {
    const parcel = line.parcels[fulfillment.id];
    const { returned = 0 } = unitsIn(fulfillment, goods.sku);
    for (let at = parcel.returned; restock && at < returned; at++)
      putBack(goods, { location: location ?? parcel.location, condition }, parcel, at, story);
    line.parcels[fulfillment.id] = { ...parcel, returned };
  }
}

/** Units that were packed for a cancelled order are thrown away or carried off, unless other orders need them. */
function disposeOfFreed(goods, was, line, { restock = true, location: to }, story): void {
  if (restock && to === undefined) return;
  for (const [from, waited] of Object.entries(was.waiting)) {
    const freed = waited - (line.waiting[from] ?? 0);
    if (freed <= 0 || (restock && from === to)) continue;
    const quantity = story.between(story.scene.isIsolated && was.wasComfortable ? freed : 0, freed);
    if (!restock) take(goods, from, quantity, story);
    else if (quantity > 0) carry(goods, { from, to }, quantity, story);
  }
}

/**
 * A line lost its units at a location when its stock stopped listing that, though they could still be sent from there.
 * This gives the line before and after a change, both without those of them that end up with no location.
 */
function withoutCutOff(was, next, scene) {
  const waiting = { ...was.waiting };
  let lost = 0;
  for (const location of Object.keys(waiting).filter((one) => !scene.stocks[was.stock]?.includes(one))) {
    const unrouted = unroutedOf(next) - awaitedIn(next) - lost;
    const givenUp = Math.max(0, Math.min(unrouted, waiting[location] - (next.waiting[location] ?? 0)));
    waiting[location] -= givenUp;
    lost += givenUp;
  }
  return [
    { ...was, waiting, open: was.open - lost },
    { ...next, open: next.open - lost },
  ];
}

function checkPromise(goods, was, line, scene): void {
  const added = line.open + sentOf(line) - was.open - sentOf(was);
  const about = () => `order ${line.id} waited for ${awaitedIn(was)} of ${goods.sku}, and waits for ${awaitedIn(line)}`;
  const backordered = Math.max(0, awaitedIn(line) - awaitedIn(was));
  insist(backordered <= Math.max(0, added), "A firm promise was weakened", about);
  insist(line[line.shipBy ? "onBackorder" : "dated"] === 0, "A promise is of the wrong kind", about);
  if (added < 0)
    insist(awaitedIn(line) <= Math.max(0, awaitedIn(was) + added), "Firm units went before backorders", about);
  if (added > 0 && line.shipBy) {
    const { most } = salableRange(goods, { ...line, by: line.shipBy }, scene);
    insist(
      added <= most,
      "Oversold",
      () => `order ${line.id} got ${added} ${goods.sku}, with ${most} to be had by its date`,
    );
    return;
  }
  // Backorders that a state ships at once leave no mark on the line, and are judged as a withdrawal.
  if (added <= 0 || (sentOf(line) > sentOf(was) && goods.takesBackorders)) return;

  const { least, most } = salableRange(goods, line, scene);
  // Backordered units that are routed by request no longer wait, but they were not sold as firm.
  const firm = added - Math.max(backordered, line.backordered - was.backordered);
  const figures = () =>
    `order ${line.id} got ${firm} firm of ${added} ${goods.sku}, with ${least} to ${most} to be had`;
  insist(firm <= most, "Oversold", figures);
  insist(firm === added || goods.takesBackorders, "Oversold", figures);
  if (scene.isIsolated && scene.hasAllNews(goods.sku) && sentOf(line) === sentOf(was))
    insist(firm >= Math.min(added, least), "Units that were there were backordered", figures);
}

/**
 * The event in which the warehouse acts on a new version of an order. `asked(was, is, sku)` says whether the line
 * changed as the request wanted. `returns` and `freed` are the request's `restock` and `location`. For
 * `isInTurn`, see `passingNoOne`. `first` is what happened before the order changed.
 */
export function followOrder(
  order,
  {
    asked = (_was, _is, _sku) => true,
    returns = {},
    freed = {},
    isInTurn = false,
    namesNoLocation = isInTurn,
    first = (_goods, _story) => {},
  } = {},
) {
  return (goods, story) => {
    const { scene } = story;
    first(goods, story);
    const was = goods.lines[order.id] ?? NO_LINE;
    const line = lineOf(order, goods.sku, { ...was.parcels });
    const change = () => `${goods.sku} of order ${order.id} went from ${figuresOf(was)} to ${figuresOf(line)}`;
    insist(line.revision >= was.revision, "An order went back in time", change);
    insist(asked(was, line, goods.sku), "An order did not change as asked", change);
    insist(line.open + line.shipped + line.cancelled === line.quantity, "An order does not add up", change);
    insist(total(line.waiting) <= line.open && awaitedIn(line) <= unroutedOf(line), "An order does not add up", change);
    if (namesNoLocation) checkWhereItWent(order, was, line);
    if (was.quantity === 0 && line.quantity > 0) {
      const isManaged = !goods.unmanagedIn.includes(order.stock) && !scene.unreserved.has(order.id);
      insist(isManaged === !line.unmanaged, "A line ignores manageStock", change);
    }
    if (line.unmanaged) {
      goods.lines[order.id] = line;
      return;
    }
    checkPromise(goods, was, line, scene);
    const wasComfortable = isComfortable(goods, scene);
    const [before, after] = withoutCutOff(was, line, scene);
    if (was.open > 0) goods.lines[order.id] = before;
    const follow = () => {
      goods.lines[order.id] = after;
      shipAndTakeBack(goods, order, line, returns, story);
    };
    withdrawing(goods, scene, () => passingNoOne(goods, { line, isInTurn }, scene, follow));
    goods.lines[order.id] = line;
    withdrawing(goods, scene, () => disposeOfFreed(goods, { ...was, wasComfortable }, line, freed, story));
    const sent = sum(Object.values(line.parcels), ({ units }) => units.length);
    insist(sent === sentOf(line), "An order does not add up", change);
  };
}

function figuresOf(line): string {
  const figures = Object.keys(FIGURES).filter((name) => line[name] !== 0);
  return JSON.stringify({ ...Object.fromEntries(figures.map((name) => [name, line[name]])), waiting: line.waiting });
}
