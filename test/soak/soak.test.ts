import pMap from "p-map";
import { describe, expect, it } from "vitest";
import { HOUR, sum } from "#values";
import { unfinishedOperations } from "../faults/crashing.ts";
import { isWrite, seededRandom } from "../support/faults.ts";
import { IS_SOAK, SEED } from "../support/soak.ts";
import { exact, History } from "./history.ts";
import { FILLERS, GEAR, openMarket, ROPE, SKUS, WHOLE } from "./market.ts";
import { ORDER_ACTIONS } from "./order-actions.ts";
import { awaitsErp, SUPPLY_ACTIONS, settleByCount } from "./supply-actions.ts";

const TURNS = Number(process.env.STOCKYARD_TURNS ?? (IS_SOAK ? 3000 : 70));
const CALLERS = 6;
const ACTIONS = { ...ORDER_ACTIONS, ...SUPPLY_ACTIONS };
const WATCHED = [...SKUS, ROPE, GEAR, FILLERS[0], FILLERS.at(-1)];

/** The seed fixes each turn's action and choices. How the turns interleave is up to the machine. */
function turnOf(at) {
  const random = seededRandom(SEED * 1_000_003 + at);
  const pick = (items) => items[Math.floor(random() * items.length)];
  const names = Object.keys(ACTIONS);
  const byWeight = names.flatMap((name) => Array(ACTIONS[name][0] * 10).fill(name));
  // Every other of the first turns goes through the list, so that a short run leaves none out.
  return { id: `t${at}`, pick, name: (at % 2 === 1 && names[at >> 1]) || pick(byWeight) };
}

/** Gives how often each action had something to do. */
async function trade(market) {
  using _ = market.intercept(market.spoiler);
  using _watching = market.intercept((call, send) => {
    if (isWrite(call) && JSON.stringify(call.input).includes("ESCROW#")) market.tally.escrowWrites++;
    return send();
  });
  const taken = {};
  let isOver = false;
  async function take(at) {
    const turn = turnOf(at);
    if ((await ACTIONS[turn.name][1](market, turn)) !== "skipped") taken[turn.name] = (taken[turn.name] ?? 0) + 1;
    if (at === TURNS >> 1) market.ledgerHalfWay = await market.ledger(SKUS[0]);
  }
  const callers = pMap(Array(TURNS).keys(), take, { concurrency: CALLERS }).finally(() => {
    isOver = true;
  });
  await Promise.all([callers, market.runBackground(() => isOver)]);
  return taken;
}

async function expectOrdersAsAnswered(market) {
  for (const { id, status, lines } of market.orders.values()) {
    const figures = lines.map(({ sku, open, shipped = 0, returned = 0 }) => ({ sku, open, shipped, returned }));
    expect(await market.ok("GET", `/v1/orders/${id}`)).toMatchObject({ id, status, lines: figures });
  }
  for (const id of market.refusedOrders) expect((await market.call("GET", `/v1/orders/${id}`)).status, id).toBe(404);
  expect(await market.list("/v1/orders?limit=1000")).toHaveLength(market.orders.size + market.sales.placed);
}

async function expectBooksAsRecorded(market) {
  await market.expectBalanced(...WATCHED);
  const listed = await market.list(`/v1/stocks/${WHOLE}/salable?limit=1000`);
  expect(listed.map(({ sku, quantity }) => [sku, exact(quantity)])).toEqual(
    [...market.supply.keys()].sort().map((sku) => [sku, market.history.free(sku)]),
  );
  for (const sku of WATCHED) expect(exact(await market.salable(sku, WHOLE)), sku).toBe(market.history.free(sku));
}

/** The proof that nothing was oversold: what is open ships, and leaves on the shelves just what was free. */
async function expectAllToShip(market) {
  for (const order of [...market.orders.values()].filter(awaitsErp(market)))
    await settleByCount(market, order, `last-${order.id}`);
  for (const { id } of await market.list("/v1/orders?status=open&limit=1000")) {
    expect((await market.ship(id)).body, id).toMatchObject({ status: "shipped" });
  }
  await market.expectBalanced(...WATCHED);
  for (const sku of WATCHED) {
    const levels = Object.values(await market.onHand(sku));
    const { adjustment, reservation = [] } = Object.groupBy(await market.ledger(sku), ({ kind }) => kind);
    const totals = [levels, ...[adjustment, reservation].map((entries) => entries.map(({ quantity }) => quantity))];
    expect(
      totals.map((all) => sum(all, exact)),
      sku,
    ).toEqual([market.history.free(sku), market.history.free(sku), 0]);
    expect(Math.min(...levels), sku).toBeGreaterThanOrEqual(0);
  }
}

describe("the soak", () => {
  it(`keeps the invariants through ${TURNS} turns of all APIs at once, with faults (seed ${SEED})`, async () => {
    const market = await openMarket(SEED);
    const taken = await trade(market);
    const { history, tally, spoiler, commands } = market;
    const seen = { ...tally, faults: spoiler.count, refusals: history.refusals.length, commands: commands.length };
    if (IS_SOAK) console.log({ ...seen, taken });
    expect(Math.min(...Object.values(seen)), JSON.stringify(seen)).toBeGreaterThan(0);
    expect(history.violations()).toEqual([]);

    for (const _ of ["jobs fall due", "their messages come again"]) {
      market.advance(HOUR);
      await market.sweep();
    }
    expect(await unfinishedOperations(market)).toBe(0);
    for (const { url, body, result } of commands) {
      expect(await market.call("POST", url, body), `${url} ${body.id}`).toMatchObject({ status: 200, body: result });
    }
    await expectOrdersAsAnswered(market);
    await expectBooksAsRecorded(market);
    if (IS_SOAK) expect((await market.audit()).summary).toMatchObject({ ok: true, lagging: 0 });
    await expectAllToShip(market);
    expect(await market.ledger(SKUS[0])).toEqual(expect.arrayContaining(market.ledgerHalfWay));
  });

  it("has a history that tells a broken rule from a race", () => {
    const event = (from, to, fields) => ({ sku: "MUG", from, to, ...fields });
    const broken = (events) =>
      Object.assign(new History(), events)
        .violations()
        .map(({ rule }) => rule);
    const [arrival, sale] = [event(1, 4, { change: 1 }), event(5, 8, { change: -1 })];
    const changes = [arrival, sale];

    expect(broken({ changes: [arrival, event(2, 3, { change: -1 })] })).toEqual([]);
    expect(broken({ changes: [...changes, event(6, 9, { change: -1 })] })).toEqual(["no oversell"]);
    expect(broken({ changes, refusals: [event(6, 7, { wanted: 1 })] })).toEqual([]);
    expect(broken({ changes: [arrival], refusals: [event(6, 7, { wanted: 1 })] })).toEqual(["no false refusal"]);
    expect(broken({ changes, readings: [event(6, 7, { salable: 1 })] })).toEqual([]);
    expect(broken({ changes, readings: [event(9, 10, { salable: 1 })] })).toEqual(["fresh reads"]);
  });
});
