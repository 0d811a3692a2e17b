import { dueAt, sourcesOf } from "../deliveries.ts";
import { insist } from "../failure.ts";
import { iso } from "../lots.ts";
import { queue, room, unserved } from "../matching.ts";
import { sum } from "../sums.ts";
import { demandsOf, hasLostGoods, supplyOf, waitingDemandsOf } from "../truth.ts";
import { asksToBeRouted, isStranded, isWaiting, letTheJobRun } from "../waiting.ts";
import { inPlainSkus } from "./kits.ts";
import { checkStranded, isRestricted } from "./stranded.ts";

const toldOf = (orders, { line }) => orders.get(line.id).lines.find(({ sku }) => sku === line.sku);

/** Firm orders are served first and then dated ones by age, so it is the newest that are late or get nothing. */
function checkLateness(goods, orders, scene): void {
  const dated = waitingDemandsOf(goods, scene).filter(({ kind }) => kind === "dated");
  const parts = queue(supplyOf(goods, scene, { sparingSafety: false }), [...demandsOf(goods, scene), ...dated]);
  // The world does not know which goods a firm order waits for after a loss, nor which are sold from an allocation.
  const isExact = !goods.allocation && !hasLostGoods(goods, scene, { sparingSafety: true });
  for (const demand of dated) {
    const own = parts.filter((part) => part.demand === demand);
    const unsupplied = demand.quantity - sum(own, ({ quantity }) => quantity);
    const truth =
      unsupplied > 0 ? `${unsupplied} short` : own.at(-1).at ? `late until ${iso(own.at(-1).at)}` : "on time";
    const told = toldOf(orders, demand);
    const isLate = Date.parse(told.expectedAt) > demand.line.shipBy;
    const said = told.unsupplied
      ? `${told.unsupplied} short`
      : isLate
        ? `late until ${iso(Date.parse(told.expectedAt))}`
        : "on time";
    const detail = () => `${goods.sku} of order ${demand.line.id} is ${truth}, and is said to be ${said}`;
    insist(said !== "on time" || truth === "on time", "An order that cannot be on time is not reported", detail);
    insist(said === truth || !isExact, "A dated order is told wrongly", detail);
  }
}

/** All the dates that orders are told must be ones that can be kept at once. */
function checkDatesHold(goods, orders, scene): void {
  const told = waitingDemandsOf(goods, scene).flatMap((demand) => {
    const { expectedAt, unsupplied = 0 } = toldOf(orders, demand);
    if (demand.kind === "backordered" && !expectedAt) return [];
    const by = unsupplied > 0 ? Infinity : expectedAt && Date.parse(expectedAt);
    const sources = sourcesOf(goods, scene.stocks[demand.line.stock], by, scene);
    return { quantity: demand.quantity - unsupplied, sources };
  });
  const [supply, firm] = [supplyOf(goods, scene, { sparingSafety: false }), demandsOf(goods, scene)];
  const lack = unserved(supply, [...firm, ...told]) - unserved(supply, firm);
  insist(lack === 0, "Orders expect goods that will not be there", () => `${lack} of ${goods.sku}`);
}

/** An order has waited long enough if the shelves have units for it after all who come before it, or with it. */
function checkRouted(goods, orders, scene): void {
  const supply = supplyOf(goods, scene, { sparingSafety: true });
  const { allocation } = goods;
  const waiting = waitingDemandsOf(goods, scene).map((demand) => ({
    ...demand,
    sources: scene.stocks[demand.line.stock],
  }));
  const firm = demandsOf(goods, scene);
  if (allocation) firm.push({ quantity: allocation.quantity, sources: [allocation.location] });
  for (const [place, { line, kind, sources }] of waiting.entries()) {
    const isDueInTime = dueAt(goods, sources, scene).some(({ at }) => at <= line.shipBy);
    if (!asksToBeRouted(orders.get(line.id)) || isDueInTime || isRestricted(orders.get(line.id))) continue;
    const ahead = waiting.filter((other, at) => at < place || (at > place && other.kind === "dated"));
    const free = room(supply, [...firm, ...ahead], sources) - unserved(supply, firm);
    insist(
      free <= 0,
      "An order waits for goods that are there",
      () => `${line.id} (${kind}) could have ${free} of ${goods.sku}`,
    );
  }
}

/** What the job that looks after waiting orders has made of them. */
export async function checkWaitingOrders(world): Promise<void> {
  const { caller } = world;
  const known = [...world.orders.values()].filter((order) => isWaiting(order) || isStranded(order));
  if (known.length + world.mixedOrders.size > 0) await letTheJobRun(world);
  const orders = new Map();
  for (const { id } of [...known, ...world.mixedOrders.values()])
    orders.set(id, inPlainSkus(await caller.read(`/v1/orders/${id}`)));
  const reported = await caller.list("/v1/reports/orders-at-risk?limit=100");
  if (world.isHoldDue) return;

  const routingOf = ({ fulfillments }) => JSON.stringify(fulfillments.map(({ location, lines }) => [location, lines]));
  for (const order of known)
    insist(routingOf(order) === routingOf(orders.get(order.id)), "An order was routed for no reason", () => order.id);
  for (const sku of world.ownSkus)
    for (const check of [checkLateness, checkDatesHold, checkRouted, checkStranded])
      check(world.goods[sku], orders, world.scene());

  const isLate = ({ shipBy, lines }) =>
    lines.some(
      ({ unsupplied, rejected, expectedAt }) => unsupplied || rejected || Date.parse(expectedAt) > Date.parse(shipBy),
    );
  const all = [...orders.values()];
  const [late, flagged, listed] = [all.filter(isLate), all.filter(({ atRisk }) => atRisk), reported].map((some) =>
    some
      .map(({ id }) => id)
      .sort()
      .join(", "),
  );
  insist(
    flagged === late && listed === late,
    "Orders at risk are listed wrongly",
    () => `[${late}] are late, [${flagged}] are marked and [${listed}] are listed`,
  );
}
