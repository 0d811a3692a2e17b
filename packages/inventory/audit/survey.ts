import { pMapIterable } from "p-map";
import type { Shop } from "#shop";
import { fromRaw, PARALLEL, type RawItem } from "#table";
import { fold } from "#values";
import { ledgerEntries } from "../books/ledger-records.ts";
import { levels } from "../books/level-records.ts";
import { POSITION } from "../books/position-records.ts";
import { knownSkus } from "../catalog/look-up.ts";
import { orderRevisions } from "../orders/records.ts";
import type { Order } from "../rules/orders/order.ts";
import { auditRevision, type OrderOptions } from "./audit-orders.ts";
import { type Note, orError } from "./findings.ts";

const OF_A_SKU = [POSITION, levels.type, ledgerEntries.type];

/**
 * One pass over the table, since the lists of orders and SKUs are themselves on trial. It audits the orders, and adds
 * to `unlisted`, by their folded form, the SKUs that their list lacks.
 */
export async function* survey(shop: Shop, options: OrderOptions, unlisted: Map<string, string>): AsyncGenerator<Note> {
  for await (const page of shop.table.raw.pages()) {
    const ofTypes = (types: string[]): RawItem[] => page.filter(({ type }) => types.includes(type?.S ?? ""));
    const auditOne = (raw: RawItem): Promise<Note[]> =>
      orError({ orderId: raw.pk?.S?.replace(/^\w+#/, "") }, () =>
        auditRevision(shop, fromRaw(raw).data as Order, options),
      );
    for await (const notes of pMapIterable(ofTypes([orderRevisions.type]), auditOne, PARALLEL)) yield* notes;

    const onePerPartition = new Map(ofTypes(OF_A_SKU).map((raw) => [raw.pk?.S, raw]));
    const skus = [...onePerPartition.values()].flatMap(skuIn);
    const known = await knownSkus(shop, skus);
    for (const sku of skus.filter((_, at) => known[at] === undefined)) unlisted.set(fold(sku), sku);
  }
}

function skuIn(raw: RawItem): string[] {
  try {
    const { sku } = fromRaw(raw).data as { sku?: unknown };
    return typeof sku === "string" ? [sku] : [];
  } catch {
    // The audit of its SKU meets the same record, and reports it.
    return [];
  }
}
