import { randomUUID } from "node:crypto";

// DynamoDB Local keeps a database for each first word of a shop's name, and each keeps threads busy for good. But in
// one database, every call scans the stream records of all earlier tables. So shops share one until it has this many.
const RECORDS_PER_DATABASE = 500;
// Stands in for the writes that no one counts: those of bundles, and of the test itself.
const RECORDS_PER_SHOP = 20;

let [database, records] = [0, 0];

export function newShopName() {
  if (records > RECORDS_PER_DATABASE) [database, records] = [database + 1, 0];
  records += RECORDS_PER_SHOP;
  return `test${process.pid}x${database}-${randomUUID()}`;
}

export function countRecords(client) {
  client.middlewareStack.add(
    (next) => (args) => {
      const { TransactItems, RequestItems = {}, Item } = args.input;
      records += TransactItems?.length ?? (Item ? 1 : (Object.values(RequestItems)[0]?.length ?? 0));
      return next(args);
    },
    { step: "initialize" },
  );
}
