// A few records are read by every request and seldom written, and one key takes 3,000 reads a second. So a warm function
// keeps them in memory, and reads the epoch instead: a random stamp, in several copies, that each write to one of them
// replaces in its own transaction. While the stamp is the same, so is every such record.
import { randomBytes } from "node:crypto";
import { type Instant, MINUTE } from "#platform/values";
import { type Item, joinKey, type Key, keyText } from "./layout.ts";
import { isNew, keyWritten, type Write } from "./writes.ts";

export const EPOCH = "epoch";

const COPIES = Array.from({ length: 16 }, (_, copy): Key => ({ pk: joinKey("EPOCH", copy), sk: "EPOCH" }));

// Longer than any function runs.
const SUSPENSION = 5 * MINUTE;

/** They are listed here, and not with their records, since a writer must know them whatever it has imported. */
function isCached({ pk, sk }: Key): boolean {
  if (pk === "NETWORK") return sk === "HEAD";
  return ["FORMAT", "QUEUES", "WEBHOOKS", "RENAME_FILTER"].includes(pk) || pk.startsWith("CREDENTIAL#");
}

function stamping(also?: { suspendedUntil: Instant }): Write[] {
  const stamp = randomBytes(9).toString("base64url");
  return COPIES.map((copy) => ({ update: copy, set: { type: EPOCH, stamp, ...also } }));
}

/** What has to be written along with `writes`. */
export function epochWritesFor(writes: readonly Write[]): Write[] {
  return writes.some(outdatesCaches) ? stamping() : [];
}

function outdatesCaches(write: Write): boolean {
  const key = keyWritten(write);
  // No function keeps that a credential is missing, so a new one leaves all that they keep true.
  const isNewCredential = write.when === isNew && key.pk.startsWith("CREDENTIAL#");
  return !("check" in write) && isCached(key) && !isNewCredential;
}

/** Goes before a transaction that has no room for the epoch. For a while, every request then reads the records. */
export function suspendingCaches(): Write[] {
  return stamping({ suspendedUntil: Date.now() + SUSPENSION });
}

/** Items by the text of their keys. */
type Items = Map<string, Item | undefined>;
type Read = (keys: Key[]) => Promise<Items>;

/** Only what was read after `stamp` had been seen. One batch can hold a new stamp beside an old record. */
interface Kept {
  stamp?: string;
  items: Items;
  partitions: Map<string, Item[]>;
}

function keptUnder(stamp?: string): Kept {
  return { stamp, items: new Map(), partitions: new Map() };
}

/** A missing item is not kept, so unknown tokens take no memory. But most shops lack the filter for good. */
function copyEntry(text: string, from: Items, to: Items): void {
  const item = from.get(text);
  if (item || text.startsWith("RENAME_FILTER")) to.set(text, item);
}

/** A warm function's memory of the cached records. What it gives is as fresh as a consistent read. */
export class EpochCache {
  #kept = keptUnder();

  /** One round trip, and a second if the epoch has moved on. */
  async get(keys: Key[], read: Read): Promise<Items> {
    const cached = keys.filter(isCached);
    if (cached.length === 0) return read(keys);
    const before = this.#kept;
    const { known = [], others = [] } = Object.groupBy(keys, (key) =>
      before.items.has(keyText(key)) ? "known" : "others",
    );
    const { items, kept } = await this.#withEpoch(before, others, read);
    const present = kept === before ? before.items : await read(known);
    for (const text of known.map(keyText)) copyEntry(text, present, items);
    if (kept.stamp) for (const key of kept === before ? cached : known) copyEntry(keyText(key), items, kept.items);
    return items;
  }

  /** All of a partition of cached records. */
  async all(partition: string, read: Read, query: () => Promise<Item[]>): Promise<Item[]> {
    if (!isCached({ pk: partition, sk: "" })) throw new Error(`The records of ${partition} are not cached.`);
    const { kept } = await this.#withEpoch(this.#kept, [], read);
    const items = kept.partitions.get(partition) ?? (await query());
    if (kept.stamp) kept.partitions.set(partition, items);
    return items;
  }

  async #withEpoch(before: Kept, keys: Key[], read: Read): Promise<{ items: Items; kept: Kept }> {
    const copy = COPIES[Math.floor(Math.random() * COPIES.length)] as Key;
    const items = await read([copy, ...keys]);
    const epoch = items.get(keyText(copy));
    const stamp = epoch && Number(epoch.suspendedUntil ?? 0) <= Date.now() ? String(epoch.stamp) : undefined;
    if (stamp === before.stamp) return { items, kept: before };
    if (stamp !== this.#kept.stamp) this.#kept = keptUnder(stamp);
    return { items, kept: this.#kept };
  }
}
