import type { Shop } from "#shop";
import { expiring, type Item, MAX_TRANSACTION_ITEMS, sortable } from "#table";
import { DAY } from "#values";

const TURNS = "LOT_TURNS";
const MOST_WRITES_PER_CHANGE = 5;

/**
 * A command that is too large for one transaction begins with no guard on the lots that it read, so two could both pass
 * the same version check. Each therefore takes the next number, and the one that finds it taken decides again. Call
 * this before reading the books.
 */
export async function turnFor(shop: Shop, changes: number): Promise<Item[]> {
  if (changes * MOST_WRITES_PER_CHANGE < MAX_TRANSACTION_ITEMS) return [];
  const turn = ((await shop.table.lastNumber(TURNS)) ?? 0) + 1;
  return [{ pk: TURNS, sk: sortable(turn), type: "lotTurn", data: turn, ...expiring(shop.now() + DAY) }];
}
