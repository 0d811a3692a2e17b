import { pMapIterable } from "p-map";
import type { Shop } from "#shop";
import { fromRaw, PARALLEL, type RawItem } from "#table";
import { fold } from "#values";
import { ledgerEntries } from "../books/ledger-records.ts";
import { levels } from "../books/level-records.ts";
import { POSITION } from "../books/position-records.ts";
import { knownSkus } from "../catalog/look-up.ts";
import { orderRevisions } from "../orders/records.ts";
import type { LedgerEntry } from "../rules/ledger.ts";
import type { Order } from "../rules/orders/order.ts";
import { auditRevision, type OrderOptions } from "./audit-orders.ts";
import { type Note, orError } from "./findings.ts";

const OF_A_SKU = [POSITION, levels.type, ledgerEntries.type];

/** What the audit of the SKUs would not find by itself, by folded SKU. In a sound shop there is nothing. */
export interface Leads {
  /** The SKUs that their list lacks. */
  unlisted: Map<string, string>;
  /** The orders that have lost a revision in which they gave up units. */
  suspects: Map<string, Set<string>>;
}

/** One pass over the table, since the lists of orders and SKUs are themselves on trial. It audits the orders. */
export async function* survey(shop: Shop, options: OrderOptions, leads: Leads): AsyncGenerator<Note> {
  for await (const page of shop.table.raw.pages()) {
    const ofTypes = (types: string[]): RawItem[] => page.filter(({ type }) => types.includes(type?.S ?? ""));
    const auditOne = (raw: RawItem): Promise<Note[]> =>
      orError({ orderId: raw.pk?.S?.replace(/^\w+#/, "") }, () =>
        auditRevision(shop, fromRaw(raw).data as Order, options),
      );
    for await (const notes of pMapIterable(ofTypes([orderRevisions.type]), auditOne, PARALLEL)) yield* notes;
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
