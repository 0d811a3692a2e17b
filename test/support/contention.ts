import { setTimeout as sleep } from "node:timers/promises";
import { TransactionCanceledException, TransactionConflictException } from "@aws-sdk/client-dynamodb";

const $metadata = { httpStatusCode: 400 };

function keyOf({ Item, Key }) {
  const { pk, sk } = Item ?? Key;
  return JSON.stringify([pk, sk]);
}

/**
 * An interceptor that makes DynamoDB Local conflict as the service does. A transaction holds its items for `holdMs`
 * and then commits. One that meets a held item is cancelled at once, and so is a single write. Reads are never held up.
 */
export function contention(holdMs) {
  const held = new Set();
  const interceptor = async ({ name, input }, send) => {
    if ((name === "PutItem" || name === "DeleteItem") && held.has(keyOf(input))) {
      throw new TransactionConflictException({ message: "Transaction is ongoing for the item", $metadata });
    }
    if (name !== "TransactWriteItems") return send();
    const keys = input.TransactItems.map((write) => keyOf(Object.values(write)[0]));
    if (keys.some((key) => held.has(key))) {
      interceptor.cancelled++;
      const CancellationReasons = keys.map((key) => ({ Code: held.has(key) ? "TransactionConflict" : "None" }));
      throw new TransactionCanceledException({ message: "Transaction cancelled", $metadata, CancellationReasons });
    }
    for (const key of keys) held.add(key);
    try {
      await sleep(holdMs);
      return await send();
    } finally {
      for (const key of keys) held.delete(key);
    }
  };
  interceptor.cancelled = 0;
  return interceptor;
}
