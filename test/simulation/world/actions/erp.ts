import { openLines, put, sellableAt, take } from "../goods.ts";
import { canSell, iso, PLAIN, unitsOf } from "../lots.ts";
import { SPOILED_BATCH } from "../opening.ts";
import { sum } from "../sums.ts";
import { asSourceItems, importRows } from "./counts.ts";
import { involvesErp, isOpen, noteErpNews, onOrder, skusOf, unchanged } from "./order-commands.ts";

const needs = (shop) => shop.erp;

const ordersOf = (world) => [...world.orders.values()].filter((order) => isOpen(order) && involvesErp(world, order));

/** An ERP that shares its SKUs with other locations books an order only once it is clear which units are its own. */
function isBookable({ erp, goods, stocks }, order): boolean {
  const lines = order.lines.filter(({ sku, open }) => erp.skus.includes(sku) && open > 0);
  if (erp.booked.has(order.id) || lines.length === 0) return false;
  if (erp.isAlone) return stocks[order.stock].includes(erp.location);
  const waitsHere = ({ sku }) => goods[sku].lines[order.id].waiting[erp.location];
  return lines.every(({ unrouted }) => unrouted === 0) && lines.some(waitsHere);
}

async function acknowledge(turn, order): Promise<void> {
  const { erp } = turn.world;
  const lines = order.lines.filter(({ sku, open }) => erp.skus.includes(sku) && open > 0);
  const named = lines.map(({ sku, open }) => ({
    sku,
    quantity: erp.isAlone ? open : (turn.world.goods[sku].lines[order.id].waiting[erp.location] ?? 0),
  }));
  const body = { location: erp.location };
  if (turn.dice.chance(0.5) || lines.length < order.lines.length)
    body.lines = named.filter(({ quantity }) => quantity > 0);
  turn.allow(await onOrder(turn, "acknowledgeOrder", order, body, { asked: unchanged }));
}

function takeCount({ erp, goods, beganAt }, skus = erp.skus) {
  // A count names orders and not lines, so one that does must have all the ERP's SKUs.
  const rows = (erp.style === "settles" ? erp.skus : skus).map((sku) => erp.rowOf(goods[sku]));
  return { asOf: iso(beganAt), rows, settles: erp.style === "settles" ? [...erp.unnamed] : [] };
}

/** A count may bind orders to the location, so they are read again and nobody else may change them meanwhile. */
const boundBy = (world) => (world.erp.style === "acknowledges" ? [] : ordersOf(world).map(({ id }) => id));

async function deliver(turn, { asOf, rows, settles }, { isCalm = turn.dice.chance(0.7) } = {}): Promise<void> {
  const { world, dice } = turn;
  const { erp } = world;
  const skus = rows.map(({ sku }) => sku);
  const counts = rows.map(({ sku, quantity }) => ({ sku, location: erp.location, quantity }));
  // The shop finds the orders that a fall stands for through its stream, and sells too little if that is late.
  if (erp.style === "infers" && isCalm) await turn.caller.settle();
  else if (erp.style === "infers") noteErpNews(turn, skus);

  const ways = [() => turn.command("count", "/v1/counts", { counts, asOf, ...(settles.length > 0 && { settles }) })];
  if (settles.length === 0) ways.push(ways[0], () => importRows(turn, counts, asOf ? `&asOf=${asOf}` : ""));
  if (settles.length === 0 && !asOf) ways.push(() => turn.magento("source-items", asSourceItems(counts)));
  turn.allow(await dice.pick(ways)());

  turn.afterwards(() => {
    for (const row of rows) erp.noteTold(row, asOf ? Date.parse(asOf) : world.beganAt);
  });
  for (const id of settles) erp.unnamed.delete(id);
  turn.happened(skus);
  for (const id of boundBy(world)) if (erp.booked.has(id)) await turn.reread(id);
}

/** A count of the figures as they are, which nothing may overtake. */
export async function bringErpUpToDate(turn): Promise<void> {
  if (turn.claim({ alone: true })) await deliver(turn, takeCount(turn.world), { isCalm: true });
}

export const ERP = {
  erpBooks: {
    weight: 10,
    needs: (shop) => shop.erp && shop.erp.style !== "hearsOfShipments",
    always: true,
    async act(turn) {
      const { world, dice } = turn;
      const { erp } = world;
      const waiting = ordersOf(world).filter((order) => isBookable(world, order));
      if (waiting.length === 0) return;
      const { placedAt, ...any } = dice.pick(waiting);
      const orders = waiting.filter((order) =>
        erp.style === "infers" ? order.placedAt <= placedAt : order.id === any.id,
      );
      if (!orders.every(({ id }) => erp.knowsOf(id))) return;
      if (!turn.claim({ owns: orders.map(({ id }) => id), uses: ["ERP's books"] })) return;
      if (erp.style === "acknowledges") await acknowledge(turn, orders[0]);
      world.caller.note(`The ERP books ${orders.map(({ id }) => id).join(", ")}.`);
      turn.afterwards(() => {
        for (const { id } of orders) for (const list of [erp.booked, erp.unnamed]) list.add(id);
      });
    },
  },
  erpReceives: {
    weight: 3,
    needs,
    async act(turn) {
      const { erp, caller } = turn.world;
      const sku = turn.sku(erp.skus);
      const quantity = turn.dice.between(1, 6);
      if (!turn.claim({ moves: [sku] })) return;
      caller.note(`The ERP receives ${quantity} of ${sku}.`);
      noteErpNews(turn, [sku]);
      turn.happened([sku], (goods) => put(goods, erp.location, unitsOf(PLAIN, quantity)));
    },
  },
  /** The ERP's own movements, which it reports at once. Its till sells only what no order could want. */
  erpAdjusts: {
    weight: 3,
    needs: (shop) => shop.erp && shop.erp.style !== "infers",
    async act(turn) {
      const { world, dice } = turn;
      const { location } = world.erp;
      const sku = turn.sku(world.erp.skus);
      const spare =
        sellableAt(world.goods[sku], location, world.scene()) - sum(openLines(world.goods[sku]), ({ open }) => open);
      const isSale = spare > 0 && world.erp.hasToldAll(sku) && dice.chance(0.5);
      if (!turn.claim({ moves: [sku], owns: isSale ? ["checkout"] : [] })) return;
      const prefix = world.shop.erp.provider.id === "external" ? "external_" : "";
      const type = `${prefix}${isSale ? "decrease" : "increase"}`;
      turn.allow(await turn.command("adjust", "/v1/adjustments", { sku, location, type, quantity: 1 }));
      world.erp.loseTrackOfLots(sku);
      turn.happened([sku], (goods, story) => {
        if (isSale) take(goods, location, 1, story, (unit) => (canSell(unit, location, story.scene) ? "" : undefined));
        else put(goods, location, [PLAIN]);
      });
    },
  },
  erpDiscardsSpoiled: {
    weight: 1,
    needs: (shop) => shop.hasLots && shop.erp?.hasSpoiled,
    async act(turn) {
      const { erp, lots } = turn.world;
      const sku = turn.sku(erp.skus);
      const lot = lots[sku]?.find(({ batch }) => batch === SPOILED_BATCH);
      if (!lot || !turn.claim({ counts: [sku], owns: ["ERP's books"] })) return;
      const answer = await turn.command("changeLots", "/v1/lot-changes", {
        changes: [{ action: "delete", lotId: lot.id }],
      });
      turn.allow(answer);
      // If it was the only lot, the shop takes this for the level's figure and ignores counts from before.
      noteErpNews(turn, [sku]);
      turn.happened([sku], (goods) => {
        const level = goods.levels[erp.location];
        level.units = level.units.filter(({ batch }) => batch !== SPOILED_BATCH);
      });
    },
  },
  erpCountsNow: {
    weight: 5,
    needs,
    always: true,
    async act(turn) {
      const { world, dice } = turn;
      const count = takeCount(world, turn.skus(world.erp.skus));
      const skus = count.rows.map(({ sku }) => sku);
      // Without a date the figures must still be true when they arrive.
      const isDated = dice.chance(0.5);
      const claim = isDated
        ? { moves: skus, owns: ["ERP's post"] }
        : { counts: skus, owns: ["ERP's post", "ERP's books"] };
      if (turn.claim(claim)) await deliver(turn, isDated ? count : { ...count, asOf: undefined });
    },
  },
  erpPostsCount: {
    weight: 4,
    needs,
    async act(turn) {
      const { erp, caller } = turn.world;
      if (!turn.claim({ owns: ["ERP's post"] })) return;
      caller.note("The ERP takes a count, which will arrive later.");
      erp.post.push(takeCount(turn.world, turn.skus(erp.skus)));
    },
  },
  erpCountArrives: {
    weight: 4,
    needs,
    always: true,
    async act(turn) {
      const { post } = turn.world.erp;
      const count = turn.dice.pick(post);
      if (!count || !turn.claim({ moves: skusOf({ lines: count.rows }), owns: ["ERP's post"] })) return;
      post.splice(post.indexOf(count), 1);
      await deliver(turn, count);
    },
  },
};
