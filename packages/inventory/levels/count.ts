import type { Outcome } from "#commands";
import type { Shop } from "#shop";
import { joinKey } from "#table";
import { fieldError, fold, type Quantity } from "#values";
import { type BulkCommand, changeLevels, locationIn, wantedFor } from "../books/change-levels.ts";
import { levelIn } from "../rules/book.ts";
import { countChanges } from "../rules/on-hand.ts";

export interface Count extends BulkCommand {
  counts: { sku: string; location: string; quantity: Quantity; inStock?: boolean }[];
}

export interface CountSummary {
  id?: string;
  created: number;
  updated: number;
  unchanged: number;
}

export function count(shop: Shop, command: Count): Promise<Outcome<CountSummary>> {
  return changeLevels(shop, { kind: "count", command, wanted: wantedFor(command.counts) }, (journal) => {
    const summary = { id: command.id, created: 0, updated: 0, unchanged: 0 };
    const rowOf = new Map<string, number>();

    for (const [at, row] of command.counts.entries()) {
      const location = locationIn(journal, row.location, ["counts", at, "location"]);
      if (location === undefined) continue;
      const levelName = joinKey(fold(row.sku), location);
      const twin = rowOf.get(levelName);
      if (twin !== undefined) {
        journal.refuse("invalid", fieldError(["counts", at], `Counts the same level as counts[${twin}]`));
        continue;
      }
      rowOf.set(levelName, at);

      const book = journal.book(row.sku);
      const movement = { ...row, kind: "count", sku: book.position.sku, location } as const;
      const level = levelIn(book, location);
      if (!level.held) summary.created++;
      else if (countChanges(level, movement)) summary.updated++;
      else summary.unchanged++;
      journal.post(movement, ["counts", at, "quantity"]);
    }
    return summary;
  });
}
