// A stocktake's lines are a count sheet that waits to be posted. Several may have found the same difference.
import { countsAs, findIn } from "../conditions.ts";
import { insist } from "../failure.ts";
import { settleMissing } from "../goods.ts";
import { iso } from "../lots.ts";
import { SHELVES } from "../opening.ts";
import { sum } from "../sums.ts";

const isSellable = countsAs("sellable");

function packedAt({ orders }, sku, location): number {
  return sum([...orders.values()], ({ lines, fulfillments }) => {
    if (lines.find((line) => line.sku === sku)?.unmanaged) return 0;
    const packed = fulfillments.filter((one) => one.location === location && !one.leftAt && one.status !== "unpacked");
    return sum(
      packed.flatMap((one) => one.lines),
      (line) => (line.sku === sku ? line.quantity : 0),
    );
  });
}

/** What staff find of a SKU: one figure, two scans, or a figure for each shelf. Packed units are on none. */
function linesFor({ world, dice }, sku, location) {
  const { units, sheet } = world.goods[sku].levels[location];
  if (sheet && (!sheet.stocktakes || sheet.outdated)) return undefined;
  const difference = sheet?.difference ?? dice.pick([0, 1, 4, -1, -2]);
  const [sellable, packed] = [units.filter(isSellable), packedAt(world, sku, location)];
  const shelves = world.shop.hasLots && !sheet && packed === 0 && dice.chance(0.5) ? SHELVES : [];
  const shelved = shelves.map((storageLocation) => ({
    sku,
    storageLocation,
    quantity: sellable.filter((unit) => unit.storageLocation === storageLocation).length,
  }));
  const quantity = sellable.length - packed + difference - sum(shelved, (line) => line.quantity);
  if (quantity < 0) return undefined;
  const scans = [1, quantity - 1].map((some) => ({ sku, quantity: some, add: true }));
  return { sku, difference, lines: [...shelved, ...(dice.chance(0.3) ? scans : [{ sku, quantity }])] };
}

const sheetsOf = (world) =>
  Object.values(world.goods).flatMap(({ sku, levels }) =>
    Object.entries(levels).flatMap(([location, { sheet, units }]) =>
      (sheet?.stocktakes ?? []).map(({ id, skus, lines }) => ({ id, skus, lines, sku, location, sheet, units })),
    ),
  );

const on = (turn, command, stocktakeId, collection, fields = {}) =>
  turn.command(command, `/v1/stocktakes/${stocktakeId}/${collection}`, fields, { stocktakeId });

export const STOCKTAKES = {
  /** Now and then the scanner is offline, and its lines come only just before the posting. */
  takeStock: {
    weight: 4,
    async act(turn) {
      const { world, dice, id } = turn;
      const location = turn.location();
      const found = turn.skus(world.shelfSkus).flatMap((sku) => linesFor(turn, sku, location) ?? []);
      if (found.length === 0 || world.mixedOrders.size > 0 || !turn.claim({ alone: true })) return;
      turn.allow(await turn.command("openStocktake", "/v1/stocktakes", { location }));
      const [lines, countedAt] = [found.flatMap((one) => one.lines), iso(world.sim.now())];
      const queued = dice.chance(0.3) ? lines.map((line) => ({ ...line, countedAt })) : undefined;
      if (!queued) turn.allow(await on(turn, "countStocktakeLines", id, "lines", { lines }));
      const stocktake = { id, skus: found.map(({ sku }) => sku), lines: queued };
      turn.happened(stocktake.skus, (goods) => {
        const level = goods.levels[location];
        const { difference } = found.find(({ sku }) => sku === goods.sku);
        level.sheet = { difference, stocktakes: [...(level.sheet?.stocktakes ?? []), stocktake] };
      });
    },
  },
  closeStocktake: {
    weight: 4,
    always: true,
    async act(turn) {
      const { id, skus, lines, location } = turn.dice.pick(sheetsOf(turn.world)) ?? {};
      if (!id || !turn.claim({ counts: skus, owns: skus.map((sku) => `sheet of ${sku}`) })) return;
      const own = sheetsOf(turn.world).filter((one) => one.id === id);
      // The world loses track of a sheet after some corrections, and no shelf can show units that were sold on paper.
      const isKnown =
        own.length === skus.length &&
        own.every(({ sheet, units }) => units.filter(isSellable).length + sheet.difference >= 0);
      const isPosted = isKnown && turn.dice.chance(0.9);
      if (lines) turn.allow(await on(turn, "countStocktakeLines", id, "lines", { lines }));
      const answer = await (isPosted
        ? on(turn, "postStocktake", id, "postings")
        : on(turn, "cancelStocktake", id, "cancellations"));
      turn.allow(answer);
      insist(answer.body.status === (isPosted ? "posted" : "cancelled"), "A stocktake stays open", () => id);
      turn.happened(
        own.map(({ sku }) => sku),
        (goods, story) => {
          const level = goods.levels[location];
          const { outdated, difference } = level.sheet;
          const stocktakes = level.sheet.stocktakes.filter((one) => one.id !== id);
          const isBooked = isPosted && (!outdated || (outdated === "maybe" && story.perhaps()));
          level.sheet = stocktakes[0] && { ...level.sheet, stocktakes, ...(isBooked && { difference: 0 }) };
          if (!isBooked) return;
          const rest = settleMissing(goods, location, difference, story, { isLate: true });
          findIn(goods, location, { condition: "sellable", difference: rest }, story);
        },
      );
    },
  },
};
