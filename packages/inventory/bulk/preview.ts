import type { Shop } from "#shop";
import { type Instant, Problem, type Quantity } from "#values";
import { wantedFor } from "../books/change-levels.ts";
import { Journal, stampOf } from "../books/journal.ts";
import { loadBooks } from "../books/load.ts";
import { levelIn } from "../rules/book.ts";
import type { Level } from "../rules/level.ts";
import { type Effect, effectOn, type LevelFigure, postAddition } from "./additions.ts";
import { postRemoval } from "./listing.ts";

export interface LevelState {
  onHand: Quantity;
  inStock: boolean;
}

/** A level that does not exist has no state. */
export type Preview = { effect: Effect | "ignored"; before?: LevelState; after?: LevelState } | { refusal: string };

interface Plan {
  action: "set" | "add" | "delete";
  asOf?: Instant;
  levels: LevelFigure[];
}

/** What `count`, `addToLevels` or `removeLevels` would make of each row if it came by itself. Nothing is written. */
export async function previewLevels(shop: Shop, { action, levels }: Plan): Promise<Preview[]> {
  const books = await loadBooks(shop, wantedFor(levels));
  return levels.map((row, at): Preview => {
    const { sku, location, quantity, inStock } = row;
    const journal = new Journal(books, stampOf(shop));
    const before = levelIn(journal.book(sku), location);
    if (action === "set") journal.post({ kind: "count", sku, location, quantity, inStock });
    else if (action === "add") postAddition(journal, row, at);
    else postRemoval(journal, row, at);
    const after = levelIn(journal.book(sku), location);
    return refusalIn(journal) ?? { effect: effectOn(before, after), before: stateOf(before), after: stateOf(after) };
  });
}

function stateOf({ held, onHand, inStock }: Level): LevelState | undefined {
  return held ? { onHand, inStock } : undefined;
}

function refusalIn(journal: Journal): { refusal: string } | undefined {
  try {
    journal.work();
    return undefined;
  } catch (error) {
    if (error instanceof Problem) return { refusal: error.errors[0]?.message ?? error.message };
    throw error;
  }
}
