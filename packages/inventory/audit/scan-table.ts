import { pMapIterable } from "p-map";
import { knownSkus, ledgerEntries, levels, POSITION } from "#inventory/books";
import type { LedgerEntry } from "#inventory/books/rules";
import { orderRevisions } from "#inventory/orders";
import type { Order } from "#inventory/orders/rules";
import type { PageIndexCheck } from "#inventory/reports";
import type { Shop } from "#platform/shop";
import { fromRaw, PARALLEL, type RawItem, splitKey } from "#platform/table";
import { fold } from "#platform/values";
import { auditRevision, type OrderOptions } from "./audit-orders.ts";
import { auditQueues } from "./audit-queues.ts";
import { type Note, orError } from "./findings.ts";

const OF_A_SKU = [POSITION, levels.type, ledgerEntries.type];

/** What the audit of the SKUs would not find by itself, by folded SKU. In a sound shop there is nothing. */
export interface Leads {
  /** The SKUs that their list lacks. */
  unlisted: Map<string, string>;
  /** The orders that have lost a revision in which they gave up units. */
  suspects: Map<string, Set<string>>;
  pageIndex: PageIndexCheck;
}

/**
 * Audits the orders and collects `leads`. It scans the table, since the lists of orders and SKUs may themselves be
 * wrong.
 */
export async function* scanTable(shop: Shop, options: OrderOptions, leads: Leads): AsyncGenerator<Note> {
  for await (const page of shop.table.raw.pages()) {
    const ofTypes = (types: string[]): RawItem[] => page.filter(({ type }) => types.includes(type?.S ?? ""));
    const auditOne = (raw: RawItem): Promise<Note[]> =>
      orError({ orderId: splitKey(raw.pk?.S ?? "")[1] }, () =>
        auditRevision(shop, fromRaw(raw).data as Order, options),
      );
    for await (const notes of pMapIterable(ofTypes([orderRevisions.type]), auditOne, PARALLEL)) yield* notes;
    yield* auditQueues(shop, page, options.repair);
    leads.pageIndex.add(page);
    await noteUnlisted(shop, ofTypes(OF_A_SKU), leads);
    await noteSuspects(shop, ofTypes([ledgerEntries.type]), leads);
  }
}

async function noteUnlisted(shop: Shop, items: RawItem[], { unlisted }: Leads): Promise<void> {
  const onePerPartition = new Map(items.map((raw) => [raw.pk?.S, raw]));
  const skus = [...onePerPartition.values()].flatMap(recordIn<{ sku: string }>).map(({ sku }) => sku);
  const known = await knownSkus(shop, skus);
  for (const sku of skus.filter((_, at) => known[at] === undefined)) unlisted.set(fold(sku), sku);
}

async function noteSuspects(shop: Shop, items: RawItem[], { suspects }: Leads): Promise<void> {
  const releases = items
    .flatMap(recordIn<LedgerEntry>)
    .filter((entry) => entry.kind === "reservation")
    .filter(({ quantity, revision }) => quantity > 0 && revision > 0);
  const stored = await shop.table.getMany(
    releases.map(({ orderId, revision }) => orderRevisions.key({ id: orderId, revision })),
  );
  for (const { sku, orderId } of releases.filter((_, at) => !stored[at])) {
    suspects.set(fold(sku), (suspects.get(fold(sku)) ?? new Set<string>()).add(orderId));
  }
}

function recordIn<OfASku extends { sku: string }>(raw: RawItem): OfASku[] {
  try {
    const record = fromRaw(raw).data as OfASku;
    return typeof record.sku === "string" ? [record] : [];
  } catch {
    // The audit of its SKU meets the same record, and reports it.
    return [];
  }
}
