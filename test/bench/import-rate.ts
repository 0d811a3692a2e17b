import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import { TransactWriteCommand } from "@aws-sdk/lib-dynamodb";
import pMap from "p-map";
import { alternate, secondsOf } from "./rounds.ts";
import { openBenchShop, range } from "./shop.ts";

const ROWS = 1500;
const IN_FLIGHT = 8;

/** A whole import of new SKUs, against its own transactions sent to an empty table with nothing else done. */
export async function* importRate(endpoints) {
  const [shop, bare] = [await openBenchShop(endpoints), await openBenchShop(endpoints)];
  const recorded = [];

  async function imported() {
    const prefix = randomUUID().slice(0, 8);
    const file = ["source_code,sku,status,quantity", ...range(ROWS).map((at) => `default,${prefix}-${at},1,${at + 1}`)];
    const transactions = [];
    using _ = shop.intercept((call, send) => {
      if (call.input.TransactItems?.some(({ Put }) => Put?.Item.type === "level")) transactions.push(call.input);
      return send();
    });
    const seconds = await secondsOf(async () => {
      const { state, created } = await shop.ok("POST", "/v1/imports?wait=true", Buffer.from(file.join("\n")));
      assert.deepEqual([state, created], ["done", ROWS]);
    });
    recorded.push(transactions);
    return ROWS / seconds;
  }

  async function replayed() {
    const moved = (write) =>
      Object.fromEntries(Object.entries(write).map(([verb, part]) => [verb, { ...part, TableName: bare.name }]));
    const commands = recorded
      .shift()
      .map(({ TransactItems }) => new TransactWriteCommand({ TransactItems: TransactItems.map(moved) }));
    return (
      ROWS /
      (await secondsOf(() => pMap(commands, (command) => bare.documents.send(command), { concurrency: IN_FLIGHT })))
    );
  }

  await imported();
  const { subject, baseline, ratio } = await alternate({
    subject: imported,
    baseline: replayed,
    rounds: 5,
    warmUps: 1,
  });
  yield `Rows a second: ${subject.toFixed(0)} against ${baseline.toFixed(0)} in bare transactions. Ratio ${ratio}`;
}
