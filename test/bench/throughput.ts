import { randomUUID } from "node:crypto";
import { TransactWriteCommand } from "@aws-sdk/lib-dynamodb";
import pMap from "p-map";
import { alternate, secondsOf } from "./rounds.ts";
import { openBenchShop, range } from "./shop.ts";

const ORDERS_PER_ROUND = 400;
const CALLERS = 8;
const SKUS = 30;

/** The least that an order of three lines can be: one put and three guarded additions, on items of the same size. */
function bareTransaction(shop, skus, data) {
  const TableName = shop.name;
  const TransactItems = [
    {
      Put: {
        TableName,
        Item: { pk: `ORDER#${randomUUID()}`, sk: "0", data },
        ConditionExpression: "attribute_not_exists(pk)",
      },
    },
    ...skus.map((sku) => ({
      Update: {
        TableName,
        Key: { pk: `SKU#${sku}`, sk: "POSITION" },
        UpdateExpression: "ADD taken :one",
        ConditionExpression: "taken <= :limit",
        ExpressionAttributeValues: { ":one": 1, ":limit": 1e9 },
      },
    })),
  ];
  return shop.documents.send(new TransactWriteCommand({ TransactItems }));
}

export async function* throughput(endpoints) {
  const [shop, bare] = [await openBenchShop(endpoints), await openBenchShop(endpoints)];
  const skus = range(SKUS).map((at) => `sku-${at}`);
  for (const one of [shop, bare]) await one.count(skus, 1e6);
  const linesOf = (at) => range(3).map((line) => skus[(3 * at + line) % SKUS]);
  const data = JSON.stringify(await shop.order(linesOf(0))).slice(0, 400);
  const perSecond = async (place) =>
    ORDERS_PER_ROUND /
    (await secondsOf(() => pMap(range(ORDERS_PER_ROUND), (at) => place(linesOf(at)), { concurrency: CALLERS })));

  const { subject, baseline, ratio } = await alternate({
    subject: () => perSecond(shop.order),
    baseline: () => perSecond((lines) => bareTransaction(bare, lines, data)),
    rounds: 15,
    // Java and Node go on compiling both sides for about ten rounds.
    warmUps: 15,
  });
  yield `3-line orders a second: ${subject.toFixed(0)} against ${baseline.toFixed(0)} bare transactions. Ratio ${ratio}`;
}
