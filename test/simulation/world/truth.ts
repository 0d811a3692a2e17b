import { dueAt, laterSourcesOf, setAsideAt, sourcesOf, stillOpen, underWay } from "./deliveries.ts";
import { insist } from "./failure.ts";
import { openLines, sellableAt, waitingAt } from "./goods.ts";
import { PLENTY, queue, room, unserved } from "./matching.ts";
import { sum, total } from "./sums.ts";

const isSelling = (goods, location, scene): boolean =>
  goods.levels[location].inStock && !scene.disabled.includes(location);

/** The units of a transfer that its origin has lost before they could leave. The latest transfer goes short first. */
function lostOf(goods, transfer, scene): number {
  const { from, isDispatched } = transfer;
  if (!from || isDispatched) return 0;
  const transfers = underWay(goods).filter((one) => one.from === from && !one.isDispatched);
  transfers.sort((a, b) => b.at - a.at);
  const lostByLater = sum(transfers.slice(0, transfers.indexOf(transfer)), stillOpen);
  const missing = waitingAt(goods, from) - sellableAt(goods, from, scene) - lostByLater;
  return Math.min(stillOpen(transfer), Math.max(0, missing));
}

/** Safety stock is kept only of units that no fulfillment waits for. */
export function supplyOf(goods, scene, { sparingSafety }) {
  const supply = {};
  for (const [location, { safetyStock }] of Object.entries(goods.levels)) {
    const waiting = waitingAt(goods, location);
    const usable = (units) => {
      if (!isSelling(goods, location, scene)) return 0;
      return units - (sparingSafety ? Math.min(Math.max(0, units - waiting), safetyStock) : 0);
    };
    let units = sellableAt(goods, location, scene);
    supply[location] = usable(units);
    for (const delivery of dueAt(goods, [location], scene)) {
      // A delivery first makes up for what fulfillments miss.
      const before = Math.max(units, waiting);
      units += stillOpen(delivery) - lostOf(goods, delivery, scene);
      supply[delivery.id] = Math.max(0, usable(units) - usable(before));
    }
  }
  return supply;
}

/** An allocation serves its channel in one of the channel's stocks. */
export const isOf = (seller, { channel, stock }): boolean => seller.channel === channel && seller.stock === stock;

export const unroutedOf = (line): number => line.open - total(line.waiting);

const firmUnroutedOf = (line): number => Math.max(0, unroutedOf(line) - line.onBackorder - line.dated);

const backorderedOf = (line): number => unroutedOf(line) - firmUnroutedOf(line) - line.dated;

export const byAge = (a, b): number => a.placedAt - b.placedAt || (a.id < b.id ? -1 : 1);

/** The units that wait for goods, in the order of their claims: dated ones and then backorders, each oldest first. */
export function waitingDemandsOf(goods, scene) {
  const demandOf = (line, kind, quantity, by?) => {
    const where = [goods, scene.stocks[line.stock] ?? [], by, scene];
    return quantity > 0 ? { line, kind, quantity, sources: sourcesOf(...where), later: laterSourcesOf(...where) } : [];
  };
  const lines = openLines(goods).sort(byAge);
  return [
    ...lines.flatMap((line) => demandOf(line, "dated", line.dated, line.shipBy)),
    ...lines.flatMap((line) => demandOf(line, "backordered", backorderedOf(line))),
  ];
}

/**
 * The firm units, and on request the dated or all others. `pinned` is how many of the unrouted units of the
 * allocation's channel can be served only from its location.
 */
export function demandsOf(goods, scene, { backorders = false, dated = backorders, pinned = 0 } = {}) {
  const demands = pinned > 0 ? [{ quantity: pinned, sources: [goods.allocation.location] }] : [];
  let toPin = pinned;
  for (const line of openLines(goods)) {
    const pins = toPin > 0 && isOf(goods.allocation, line) ? Math.min(toPin, firmUnroutedOf(line)) : 0;
    toPin -= pins;
    demands.push({ quantity: firmUnroutedOf(line) - pins, sources: scene.stocks[line.stock] ?? [] });
  }
  for (const location of Object.keys(goods.levels))
    demands.unshift({ quantity: waitingAt(goods, location), sources: [location] });
  const waiting = dated ? waitingDemandsOf(goods, scene) : [];
  return [...demands, ...waiting.filter(({ kind }) => backorders || kind === "dated")];
}

/** The units that firm orders and transfers lack, or with them the `dated` or all open orders. */
export function shortfall(goods, scene, { sparingSafety = false, ...whose } = {}): number {
  return unserved(supplyOf(goods, scene, { sparingSafety }), demandsOf(goods, scene, whose));
}

/** Whether firm orders lack goods, or wait for some at a location that their stock no longer lists. */
export function hasLostGoods(goods, scene, options?): boolean {
  const isCutOff = ({ stock, waiting }) =>
    Object.keys(waiting).some((location) => !scene.stocks[stock]?.includes(location));
  return shortfall(goods, scene, options) > 0 || openLines(goods).some(isCutOff);
}

/** The units that fulfillments would not find, even by going to a location that does not sell. */
export function stranded(goods, scene): number {
  const missingAt = (location) => Math.max(0, waitingAt(goods, location) - sellableAt(goods, location, scene));
  return sum(Object.keys(goods.levels), missingAt);
}

/** The units that a channel has ordered and not given up. */
export const orderedThrough = (goods, seller): number =>
  sum(Object.values(goods.lines), (line) =>
    isOf(seller, line) && !line.unmanaged ? line.quantity - line.cancelled + line.replaced : 0,
  );

/**
 * The least and the most that an allocation keeps for sale (`free`) and for its channel's open orders (`pinned`). They
 * differ because the world does not know which of those units came from general stock, unless the channel may sell none.
 */
function keptBy(goods, scene) {
  if (!goods.allocation) return { least: { free: 0, pinned: 0 }, most: { free: 0, pinned: 0 } };
  const { channel, quantity, orderedBefore } = goods.allocation;
  const free = Math.max(0, quantity - (orderedThrough(goods, goods.allocation) - orderedBefore));
  const pinned = sum(openLines(goods), (line) => (isOf(goods.allocation, line) ? firmUnroutedOf(line) : 0));
  if (isRestricted(channel, scene)) return { least: { free, pinned }, most: { free, pinned } };
  return { least: { free, pinned: 0 }, most: { free: quantity, pinned } };
}

const isRestricted = (channel, scene): boolean => scene.channels[channel]?.strategy === "RESTRICT";

const keeping = ({ allocation }, quantity) => (allocation ? [{ quantity, sources: [allocation.location] }] : []);

const ordersOf = (things) =>
  things.length < 2
    ? [things]
    : things.flatMap((first, at) => ordersOf(things.toSpliced(at, 1)).map((rest) => [first, ...rest]));

/**
 * The ways in which open orders may have taken the first goods to come. Backorders are promised no date, so any
 * stock's may be the first.
 */
function queuesOf(supply, demands) {
  const { true: backorders = [], false: promises = [] } = Object.groupBy(demands, ({ kind }) => kind === "backordered");
  const byStock = [...Map.groupBy(backorders, ({ line }) => line.stock).values()];
  return ordersOf(byStock).map((stocks) => queue(supply, [...promises, ...stocks.flat()]));
}

/**
 * The least and the most that a stock or channel can sell from the shelves, or promise `by` a date. They are equal
 * while every open order can be filled and it is known what allocations keep.
 */
export function salableRange(goods, { stock, channel, by }, scene) {
  const isOwn = goods.allocation !== undefined && isOf(goods.allocation, { channel, stock });
  const sellsOnlyOwn = isRestricted(channel, scene);
  if (sellsOnlyOwn && !isOwn) return { least: 0, most: 0 };

  const supply = supplyOf(goods, scene, { sparingSafety: true });
  const kept = keptBy(goods, scene);
  const sources = sellsOnlyOwn ? [goods.allocation.location] : sourcesOf(goods, scene.stocks[stock], by, scene);
  const demandsWith = ({ free, pinned }, backorders) => [
    ...demandsOf(goods, scene, { backorders, dated: true, pinned }),
    ...keeping(goods, isOwn ? 0 : free),
  ];
  const roomsAfter = (demands) =>
    (by === undefined ? [demands] : queuesOf(supply, demands)).map((served) =>
      Math.min(sellsOnlyOwn ? kept.least.free : PLENTY, room(supply, served, sources)),
    );

  let most = 0;
  // A backorder has no claim on what an allocation keeps.
  for (let { pinned } = kept.least; pinned <= kept.most.pinned; pinned++)
    most = Math.max(most, ...roomsAfter(demandsWith({ free: kept.least.free, pinned }, !isOwn)));
  const all = demandsWith(kept.most, true);
  const lacking = unserved(supply, by === undefined ? all : demandsWith(kept.most, false));
  return { least: Math.max(0, Math.min(...roomsAfter(all)) - lacking), most };
}

/** Whether every order and allocation has its goods, with safety stock to spare. */
export function isComfortable(goods, scene): boolean {
  const { free, pinned } = keptBy(goods, scene).most;
  const supply = supplyOf(goods, scene, { sparingSafety: true });
  return unserved(supply, [...demandsOf(goods, scene, { backorders: true, pinned }), ...keeping(goods, free)]) === 0;
}

/** What firm orders and the allocation lack together, if it is known what that keeps. */
function lackWithAllocation(goods, scene, { sparingSafety }): number {
  const { least, most } = keptBy(goods, scene);
  if (!goods.allocation || least.pinned !== most.pinned) return 0;
  const demands = [...demandsOf(goods, scene, { dated: true, pinned: least.pinned }), ...keeping(goods, least.free)];
  return unserved(supplyOf(goods, scene, { sparingSafety }), demands) - setAsideWhereClosed(goods, scene);
}

/** The units that wait at locations that do not sell, from where they can still be sent by name. */
export function sendableByName(goods, scene): number {
  const closed = Object.keys(goods.levels).filter((location) => !isSelling(goods, location, scene));
  return sum(closed, (location) => Math.min(waitingAt(goods, location), sellableAt(goods, location, scene)));
}

/** A transfer may take goods from a location that does not sell, which is no loss to anyone. */
function setAsideWhereClosed(goods, scene): number {
  const closed = Object.keys(goods.levels).filter((location) => !isSelling(goods, location, scene));
  return sum(closed, (location) => Math.min(setAsideAt(goods, location), sellableAt(goods, location, scene)));
}

/** Where there are two fair ways to measure a lack, it has grown only if it has by both. */
const LACKS = {
  "firm orders": (goods, scene) => [0, sendableByName(goods, scene)].map((had) => shortfall(goods, scene) - had),
  "dated orders": (goods, scene) =>
    [0, sendableByName(goods, scene)].map((had) => shortfall(goods, scene, { dated: true }) - had),
  fulfillments: (goods, scene) => [stranded(goods, scene)],
  backorders: (goods, scene) =>
    [true, false].map(
      (sparingSafety) =>
        shortfall(goods, scene, { backorders: true, sparingSafety }) - setAsideWhereClosed(goods, scene),
    ),
  allocations: (goods, scene) =>
    [true, false].map((sparingSafety) => lackWithAllocation(goods, scene, { sparingSafety })),
};

/** Runs a change that is no loss, and so may leave no promise worse off, nor any of those that it `alsoSpares`. */
export function withdrawing(goods, scene, change, alsoSpares: string[] = []) {
  const before = ["firm orders", "dated orders", "fulfillments", ...alsoSpares].map((who) => [
    who,
    LACKS[who](goods, scene),
  ]);
  const result = change();
  for (const [who, lacked] of before) {
    const lack = LACKS[who](goods, scene);
    insist(
      lack.some((units, way) => units <= lacked[way]),
      "Promised goods were taken",
      () => `${who} lacked ${lacked[0]} of ${goods.sku}, and now lack ${lack[0]}`,
    );
  }
  return result;
}
