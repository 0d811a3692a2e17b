import { randomUUID } from "node:crypto";
import { defineMemory, type Shop } from "#platform/shop";
import { chunks, defineRecord, type Item, joinKey, type Range, sortable } from "#platform/table";
import { type Instant, toIso } from "#platform/values";
import { type Subject, subjectOf, type Written } from "./rules/subjects.ts";

// With their values, these fit one item.
const SUBJECTS_PER_ENTRY = 100;

/** What one transaction changed. */
export interface LogEntry {
  id: string;
  at: Instant;
  actor: string;
  changes: Subject[];
}

export const NEWEST_CHANGES: Range = { partition: "CHANGES", descending: true };

export const logEntries = defineRecord<Pick<LogEntry, "id" | "at">, LogEntry>({
  type: "change",
  key: ({ id, at }) => ({ pk: NEWEST_CHANGES.partition, sk: joinKey(toIso(at), id) }),
});

/** Keeps one function's entries of the same millisecond in order. */
const made = defineMemory(() => ({ count: 0 }));

/** The items that log `writes`, to be stored along with them. */
export function logEntriesFor(shop: Shop, writes: readonly Written[]): Item[] {
  const subjects = writes.flatMap((written) => subjectOf(written) ?? []);
  return chunks(subjects, SUBJECTS_PER_ENTRY).map((changes) => {
    const id = `${sortable(made(shop).count++)}-${randomUUID().slice(0, 8)}`;
    return logEntries.item({ id, at: shop.now(), actor: shop.caller.id, changes });
  });
}
