import { commit, type Outcome } from "#commands";
import type { Shop } from "#shop";
import { joinKey } from "#table";
import { fieldError, fold, type Metadata, type Quantity } from "#values";
import { Journal, movementStepper, stampOf } from "../books/journal.ts";
import { loadBooks } from "../books/load.ts";
import { letEarlierWorkFinish } from "../books/under-way.ts";
import { levelIn } from "../rules/book.ts";
import { countChanges } from "../rules/on-hand.ts";

export interface Count {
  id?: string;
  counts: { sku: string; location: string; quantity: Quantity; inStock?: boolean }[];
  note?: string;
  metadata?: Metadata;
}

export interface CountSummary {
  id?: string;
  created: number;
  updated: number;
  unchanged: number;
}

export function count(shop: Shop, command: Count): Promise<Outcome<CountSummary>> {
  const { id, counts, note, metadata } = command;
  return commit(shop, { kind: "count", id, content: command, stepper: movementStepper }, async (shop) => {
    const wanted = counts.map(({ sku, location }) => ({ sku, locations: [location] }));
    const journal = new Journal(await loadBooks(shop, wanted), stampOf(shop, { commandId: id, note, metadata }));
    await letEarlierWorkFinish(
      shop,
      counts.map(({ sku }) => sku),
    );
    const summary = { id, created: 0, updated: 0, unchanged: 0 };
    const rowOf = new Map<string, number>();

    for (const [at, row] of counts.entries()) {
      const location = journal.policy.network.get("location", row.location)?.code;
      const levelName = joinKey(fold(row.sku), fold(row.location));
      const twin = rowOf.get(levelName);
      rowOf.set(levelName, twin ?? at);
      if (location === undefined) {
        journal.refuse("invalid", fieldError(["counts", at, "location"], `There is no location "${row.location}"`));
      } else if (twin !== undefined) {
        journal.refuse("invalid", fieldError(["counts", at], `Counts the same level as counts[${twin}]`));
      } else {
        const book = journal.book(row.sku);
        const movement = { ...row, kind: "count", sku: book.position.sku, location } as const;
        const level = levelIn(book, location);
        if (!level.held) summary.created++;
        else if (countChanges(level, movement)) summary.updated++;
        else summary.unchanged++;
        journal.post(movement, ["counts", at, "quantity"]);
      }
    }
    return { work: journal.work(), result: summary };
  });
}
