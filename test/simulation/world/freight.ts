import { isTaken } from "./caller.ts";
import { stillOpen } from "./deliveries.ts";
import { insist } from "./failure.ts";
import { put, sellableAt, take } from "./goods.ts";
import { asReturned, canSell, lotOf, PLAIN, pickingRank, unitsOf } from "./lots.ts";
import { withdrawing } from "./truth.ts";

// What the warehouse does for each command on an inbound. Each is a `change` for `followInbound`.

const FIGURES = { quantity: 0, accepted: 0, rejected: 0, sentBack: 0, replaced: 0 };

function checkAnswer(line, inbound, sku): void {
  const told = { ...FIGURES, open: 0, excess: 0, ...inbound.lines.find((one) => one.sku === sku) };
  const excess = Math.max(0, line.accepted + line.rejected - line.replaced - line.quantity);
  const truth = { ...line, open: stillOpen(line), excess };
  const wrong = [...Object.keys(FIGURES), "open", "excess", "lost", "returned"].find(
    (figure) => (told[figure] ?? 0) !== (truth[figure] ?? 0),
  );
  const at = `${sku} of inbound ${line.id}`;
  insist(!wrong, "An inbound does not add up", () => `${at} has ${told[wrong]} ${wrong}, not ${truth[wrong]}`);
  insist(line.revision <= inbound.revision, "An inbound went back in time", () => at);
  insist(line.at === Date.parse(inbound.expectedAt), "An inbound has the wrong date", () => at);
}

/**
 * The event in which `change(line, goods, story, inbound)` is done to an inbound's line, which must then be as the
 * answer has it. For a refused command, it is what would have come of the inbound as it was `before`.
 */
export function followInbound(answer, change, before?) {
  const inbound = isTaken(answer) ? answer.body : before;
  return (goods, story) => {
    const { id, to, from, expectedAt } = inbound;
    const was = goods.inbounds[id];
    const isListed = was && was.quantity + was.accepted + was.rejected > 0;
    const fresh = { ...FIGURES, id, to, from, at: Date.parse(expectedAt), revision: was?.revision ?? 0, inTransit: [] };
    const line = isListed ? { ...was } : fresh;
    goods.inbounds[id] = line;
    change(line, goods, story, inbound);
    // Of two transfers with one date, the one that has stood unchanged the longer goes short first.
    if (line.at !== was?.at || line.quantity !== was.quantity) {
      delete goods.inbounds[id];
      goods.inbounds[id] = line;
    }
    if (stillOpen(line) > 0) goods.levels[to].listed = true;
    if (!isTaken(answer)) return;
    checkAnswer(line, inbound, goods.sku);
    line.revision = inbound.revision;
  };
}

function load(goods, location, quantity: number, story) {
  const rank = (unit) => (canSell(unit, location, story.scene) ? pickingRank(unit) : undefined);
  return take(goods, location, quantity, story, rank).map(asReturned);
}

/** Nothing says which of the units in transit have come. */
function unload(line, { sku }, quantity: number, story) {
  const lorry = { sku, levels: { lorry: { units: line.inTransit } } };
  const units = take(lorry, "lorry", Math.min(quantity, line.inTransit.length), story);
  line.inTransit = lorry.levels.lorry.units;
  return [...units, ...unitsOf(PLAIN, quantity - units.length)];
}

/** Goods join a lot that is like them, wherever it lies and whenever it came. */
function shelve(goods, location, units, story): void {
  const marksOf = (lot) => lotOf({ ...asReturned(lot), receivedAt: undefined }).label;
  const isOpen = (lot) => canSell({ ...lot, expiresAt: undefined, availableUntil: undefined }, location, story.scene);
  for (const heap of Map.groupBy(units, ({ label }) => label).values()) {
    const [unit] = heap;
    const isAlike = (lot) => marksOf(lot) === marksOf(unit) && (unit.defective || (unit.batch && isOpen(lot)));
    const alike = [...new Map(goods.levels[location].units.filter(isAlike).map((lot) => [lot.label, lot])).values()];
    put(goods, location, unitsOf(alike[story.between(0, alike.length - 1)] ?? unit, heap.length));
  }
}

/** Orders come before a transfer, so what was set aside for it is no excuse for taking what they need. */
export function dispatch(line, goods, story): void {
  insist(!line.isDispatched && !line.isClosed, "An inbound was changed too late", () => line.id);
  line.isDispatched = true;
  line.inTransit = withdrawing(goods, story.scene, () => load(goods, line.from, line.quantity, story));
}

export const arrive =
  (arrivals) =>
  (line, goods, story, { updatedAt: receivedAt }) => {
    const isExpected = !line.isClosed && (!line.from || line.isDispatched);
    insist(isExpected, "An inbound was received out of turn", () => line.id);
    for (const { sku, accepted, rejected = 0, ...papers } of arrivals.filter(({ sku }) => sku === goods.sku)) {
      // What comes beyond the units that left was packed by mistake, as far as the origin had any.
      const beyond = line.from ? Math.max(0, accepted + rejected - line.inTransit.length) : 0;
      const packed = beyond && Math.min(beyond, sellableAt(goods, line.from, story.scene));
      if (packed > 0) line.inTransit = [...line.inTransit, ...load(goods, line.from, packed, story)];
      const marked = (quantity, marks) =>
        unload(line, goods, quantity, story).map((unit) =>
          lotOf({ ...unit, ...papers, receivedAt: unit.receivedAt ?? receivedAt, ...marks }),
        );
      shelve(goods, line.to, [...marked(accepted, {}), ...marked(rejected, { defective: true })], story);
      line.accepted += accepted;
      line.rejected += rejected;
    }
  };

export const sendBack = (lines, replace: boolean) => (line, goods, story) => {
  const { quantity } = lines.find(({ sku }) => sku === goods.sku);
  take(goods, line.to, quantity, story, ({ condition }) => (condition === "damaged" ? "" : undefined));
  line.sentBack += quantity;
  if (replace) line.replaced += quantity;
  insist(line.sentBack <= line.rejected, "More went back than was rejected", () => line.id);
};

export const close =
  (rest = "lost") =>
  (line, goods, story) => {
    if (line.isClosed) return;
    if (rest === "returned") shelve(goods, line.from, line.inTransit, story);
    Object.assign(line, { isClosed: true, [rest]: line.inTransit.length, inTransit: [] });
  };
