import * as fc from "fast-check";
import { expect, it } from "vitest";
import { atRandom, FAULTS } from "../support/faults.ts";
import { openTestShop } from "../support/shop.ts";
import { BruteForce, total } from "./brute-force.ts";
import { CHANNELS, FILLERS, LOCATIONS, links, ONE, SELLERS, SKUS, STOCKS, scaled, units } from "./inputs.ts";
import { orderCommands } from "./order-commands.ts";
import { supplyCommands } from "./supply-commands.ts";

const SEED = Number(process.env.STOCKYARD_SEED ?? 20_261_128);
const RUNS = Number(process.env.STOCKYARD_RUNS ?? 10);

const COMMANDS = { ...supplyCommands, ...orderCommands };
const ofKind = (kind) => COMMANDS[kind].arbitrary.map((input) => ({ kind, input }));
const several = (kind, count) => fc.array(ofKind(kind), { minLength: count, maxLength: count });
const anyCommand = fc.oneof(
  ...Object.entries(COMMANDS).map(([kind, { weight }]) => ({ weight, arbitrary: ofKind(kind) })),
);

async function openWorld(stocks, seen) {
  const shop = await openTestShop();
  const model = new BruteForce();
  const accepted = [];

  async function send(url, fields, status) {
    const body = { id: `c${accepted.length}`, ...fields };
    const answer = await shop.call("POST", url, body);
    expect(answer.status, `${url} ${JSON.stringify(body)} gave ${JSON.stringify(answer.body)}`).toBe(status);
    if (status === 201) accepted.push({ url, body, result: answer.body });
    seen.add(`${url.split("/").at(-1)} ${status}`);
    return answer.body;
  }

  async function stockFillers() {
    const location = model.stocks.get(STOCKS[0])[0];
    if (model.level(FILLERS[0], location).held) return;
    await send("/v1/counts", { counts: FILLERS.map((sku) => ({ sku, location, quantity: 2 })) }, 201);
    for (const sku of FILLERS) model.put(sku, location, [{ quantity: 2 * ONE }]);
    seen.add("large order");
  }

  const world = { shop, model, accepted, seen, send, stockFillers };
  for (const code of LOCATIONS) await shop.ok("PUT", `/v1/locations/${code}`, { name: code });
  await shop.configure({ decimalQty: true, minSaleQty: 0 });
  await shop.configure({ flashSale: true }, { sku: SKUS[0] });
  for (const [at, stock] of STOCKS.entries()) await COMMANDS.relink.run(world, { stock, locations: stocks[at] });
  for (const { channel, ...settings } of CHANNELS) {
    await shop.ok("PUT", `/v1/channels/${channel}`, settings);
    model.channels.set(channel, settings);
  }
  return world;
}

const WATCHED = [...SKUS, FILLERS[0], FILLERS.at(-1)];

async function expectSalable({ shop, model }, after) {
  const skus = WATCHED.map((sku) => `sku=${sku}`).join("&");
  const ask = ({ stock, channel }) =>
    shop.ok("GET", `/v1/salable?${channel ? `channel=${channel}` : `stock=${stock}`}&${skus}`);
  const answers = await Promise.all(SELLERS.map(ask));
  expect(
    answers.map(({ items }) => items.map(({ quantity }) => quantity)),
    `after ${JSON.stringify(after)}`,
  ).toEqual(SELLERS.map((seller) => WATCHED.map((sku) => units(model.salable(sku, seller)))));
}

async function expectBooks({ shop, model }) {
  await shop.expectBalanced(...WATCHED);
  for (const sku of SKUS) {
    const [ledger, lots] = [await shop.ledger(sku), await shop.list(`/v1/lots?sku=${sku}`)];
    const summed = (rows, keep) => total(rows.filter(keep).map(({ quantity }) => scaled(quantity)));
    for (const code of LOCATIONS) {
      const isThere = ({ location }) => location === code;
      expect([summed(ledger, isThere), summed(lots, isThere)]).toEqual([
        model.onHand(sku, code),
        model.onHand(sku, code),
      ]);
      expect(summed(lots, (lot) => isThere(lot) && !lot.expiresAt)).toBe(model.level(sku, code).plain);
    }
    for (const [stock, reserved] of model.market(sku).reserved)
      expect(summed(ledger, (entry) => entry.stock === stock) + reserved).toBe(0);
  }
}

it("agrees with brute force on random commands over overlapping stocks, lots and allocations, with faults injected", async () => {
  const seen = new Set();
  const opening = fc.tuple(several("count", 12), several("receiveLot", 2), several("allocate", 7));
  const commands = fc.array(anyCommand, { minLength: 30, maxLength: 40 });
  const property = fc.asyncProperty(
    fc.tuple(...STOCKS.map(() => links)),
    opening,
    commands,
    async (stocks, first, rest) => {
      const world = await openWorld(stocks, seen);
      for (const { kind, input } of first.flat()) await COMMANDS[kind].run(world, input);
      for (const [at, command] of rest.entries()) {
        {
          using _ = world.shop.intercept(atRandom(Object.values(FAULTS), { seed: SEED + at, share: 0.15 }));
          await COMMANDS[command.kind].run(world, command.input);
        }
        await expectSalable(world, command);
      }
      await expectBooks(world);
    },
  );
  await fc.assert(property, { seed: SEED, numRuns: RUNS, unbiased: true, endOnFailure: true });

  const outcomes = ["orders", "shipments", "cancellations", "amendments", "returns", "adjustments"].flatMap((kind) => [
    `${kind} 201`,
    `${kind} 409`,
  ]);
  const wanted = [...outcomes, "large order", ...CHANNELS.map(({ strategy }) => strategy)];
  expect(
    wanted.filter((outcome) => !seen.has(outcome)),
    "outcomes that no run reached",
  ).toEqual([]);
});
