import * as fc from "fast-check";
import { expect, it } from "vitest";
import { atRandom, FAULTS } from "../support/faults.ts";
import { openTestShop } from "../support/shop.ts";
import { BruteForce } from "./brute-force.ts";
import { command, countRow, FILLERS, LOCATIONS, links, run, SKUS, STOCKS, units } from "./commands.ts";

const SEED = Number(process.env.STOCKYARD_SEED ?? 20_261_127);
const RUNS = Number(process.env.STOCKYARD_RUNS ?? 12);

async function openWorld(stocks, seen) {
  const shop = await openTestShop();
  const model = new BruteForce();
  const accepted = [];
  for (const code of LOCATIONS) await shop.ok("PUT", `/v1/locations/${code}`, { name: code });
  await shop.configure({ decimalQty: true, minSaleQty: 0 });

  async function send(url, fields, status) {
    const body = { id: `c${accepted.length}`, ...fields };
    const answer = await shop.call("POST", url, body);
    expect(answer.status, `${url} ${JSON.stringify(body)} gave ${JSON.stringify(answer.body)}`).toBe(status);
    if (status === 201) accepted.push({ url, body, result: answer.body });
    seen.add(`${url.split("/").at(-1)} ${status}`);
    return answer.body;
  }

  async function stockFillers() {
    if (model.levels.has(FILLERS[0])) return;
    const location = model.stocks.get(STOCKS[0])[0];
    await send("/v1/counts", { counts: FILLERS.map((sku) => ({ sku, location, quantity: 2 })) }, 201);
    for (const sku of FILLERS) model.level(sku, location).onHand = 20_000;
    seen.add("large order");
  }

  const world = { shop, model, accepted, send, stockFillers };
  for (const [at, stock] of STOCKS.entries())
    await run(world, { kind: "relink", input: { stock, locations: stocks[at] } });
  return world;
}

const WATCHED = [...SKUS, FILLERS[0], FILLERS.at(-1)];

async function expectSalable({ shop, model }) {
  const query = WATCHED.map((sku) => `sku=${sku}`).join("&");
  const answers = await Promise.all(STOCKS.map((stock) => shop.ok("GET", `/v1/salable?stock=${stock}&${query}`)));
  expect(answers.map(({ items }) => items.map(({ quantity }) => quantity))).toEqual(
    STOCKS.map((stock) => WATCHED.map((sku) => units(model.salable(sku, stock)))),
  );
}

async function expectBooks({ shop, model }) {
  await shop.expectBalanced(...WATCHED);
  for (const sku of SKUS) {
    const levels = [...(model.levels.get(sku) ?? [])];
    expect(await shop.onHand(sku)).toEqual(
      Object.fromEntries(levels.map(([code, { onHand }]) => [code, units(onHand)])),
    );
    const ledger = await shop.ledger(sku);
    const summed = (keep) => ledger.filter(keep).reduce((sum, entry) => sum + Math.round(entry.quantity * 10_000), 0);
    for (const [code, { onHand }] of levels) expect(summed(({ location }) => location === code)).toBe(onHand);
    for (const stock of STOCKS) expect(summed((entry) => entry.stock === stock) + model.reserved(sku, stock)).toBe(0);
  }
}

it("agrees with brute force on random commands over random overlapping stocks, with faults injected", async () => {
  const seen = new Set();
  const property = fc.asyncProperty(
    fc.tuple(...STOCKS.map(() => links)),
    fc.array(countRow, { minLength: 8, maxLength: 8 }),
    fc.array(command, { minLength: 25, maxLength: 40 }),
    async (stocks, opening, commands) => {
      const world = await openWorld(stocks, seen);
      for (const input of opening) await run(world, { kind: "count", input });
      for (const [at, next] of commands.entries()) {
        using _ = world.shop.intercept(atRandom(Object.values(FAULTS), { seed: SEED + at, share: 0.1 }));
        await run(world, next);
        await expectSalable(world);
      }
      await expectBooks(world);
    },
  );
  await fc.assert(property, { seed: SEED, numRuns: RUNS, endOnFailure: true });

  const outcomes = ["orders", "shipments", "cancellations", "returns", "adjustments"].flatMap((kind) => [
    `${kind} 201`,
    `${kind} 409`,
  ]);
  expect([...seen], "the runs reach every kind of outcome").toEqual(
    expect.arrayContaining([...outcomes, "large order"]),
  );
});
