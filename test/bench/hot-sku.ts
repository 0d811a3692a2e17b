import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import { TransactWriteCommand } from "@aws-sdk/lib-dynamodb";
import pMap from "p-map";
import { contention } from "../support/contention.ts";
import { isWrite } from "../support/faults.ts";
import { alternate, secondsOf } from "./rounds.ts";
import { openBenchShop, range } from "./shop.ts";

// Long enough that the emulator could serve several times what the model lets through.
const HOLD_MS = 500;
const ROUND_SECONDS = 15;
const BUYERS_AT_ONCE = 32;

/** A buyer who hears 503 sends the same order again. */
async function buy(shop, sku) {
  const order = shop.orderOf([sku]);
  for (;;) {
    const { statusCode } = await shop.call("POST", "/v1/orders", order);
    if (statusCode !== 503) return statusCode;
  }
}

/** How many times a second `callers` get `work` done. What ends after the round does not count. */
async function rateOf(callers, work) {
  const endsAt = performance.now() + 1000 * ROUND_SECONDS;
  let done = 0;
  const keepAt = async () => {
    while (performance.now() < endsAt) {
      await work();
      if (performance.now() <= endsAt) done++;
    }
  };
  await Promise.all(range(callers).map(keepAt));
  return done / ROUND_SECONDS;
}

/** The most that one item can take: transactions on it back to back, with no read and no conflict. */
function ceiling(shop, model) {
  const input = { TransactItems: [{ Put: { TableName: shop.name, Item: { pk: "ONE", sk: "ITEM" } } }] };
  return rateOf(1, () =>
    model({ name: "TransactWriteItems", input }, () => shop.documents.send(new TransactWriteCommand(input))),
  );
}

async function* sellOut(shop) {
  await shop.count(["LAUNCH"], 1000);
  const statuses = [];
  const seconds = await secondsOf(() =>
    pMap(range(5000), async () => statuses.push(await buy(shop, "LAUNCH")), { concurrency: BUYERS_AT_ONCE }),
  );
  const count = (status) => statuses.filter((one) => one === status).length;
  assert.deepEqual([count(201), count(409)], [1000, 4000]);

  let writes = 0;
  {
    using _ = shop.intercept((call, send) => {
      writes += isWrite(call);
      return send();
    });
    for (const _ of range(100)) assert.equal(await buy(shop, "LAUNCH"), 409);
  }
  await shop.drain();
  const { ok, complete } = await shop.ok("GET", "/v1/audit?sku=LAUNCH");
  assert(ok && complete, "The books do not balance.");
  yield `1,000 units to 5,000 buyers: ${count(201)} sold and ${count(409)} refused in ${seconds.toFixed(0)} s; 100 more refusals made ${writes} writes; the audit is clean`;
}

export async function* hotSku(endpoints) {
  const shop = await openBenchShop(endpoints);
  const model = contention(HOLD_MS);
  using _ = shop.intercept(model);
  yield* sellOut(shop);

  // Each round has a new SKU with no setting, so it includes the time that the SKU takes to turn hot.
  const hot = async () => {
    const sku = randomUUID();
    await shop.count([sku], 100_000);
    return rateOf(BUYERS_AT_ONCE, async () => assert.equal(await buy(shop, sku), 201));
  };
  const { subject, baseline, ratio } = await alternate({
    subject: hot,
    baseline: () => ceiling(shop, model),
    rounds: 3,
    warmUps: 0,
  });
  yield `Orders a second with items held for ${HOLD_MS} ms: ${subject.toFixed(1)} against one item's ${baseline.toFixed(2)}. Ratio ${ratio}`;
}
