// What a scan or a button does to the floor. These ask the service nothing.
import { counted, joined } from "../../../parts/format.ts";
import { type Floor, openTaskOf, type Scan, withTask } from "./store.ts";
import { bad, keyOf, type Line, listed, obstacleTo, sameName, type Task, type Verdict, withGoods } from "./task.ts";

/** What a barcode turned out to be. */
export type Meaning =
  | { is: "goods"; goods: Line[] }
  | { is: "shelf"; shelf: string }
  | { is: "task"; task: Task }
  | { is: "own paper" }
  | { is: "nothing to do"; verdict: Verdict };

export type Step = { floor: Floor; verdict: Verdict };

export function told({ floor, verdict }: Step, id: string): Floor {
  return { ...floor, verdict: { ...verdict, id } };
}

/** What was scanned for it before stays. */
export function opened(floor: Floor, task: Task): Step {
  const before = floor.tasks.find((one) => keyOf(one) === keyOf(task));
  const { entries = [], isRecount } = before ?? {};
  const next = { ...task, entries, isRecount, shelf: entries[0] ? before?.shelf : task.shelf };
  const detail = next.kind === "count" && next.shelves && !next.shelf ? "Scan a shelf." : "Scan the goods.";
  return {
    floor: withTask(floor, next),
    verdict: { tone: "good", title: titleOf(next), detail },
  };
}

export function titleOf({ title, shelf, kind }: Task): string {
  return joined([title, kind === "count" && shelf && `shelf ${shelf}`], ", ");
}

/** Moves the open task's scans to the outbox. A count stays open for the next shelf. */
export function booked(floor: Floor, id: string, options?: { isShort: boolean }): Step {
  const task = openTaskOf(floor);
  if (!task) return { floor, verdict: bad("Nothing is open") };
  const obstacle = obstacleTo(task, options);
  if (obstacle) return { floor, verdict: obstacle };
  const emptied = withTask(floor, { ...task, entries: [], shelf: undefined, isRecount: false, selectedSku: undefined });
  const sent = { ...task, wanted: task.kind === "pick" ? task.wanted : undefined };
  return {
    floor: {
      ...emptied,
      openKey: task.kind === "count" ? emptied.openKey : undefined,
      outbox: [...floor.outbox, { id, task: sent }],
    },
    verdict: { tone: "note", title: `Sending ${titleOf(task)}`, detail: "It is kept here until it is booked." },
  };
}

function atShelf(floor: Floor, task: Task, shelf: string, id: string): Step {
  if (task.kind === "receive") {
    return { floor, verdict: { tone: "note", title: `Shelf ${shelf}`, detail: "A receipt does not record shelves." } };
  }
  if (task.shelves && !task.shelves.some((one) => sameName(one, shelf))) {
    return { floor, verdict: bad("Wrong shelf", `${task.title} has nothing to do on ${shelf}.`) };
  }
  if (task.kind === "pick") {
    const there = (task.wanted ?? []).flatMap(({ sku, places = [] }) =>
      places.filter((place) => sameName(place.storageLocation, shelf)).map(({ quantity }) => ({ sku, quantity })),
    );
    return {
      floor: withTask(floor, { ...task, shelf, selectedSku: there[0]?.sku }),
      verdict: { tone: "good", title: `Shelf ${shelf}`, detail: `Take ${listed(there)}.` },
    };
  }
  // Leaving a shelf books it, and so does scanning it again.
  const left = task.entries[0] ? booked(floor, id) : undefined;
  if (left && (left.verdict.tone === "bad" || sameName(task.shelf, shelf))) return left;
  const now = left?.floor ?? floor;
  const detail = joined(
    [left && `Sending ${counted(task.entries.length, "SKU")} from before.`, "Scan its goods."],
    " ",
  );
  return {
    floor: withTask(now, { ...(openTaskOf(now) ?? task), shelf }),
    verdict: { tone: "good", title: `Shelf ${shelf}`, detail },
  };
}

function stepFor(floor: Floor, { id, at }: Scan, meaning: Meaning): Step {
  if (meaning.is === "nothing to do") return { floor, verdict: meaning.verdict };
  if (meaning.is === "task") return opened(floor, meaning.task);
  const task = openTaskOf(floor);
  if (!task)
    return { floor, verdict: bad("Nothing is open", "Scan a packing slip, a delivery note or a shelf first.") };
  if (meaning.is === "own paper") return booked(floor, id);
  if (meaning.is === "shelf") return atShelf(floor, task, meaning.shelf, id);
  const { task: next, verdict } = withGoods(task, meaning.goods, at);
  return { floor: next ? withTask(floor, next) : floor, verdict };
}

/** Takes the scan out of the inbox, and does what it means. */
export function afterScan(before: Floor, scan: Scan, meaning: Meaning): Floor {
  const { floor, verdict } = stepFor({ ...before, inbox: before.inbox.slice(1) }, scan, meaning);
  const misses =
    verdict.tone === "bad" ? [...floor.misses, { ...verdict, ...scan, code: scan.code.slice(0, 128) }] : floor.misses;
  return told({ floor: { ...floor, misses }, verdict }, scan.id);
}
