import type { Shop } from "#shop";
import { bookOf, loadBooks, wholly } from "../books/load.ts";
import { type LeftLevel, leftLevels } from "../rules/left.ts";
import type { StockId } from "../rules/network.ts";
import { requested } from "../rules/references.ts";
import { salability } from "../rules/salable.ts";

export interface Left {
  sku: string;
  manageStock: boolean;
  levels: LeftLevel[];
}

/** What is left of each SKU after orders, in the order asked. */
export async function readLeft(shop: Shop, stock: StockId, skus: readonly string[]): Promise<Left[]> {
  const books = await loadBooks(shop, wholly(skus));
  const { policy } = books;
  requested(policy.network, "stock", stock);
  return skus.map((asked) => {
    const book = bookOf(books, asked);
    const { sku, settings } = salability(book.position, stock, policy.network);
    return { sku, manageStock: settings.manageStock, levels: leftLevels(book, stock, policy) };
  });
}
