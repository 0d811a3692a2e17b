import { defineRecord, joinKey, type Range, sortable } from "#table";
import { fold, toIso } from "#values";
import type { LedgerEntry } from "../rules/ledger.ts";

export function ledgerOf(sku: string): Range {
  return { partition: joinKey("LEDGER", fold(sku)) };
}

/** The key follows from the entry alone, so an entry that is projected twice is stored once. */
export const ledgerEntries = defineRecord<LedgerEntry, LedgerEntry>({
  type: "entry",
  key(entry) {
    const source =
      entry.kind === "adjustment"
        ? [fold(entry.location), sortable(entry.revision)]
        : [entry.orderId, sortable(entry.revision), entry.ordinal];
    return { pk: ledgerOf(entry.sku).partition, sk: joinKey(toIso(entry.at), entry.kind, ...source) };
  },
});
