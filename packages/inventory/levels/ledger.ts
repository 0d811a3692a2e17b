import type { Shop } from "#shop";
import type { Page, Paging } from "#table";
import type { Instant } from "#values";
import { ledgerEntries, ledgerOf } from "../books/ledger-records.ts";
import type { LedgerEntry } from "../rules/ledger.ts";

export function listLedger(
  shop: Shop,
  query: Paging & {
    sku: string;
    kind?: LedgerEntry["kind"];
    from?: Instant;
    until?: Instant;
    order?: "oldest" | "newest";
  },
): Promise<Page<LedgerEntry>> {
  return shop.table.page({ ...ledgerOf(query.sku, query), descending: query.order === "newest" }, query, (item) => {
    const entry = ledgerEntries.read(item);
    return query.kind === undefined || entry?.kind === query.kind ? entry : undefined;
  });
}
