import { SECOND } from "#platform/values";
import { insist } from "../failure.ts";
import { find, findExactly, outdateSheet, settleMissing } from "../goods.ts";
import { iso } from "../lots.ts";

// Escrow shards are dealt only while there is plenty.
const FLASH_SALE_UNITS = 45;

/** Staff count some shelves. Mostly they find about what they knew of, and sometimes much more, or nothing. */
export function someRows(turn) {
  const { world, dice } = turn;
  return turn.skus(world.shelfSkus).flatMap((sku) =>
    dice.some(world.shop.locations).map((location) => {
      const known = world.goods[sku].levels[location].units.length;
      const quantity = Math.max(0, known + dice.pick([0, 0, 1, -1, -2, 3, 5, -known]));
      return {
        sku,
        location,
        quantity,
        inStock: dice.pick([undefined, undefined, true, true, true, true, true, false]),
      };
    }),
  );
}

/** `send(rows)` gives the figures to the shop. A feed that repeats the books' figure says nothing of missing units. */
export async function count(turn, rows, send, { isFeed = false } = {}): Promise<void> {
  const skus = rows.map(({ sku }) => sku);
  if (rows.length === 0 || !turn.claim({ counts: skus })) return;
  turn.allow(await send(rows));
  turn.happened(skus, (goods, story) => {
    for (const { location, quantity, inStock } of rows.filter(({ sku }) => sku === goods.sku)) {
      const level = goods.levels[location];
      if (isFeed && quantity === level.units.length) outdateSheet(level, { surely: false });
      else findExactly(goods, location, quantity, story);
      Object.assign(level, { listed: true, inStock: inStock ?? level.inStock });
    }
  });
}

export const feed = (turn, rows, send) => count(turn, rows, send, { isFeed: true });

const natively = (turn) => (counts) => turn.command("count", "/v1/counts", { counts });

export const withStatus = (rows) => rows.map((row) => ({ ...row, inStock: row.inStock ?? true }));

export const asSourceItems = (rows) => ({
  sourceItems: rows.map(({ sku, location, quantity, inStock = true }) => ({
    sku,
    source_code: location,
    quantity,
    status: Number(inStock),
  })),
});

export async function importRows(turn, rows, options = "") {
  const lines = rows.map(({ sku, location, quantity, inStock }) => [
    location,
    sku,
    inStock === undefined ? "" : Number(inStock),
    quantity,
  ]);
  const file = Buffer.from([["source_code,sku,status,quantity"], ...lines].map((line) => `${line}\n`).join(""));
  await turn.stagger();
  const url = `/v1/imports?wait=true&id=${turn.id}${options}`;
  const answer = await turn.caller.send("POST", url, file, { "content-type": "text/csv" });
  turn.allow(answer);
  let report = answer.body;
  for (let waits = 0; report.state !== "done"; waits++) {
    insist(waits < 30 && report.state !== "failed", "An import does not finish", () => JSON.stringify(report));
    await turn.world.sim.sleep(waits * 10 * SECOND);
    await turn.caller.settle();
    report = await turn.caller.read(`/v1/imports/${report.id}`);
  }
  return { ...answer, body: report };
}

const sheetsOf = ({ levels }) => Object.entries(levels).filter(([, { sheet }]) => sheet && !sheet.stocktakes);

export const COUNTS = {
  stockUp: {
    weight: 3,
    always: true,
    act(turn) {
      const { world, dice } = turn;
      const sku = turn.sku(world.shelfSkus);
      const most = sku === world.shop.flashSale ? FLASH_SALE_UNITS : 7;
      const rows = world.shop.locations.map((location) => {
        const quantity = Math.max(world.goods[sku].levels[location].units.length, most - dice.below(7));
        return { sku, location, quantity, inStock: true };
      });
      return count(turn, rows, natively(turn));
    },
  },
  count: { weight: 3, act: (turn) => count(turn, someRows(turn), natively(turn)) },
  countByAdjustment: {
    weight: 1,
    act(turn) {
      const [{ inStock, ...row }] = someRows(turn);
      return count(turn, [row], () => turn.command("adjust", "/v1/adjustments", { ...row, type: "manual" }));
    },
  },
  countThroughMagento: {
    weight: 2,
    act: (turn) => feed(turn, withStatus(someRows(turn)), (rows) => turn.magento("source-items", asSourceItems(rows))),
  },
  countByImport: { weight: 1, act: (turn) => feed(turn, someRows(turn), (rows) => importRows(turn, rows)) },

  /** Staff count a shelf, and put the sheet in the post. What they found counts for the world once it is delivered. */
  fillCountSheet: {
    weight: 3,
    async act(turn) {
      const { world, dice } = turn;
      const [sku, location] = [turn.sku(world.shelfSkus), turn.location()];
      const { units, sheet } = world.goods[sku].levels[location];
      if (sheet || !turn.claim({ counts: [sku] })) return;
      const difference = Math.max(-units.length, dice.pick([0, 1, 4, -1, -2]));
      turn.afterwards(() => {
        const asOf = iso(world.sim.now());
        world.goods[sku].levels[location].sheet = { asOf, quantity: units.length + difference, difference };
      });
    },
  },
  deliverCountSheet: {
    weight: 3,
    always: true,
    async act(turn) {
      const { world, dice } = turn;
      const sku = turn.sku(world.shelfSkus.filter((one) => sheetsOf(world.goods[one]).length > 0));
      if (!sku) return;
      const [location, { sheet, units }] = dice.pick(sheetsOf(world.goods[sku]));
      const { asOf, quantity, difference } = sheet;
      // Units that the sheet misses may since have been sold on paper, which no shelf can show.
      if (sheet.outdated !== "yes" && units.length + difference < 0) return;
      if (!turn.claim({ [difference < 0 ? "counts" : "moves"]: [sku], owns: [`sheet of ${sku}`] })) return;
      turn.allow(await turn.command("count", "/v1/counts", { asOf, counts: [{ sku, location, quantity }] }));
      turn.happened([sku], (goods, story) => {
        const level = goods.levels[location];
        const { outdated } = level.sheet;
        level.sheet = undefined;
        if (!outdated || (outdated === "maybe" && story.perhaps()))
          find(goods, location, settleMissing(goods, location, difference, story, { isLate: true }), story);
      });
    },
  },
};
