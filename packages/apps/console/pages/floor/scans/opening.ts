import type { Client } from "#apps/client";
import { joined, time, words } from "../../../parts/format.ts";
import { learnBarcodes } from "./goods.ts";
import { sendOutbox } from "./outbox.ts";
import type { Meaning } from "./steps.ts";
import { readFloor } from "./store.ts";
import { bad, keyOf, type Subject, sameName, type Task, type Verdict } from "./task.ts";

type Opened = Extract<Meaning, { is: "task" | "nothing to do" }>;

type Opening = (client: Client, subject: Subject, location: string) => Promise<Task | Verdict>;

const OPENINGS: Record<Subject["kind"], Opening> = {
  async receive(client, subject) {
    const { id, status, to, from, dispatchedAt, supplier, reference, expectedAt, lines } = await client.getInbound(
      subject.id,
    );
    if (status === "closed") return bad(`${id} is closed`, "It takes no more goods.");
    if (from && !dispatchedAt) return bad(`${id} has not been dispatched`, `${from} has to do that first.`);
    return {
      ...subject,
      location: to,
      title: `Delivery ${id}`,
      about: joined([from ?? supplier, reference, `due ${time(expectedAt)}`]),
      barcodes: reference ? [id, reference] : [id],
      wanted: lines.map(({ sku, open }) => ({ sku, quantity: open })),
      entries: [],
    };
  },

  async pick(client, subject, location) {
    const { id: orderId, fulfillmentId = "" } = subject;
    const { rows, fulfillments } = await client.makePickList(location, { fulfillments: [{ orderId, fulfillmentId }] });
    const [slip] = fulfillments;
    if (slip?.status !== "unpacked") return bad(`Order ${orderId} is picked already`, `${words(slip?.status ?? "")}.`);
    if (slip.held) return bad(`Order ${orderId} is not confirmed`, "It is only held for its buyer.");
    const { shipping = {}, recipient } = slip;
    return {
      ...subject,
      location,
      title: `Order ${orderId}`,
      about: joined([recipient?.name, shipping.type === "pickup" && "Pickup", shipping.carrier, shipping.option]),
      barcodes: [slip.barcode, orderId],
      wanted: [...Map.groupBy(rows, ({ sku }) => sku)].map(([sku, places]) => ({
        sku,
        quantity: slip.lines.find((line) => sameName(line.sku, sku))?.quantity,
        places,
      })),
      shelves: rows.flatMap(({ storageLocation }) => storageLocation ?? []),
      entries: [],
    };
  },

  async count(client, subject) {
    const { id, status, location, skus, storageLocations, note } = await client.getStocktake(subject.id);
    if (status !== "open") return bad(`Stocktake ${id} is ${status}`, "It takes no more counts.");
    return {
      ...subject,
      location,
      title: `Stocktake ${id}`,
      about: note ?? "",
      barcodes: [id],
      wanted: skus?.map((sku) => ({ sku })),
      shelves: storageLocations,
      entries: [],
    };
  },
};

function isUnbooked(subject: Subject): boolean {
  return subject.kind !== "count" && readFloor().outbox.some(({ task }) => keyOf(task) === keyOf(subject));
}

/** Reads what there is to do. With a `location`, work at any other is refused. */
export async function loadTask(client: Client, subject: Subject, location?: string): Promise<Opened> {
  const refused = (verdict: Verdict): Opened => ({ is: "nothing to do", verdict });
  // The service would still ask for the goods that have been scanned, and they would be scanned again.
  if (isUnbooked(subject)) await sendOutbox(client);
  if (isUnbooked(subject))
    return refused(bad(`${subject.id} has scans that are not booked yet`, "See to those first."));
  const task = await OPENINGS[subject.kind](client, subject, location ?? "");
  if ("tone" in task) return refused(task);
  if (location && !sameName(task.location, location)) return refused(bad(`${task.title} is for ${task.location}`));
  await learnBarcodes(client, task);
  return { is: "task", task };
}
