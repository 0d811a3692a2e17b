// A task is one delivery to receive, one fulfillment to pick or one stocktake to count, with what has been scanned for it.
import { joined, quantity, total } from "../../../parts/format.ts";

export interface Line {
  sku: string;
  quantity: number;
}

export interface Subject {
  kind: "receive" | "pick" | "count";
  /** Of the inbound, the order or the stocktake. */
  id: string;
  fulfillmentId?: string;
}

export interface Wanted {
  sku: string;
  /** A count is blind, and has none. */
  quantity?: number;
  places?: { quantity: number; storageLocation?: string; batch?: string; expiresAt?: string; notOnHand?: true }[];
}

/** The scanned units of a SKU, or of one of its batches. */
export interface Entry extends Line {
  /** When they were last scanned. */
  at: string;
  damaged?: number;
  inspection?: number;
  batch?: string;
  expiresAt?: string;
}

export interface Task extends Subject {
  location: string;
  title: string;
  about: string;
  /** Those of its own papers. */
  barcodes: string[];
  /** Absent if it takes any SKU. */
  wanted?: Wanted[];
  /** Those that it picks from, or the only ones that it counts. */
  shelves?: string[];
  shelf?: string;
  /** The count replaces what was counted on the shelf before, and does not add to it. */
  isRecount?: boolean;
  entries: Entry[];
  selectedSku?: string;
}

/** What the person with the scanner is told. */
export interface Verdict {
  tone: "good" | "note" | "bad";
  title: string;
  detail?: string;
}

export function bad(title: string, detail?: string): Verdict {
  return { tone: "bad", title, detail };
}

export function folded(name: string): string {
  return name.toUpperCase().normalize();
}

export function sameName(a: string | undefined, b: string | undefined): boolean {
  return a !== undefined && b !== undefined && folded(a) === folded(b);
}

export function keyOf({ kind, id, fulfillmentId }: Subject): string {
  return JSON.stringify([kind, id, fulfillmentId]);
}

export function entriesOf({ entries }: Pick<Task, "entries">, sku: string): Entry[] {
  return entries.filter((entry) => sameName(entry.sku, sku));
}

export function scannedOf(task: Pick<Task, "entries">, sku: string): number {
  return total(entriesOf(task, sku).map((entry) => entry.quantity));
}

export function wantedOf({ wanted }: Task, sku: string): Wanted | undefined {
  return wanted?.find((line) => sameName(line.sku, sku));
}

/** By SKU, what is wanted less what was scanned. Below zero there is too much. */
export function differencesIn({ wanted = [], entries }: { wanted?: Wanted[]; entries: Line[] }): Line[] {
  const signed = [...wanted, ...entries.map((entry) => ({ ...entry, quantity: -entry.quantity }))];
  return [...Map.groupBy(signed, ({ sku }) => folded(sku)).values()]
    .map((own) => ({ sku: own[0]?.sku ?? "", quantity: total(own.map((line) => line.quantity ?? 0)) }))
    .filter((line) => line.quantity !== 0);
}

export function listed(lines: readonly Line[], most = 3): string {
  const shown = lines.slice(0, most).map((line) => `${quantity(Math.abs(line.quantity))} × ${line.sku}`);
  return joined([...shown, lines.length > most && `and ${lines.length - most} more`], ", ");
}

/** Changes the SKU's latest entry, which is the one that scans add to. */
export function withEntry(task: Task, sku: string, at: string, change: (entry: Entry) => Entry | undefined): Task {
  const before = entriesOf(task, sku).at(-1);
  const after = change({ sku, quantity: 0, ...before, at });
  const entries = [...task.entries.filter((entry) => entry !== before), ...(after ? [after] : [])];
  return { ...task, entries, selectedSku: sku };
}

const STRAY = { receive: "Not in this delivery", pick: "Wrong item", count: "Not in this stocktake" };

/** All of a case's goods are taken, or none. */
export function withGoods(task: Task, goods: readonly Line[], at: string): { task?: Task; verdict: Verdict } {
  const stray = task.wanted && goods.find(({ sku }) => !wantedOf(task, sku));
  if (stray) return { verdict: bad(STRAY[task.kind], `${stray.sku} was not taken. Put it aside.`) };
  if (task.kind === "count" && task.shelves && !task.shelf) {
    return { verdict: bad("Scan the shelf first", `${listed(goods)} was not counted.`) };
  }
  let next = task;
  let verdict: Verdict = { tone: "good", title: `+ ${listed(goods)}` };
  for (const line of goods) {
    const { sku = line.sku, quantity: wanted = Infinity } = wantedOf(task, line.sku) ?? {};
    const left = total([wanted, -scannedOf(next, sku)]);
    const isPick = task.kind === "pick";
    // One scan takes the last half metre of a length.
    const units = isPick && line.quantity === 1 && left > 0 ? Math.min(1, left) : line.quantity;
    if (units > left && isPick) {
      const need = left > 0 ? `needs only ${quantity(left)} more` : "needs no more";
      return { verdict: bad("Too many", `The order ${need} of ${sku}. Put ${quantity(units)} back.`) };
    }
    if (units > left) {
      verdict = { ...verdict, tone: "note", detail: `That is ${quantity(total([units, -left]))} more than expected.` };
    }
    next = withEntry(next, sku, at, (entry) => ({ ...entry, quantity: total([entry.quantity, units]) }));
  }
  if (task.kind !== "count" && differencesIn(next).length === 0) {
    verdict.detail = `That is all. Scan the ${task.kind === "pick" ? "slip again to pack" : "delivery note again to book"} it.`;
  }
  return { task: next, verdict };
}

/** Why it cannot be booked as it is. */
export function obstacleTo(task: Task, { isShort = false } = {}): Verdict | undefined {
  const overdrawn = task.entries.find(
    ({ quantity, damaged = 0, inspection = 0 }) => total([damaged, inspection]) > quantity,
  );
  if (overdrawn) return bad(`Check ${overdrawn.sku}`, "More of it are set aside than were scanned.");
  if (task.kind !== "pick") return task.entries[0] ? undefined : { tone: "note", title: "Nothing is scanned yet" };
  const { short, over } = Object.groupBy(differencesIn(task), (line) => (line.quantity > 0 ? "short" : "over"));
  if (over) return bad("Too many", `Put back ${listed(over)}.`);
  return short && !isShort
    ? { tone: "note", title: "Not all is picked", detail: `Still ${listed(short)}.` }
    : undefined;
}
