import pMap from "p-map";
import type { Shop } from "#shop";
import { PARALLEL } from "#table";
import { HOUR } from "#values";
import { ledgerEntries, ledgerOf } from "../books/ledger-records.ts";
import { readWhole } from "../books/load.ts";
import { positionKey, readPosition } from "../books/position-records.ts";
import { operationsOn } from "../books/under-way.ts";
import { loadPolicy } from "../network/store.ts";
import { findOrder } from "../orders/records.ts";
import { auditReservations, auditSupply, type Discrepancy, LedgerSums } from "../rules/audit.ts";
import { blankPosition } from "../rules/position.ts";

// A stream that is this far behind has raised its own alarm. Entries still missing are counted as lost.
const LONGEST_STREAM_LAG = HOUR;

export interface Audit {
  sku: string;
  ok: boolean;
  /** False when reservations could not be checked, because orders for the SKU were still on their way to the ledger. */
  complete: boolean;
  /** How many reservation entries are not in the ledger yet. */
  pendingEntries: number;
  discrepancies: Discrepancy[];
}

export async function audit(shop: Shop, sku: string): Promise<Audit> {
  const first = await auditOnce(shop, sku);
  // Reads can straddle a transaction. A real discrepancy is still there on a second look.
  return first.ok ? first : auditOnce(shop, sku);
}

async function auditOnce(shop: Shop, sku: string): Promise<Audit> {
  const policy = await loadPolicy(shop);
  const { stored, levels } = await readWhole(shop, sku);
  const position = stored?.position ?? blankPosition(sku, policy, shop.now());
  const ledger = new LedgerSums(levels);
  for await (const item of shop.table.walk(ledgerOf(sku))) {
    const entry = ledgerEntries.read(item);
    if (entry) ledger.add(entry);
  }
  const orders = await pMap(ledger.openByOrder.keys(), (id) => findOrder(shop, id), PARALLEL);

  const isMidOperation = (await operationsOn(shop, [sku])).length > 0;
  const versionNow = readPosition(await shop.table.get(positionKey(sku)))?.position.version ?? 0;
  const pendingEntries = Math.max(0, position.entries - ledger.reservationCount);
  const isLagging = pendingEntries > 0 && shop.now() - position.changedAt < LONGEST_STREAM_LAG;
  const complete = !isMidOperation && versionNow === position.version && !isLagging;

  const discrepancies = auditSupply(position, levels, ledger, policy);
  if (complete)
    discrepancies.push(
      ...auditReservations(
        position,
        levels,
        ledger,
        orders.filter((order) => order !== undefined),
      ),
    );
  return { sku: position.sku, ok: discrepancies.length === 0, complete, pendingEntries, discrepancies };
}
