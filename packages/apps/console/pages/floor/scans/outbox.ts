import { type Client, Problem, Unreachable } from "#apps/client";
import { joined } from "../../../parts/format.ts";
import { messageOf } from "../../../parts/states.tsx";
import { COMMANDS } from "./commands.ts";
import { titleOf } from "./steps.ts";
import { type Booking, changeFloor, type Floor, readFloor } from "./store.ts";
import { bad, differencesIn, listed, type Task, type Verdict } from "./task.ts";

const UNCERTAIN = "It may have been booked all the same. Trying again cannot book it twice.";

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
      await COMMANDS[booking.task.kind](client, booking);
    } catch (error) {
      if (isPassing(error)) return;
      refusal = joined([messageOf(error), error instanceof Problem && error.status === 500 && UNCERTAIN], " ");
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
