import { type Client, Problem, Unreachable } from "#apps/client";
import { total } from "../../../parts/format.ts";
import { messageOf } from "../../../parts/states.tsx";
import { titleOf } from "./steps.ts";
import { type Booking, changeFloor, type Floor, readFloor } from "./store.ts";
import { bad, differencesIn, listed, type Task, type Verdict } from "./task.ts";

const MOST_COUNT_LINES = 1000;

/** Each may run any number of times, since every command in it has an id that follows from the booking's. */
const SENDERS: Record<Task["kind"], (client: Client, task: Task, id: string) => Promise<unknown>> = {
  receive: (client, task, id) =>
    client.receiveInbound(task.id, {
      id,
      lines: task.entries.map(({ sku, quantity, damaged = 0, batch, expiresAt }) => ({
        sku,
        accepted: total([quantity, -damaged]),
        rejected: damaged,
        batch,
        expiresAt,
      })),
    }),

  async pick(client, task, id) {
    const { id: orderId, fulfillmentId = "", entries } = task;
    const missing = differencesIn(task);
    if (missing[0]) await client.rejectFulfillment(orderId, fulfillmentId, { id: `${id}-short`, lines: missing });
    if (!entries.some(({ quantity }) => quantity > 0)) return;
    // The order may have been amended, moved or partly cancelled while it was picked.
    const { status, location, lines } = await client.getFulfillment(orderId, fulfillmentId);
    if (status === "unpacked" && (location !== task.location || differencesIn({ wanted: lines, entries })[0])) {
      throw new Error(
        `The order has changed, and now has ${listed(lines)} at ${location}. Discard this, and pick it again.`,
      );
    }
    await client.updateFulfillment(orderId, fulfillmentId, { id, status: "packed" });
  },

  async count(client, { id: stocktakeId, entries, shelf, isRecount }, id) {
    const lines = entries.flatMap(({ sku, quantity, damaged, inspection, at }) => {
      const sellable = total([quantity, -(damaged ?? 0), -(inspection ?? 0)]);
      const figures = [
        ["sellable", sellable],
        ["damaged", damaged],
        ["inspection", inspection],
      ] as const;
      return figures.flatMap(([condition, quantity]) =>
        quantity === undefined
          ? []
          : { sku, quantity, condition, storageLocation: shelf, countedAt: at, add: !isRecount },
      );
    });
    for (let from = 0; from < lines.length; from += MOST_COUNT_LINES) {
      await client.countStocktakeLines(stocktakeId, {
        id: `${id}-${from}`,
        lines: lines.slice(from, from + MOST_COUNT_LINES),
      });
    }
  },
};

/** Whether the same request may do better later. An answer that is not Stockyard's may be a wireless network's own page. */
export function isPassing(error: unknown): boolean {
  if (!(error instanceof Problem)) return error instanceof Unreachable;
  return error.code === "unexpected" || error.status > 500 || [401, 429].includes(error.status);
}

function doneWith(task: Task): Verdict {
  const missing = task.kind === "pick" ? differencesIn(task) : [];
  const verb = task.kind !== "pick" ? "booked" : task.entries[0] ? "packed" : "rejected";
  return { tone: "good", title: `${titleOf(task)} is ${verb}`, detail: missing[0] && `Not found: ${listed(missing)}.` };
}

function afterAnswer(floor: Floor, { id, task }: Booking, refusal?: string): Floor {
  if (refusal === undefined) {
    // The verdict on a later scan matters more.
    const isAwaited = floor.verdict?.id === id && floor.verdict.tone === "note";
    const outbox = floor.outbox.filter((booking) => booking.id !== id);
    return { ...floor, outbox, verdict: isAwaited ? { ...doneWith(task), id: `${id}-done` } : floor.verdict };
  }
  const outbox = floor.outbox.map((booking) => (booking.id === id ? { ...booking, refusal } : booking));
  return { ...floor, outbox, verdict: { ...bad(`${titleOf(task)} was not booked`), id: `${id}-refused` } };
}

async function sendAll(client: Client): Promise<void> {
  for (;;) {
    const booking = readFloor().outbox.find(({ refusal }) => refusal === undefined);
    if (!booking) return;
    let refusal: string | undefined;
    try {
      await SENDERS[booking.task.kind](client, booking.task, booking.id);
    } catch (error) {
      if (isPassing(error)) return;
      refusal = messageOf(error);
    }
    changeFloor((floor) => afterAnswer(floor, booking, refusal));
  }
}

let sending: Promise<void> | undefined;

/** Sends the bookings in their order, until none is left or the network fails. */
export function sendOutbox(client: Client): Promise<void> {
  sending ??= sendAll(client).finally(() => {
    sending = undefined;
  });
  return sending;
}
