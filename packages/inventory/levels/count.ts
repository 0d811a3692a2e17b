import type { Outcome } from "#commands";
import type { Shop } from "#shop";
import { joinKey } from "#table";
import { fieldError, fold, type Instant, type Quantity } from "#values";
import { type BulkCommand, changeLevels, type LevelName, locationIn, wantedFor } from "../books/change-levels.ts";
import type { Journal } from "../books/journal.ts";
import { levelIn } from "../rules/book.ts";
import type { Level } from "../rules/level.ts";
import type { MovementOf } from "../rules/movement.ts";
import { countChanges } from "../rules/on-hand.ts";
import { isOutdated } from "../rules/sync/stocktake.ts";
import { broughtUpToDate, refuseIfAhead } from "../sync/dated-counts.ts";
import { bindToCounts, namedOrders } from "../sync/settle.ts";

export interface Count extends BulkCommand {
  counts: { sku: string; location: string; quantity: Quantity; inStock?: boolean }[];
  /** When the figures were true. */
  asOf?: Instant;
  /** For a count that has had to wait. It stands in for `asOf`, but is no reason to write an unchanged level. */
  receivedAt?: Instant;
  /** The orders whose units the figures already lack. */
  settles?: string[];
}

export interface CountSummary {
  id?: string;
  created: number;
  updated: number;
  unchanged: number;
  /** How many rows were older than their level's last count, and which levels have the newer one. */
  ignored: number;
  newer?: (LevelName & { asOf: Instant })[];
}

type Row = MovementOf<"count"> & { at: number };

export function count(shop: Shop, command: Count): Promise<Outcome<CountSummary>> {
  const { id, asOf = command.receivedAt, settles = [] } = command;
  return changeLevels(shop, { kind: "count", command, wanted: wantedFor(command.counts) }, async (journal, shop) => {
    if (asOf !== undefined) refuseIfAhead(asOf, shop.now());
    const levelOf = ({ sku, location }: Row): Level => levelIn(journal.book(sku), location);
    const rows = rowsOf(journal, command);
    const { outdated = [], fresh = [] } = Object.groupBy(rows, (row) =>
      isOutdated(levelOf(row), { asOf }) ? "outdated" : "fresh",
    );
    const named = await namedOrders(shop, journal, settles);
    const counts = asOf === undefined ? fresh : await broughtUpToDate(shop, journal, { counts: fresh, asOf, named });
    const created = counts.filter((row) => !levelOf(row).held).length;
    const changed = counts.filter((row) => countChanges(levelOf(row), row)).length;
    const newer = outdated
      .map(levelOf)
      .map(({ sku, location, counted }) => ({ sku, location, asOf: counted?.asOf ?? 0 }));

    // A newer count lacks the named orders too, so a row that is ignored still settles them.
    const settling = bindToCounts(journal, named, { counts: [...counts, ...outdated], asOf });
    for (const { at, ...movement } of counts) journal.post(movement, ["counts", at, "quantity"]);
    for (const movement of settling) journal.force(movement);
    return {
      id,
      created,
      updated: changed - created,
      unchanged: counts.length - changed,
      ignored: newer.length,
      ...(newer[0] && { newer }),
    };
  });
}

function rowsOf(journal: Journal, { counts, asOf, receivedAt }: Count): Row[] {
  const stocktake = asOf === undefined ? { asOf: receivedAt, implied: true as const } : { asOf };
  const rowOf = new Map<string, number>();
  return counts.flatMap(({ sku, quantity, inStock, ...row }, at) => {
    const location = locationIn(journal, row.location, ["counts", at, "location"]);
    if (location === undefined) return [];
    const levelName = joinKey(fold(sku), location);
    const twin = rowOf.get(levelName);
    if (twin !== undefined) {
      journal.refuse("invalid", fieldError(["counts", at], `Counts the same level as counts[${twin}]`));
      return [];
    }
    rowOf.set(levelName, at);
    return { kind: "count", sku: journal.book(sku).position.sku, location, quantity, inStock, stocktake, at };
  });
}
