// The commands that book each kind of task. They may be sent any number of times, since their ids follow from the booking's.
import type { Client } from "#apps/client";
import { total } from "../../../parts/format.ts";
import { type Booking, changeFloor } from "./store.ts";
import { differencesIn, listed, sameName, type Task, type Wanted } from "./task.ts";

const MOST_COUNT_LINES = 1000;

async function receive(client: Client, { id, task }: Booking): Promise<void> {
  const lines = task.entries.map(({ sku, quantity, damaged = 0, batch, expiresAt }) => ({
    sku,
    accepted: total([quantity, -damaged]),
    rejected: damaged,
    batch,
    expiresAt,
  }));
  await client.receiveInbound(task.id, { id, lines });
}

/** While it was picked, the order may have been amended, moved, cancelled, or picked by someone else. */
async function pick(client: Client, { id, task, mayHavePacked }: Booking): Promise<void> {
  const { id: orderId, fulfillmentId = "", entries, wanted = [] } = task;
  let order = await client.getOrder(orderId);
  const here = () =>
    order.fulfillments.find((one) => one.id === fulfillmentId && sameName(one.location, task.location));
  const has = (lines: Wanted[]): boolean => differencesIn({ wanted: lines, entries: here()?.lines ?? [] }).length === 0;
  if (here() && here()?.status !== "unpacked") {
    if (mayHavePacked) return;
    throw new Error("Someone else has packed it. Put these goods back.");
  }
  if (!has(entries) && has(wanted)) {
    order = await client.rejectFulfillment(orderId, fulfillmentId, { id: `${id}-short`, lines: differencesIn(task) });
  }
  if (!has(entries)) {
    // A rejection also takes away the other parts of a kit that ships together.
    const rest = here()?.lines;
    throw new Error(
      `The order has changed, and now has ${rest ? `${listed(rest)} here. Discard this, and pick it again.` : "nothing here. Put these goods back."}`,
    );
  }
  if (!here()) return;
  changeFloor((floor) => ({
    ...floor,
    outbox: floor.outbox.map((one) => (one.id === id ? { ...one, mayHavePacked: true } : one)),
  }));
  await client.updateFulfillment(orderId, fulfillmentId, { id, status: "packed" });
}

async function count(client: Client, { id, task }: Booking): Promise<void> {
  const { entries, shelf: storageLocation, isRecount } = task;
  const lines = entries.flatMap(({ sku, quantity, damaged, inspection, at: countedAt }) => {
    const sellable = total([quantity, -(damaged ?? 0), -(inspection ?? 0)]);
    const figures = [
      ["sellable", sellable],
      ["damaged", damaged],
      ["inspection", inspection],
    ] as const;
    return figures.flatMap(([condition, quantity]) =>
      quantity === undefined ? [] : { sku, quantity, condition, storageLocation, countedAt, add: !isRecount },
    );
  });
  for (let from = 0; from < lines.length; from += MOST_COUNT_LINES) {
    await client.countStocktakeLines(task.id, {
      id: `${id}-${from}`,
      lines: lines.slice(from, from + MOST_COUNT_LINES),
    });
  }
}

export const COMMANDS: Record<Task["kind"], (client: Client, booking: Booking) => Promise<void>> = {
  receive,
  pick,
  count,
};
