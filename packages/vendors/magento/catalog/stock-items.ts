// The legacy stock item is a SKU's level at the default location, with the settings that are in force there.
import { type Books, bookOf, loadBooks } from "#inventory/books";
import { holdsNoStock, levelIn } from "#inventory/books/rules";
import { kitsAmong } from "#inventory/kits";
import { setSkuSettings } from "#inventory/settings";
import { explain } from "#inventory/settings/rules";
import { DEFAULT_LOCATION, DEFAULT_STOCK } from "#inventory/setup";
import { count, setInStock } from "#inventory/stockkeeping";
import { grants } from "#platform/http";
import type { Shop } from "#platform/shop";
import { type Instant, invalid, Problem } from "#platform/values";
import { type StockItemInput, settingsPatchOf, stockItemView } from "../rules/stock-item.ts";

const PLACE = { stock: DEFAULT_STOCK, location: DEFAULT_LOCATION };

export function loadStockItems(shop: Shop, skus: readonly string[]): Promise<Books> {
  return loadBooks(
    shop,
    skus.map((sku) => ({ sku, locations: [DEFAULT_LOCATION] })),
  );
}

export function stockItemIn(books: Books, sku: string): Record<string, unknown> {
  const book = bookOf(books, sku);
  const level = levelIn(book, DEFAULT_LOCATION);
  // A kit has no level to carry the flag, and without it a storefront would never offer the kit.
  return stockItemView(
    book.position.kit ? { ...level, held: true, inStock: true } : level,
    explain(books.policy.network, PLACE, book),
  );
}

interface Saving {
  id?: string;
  sku: string;
  item: StockItemInput;
  receivedAt?: Instant;
}

/** The settings go first, since they are what can be refused. If the count is then cut off, a repeat makes it. */
export async function saveStockItem(shop: Shop, { id, sku, item, receivedAt }: Saving): Promise<void> {
  const { qty: quantity, is_in_stock: inStock } = item;
  const isKit = (await kitsAmong(shop, [sku])).size > 0;
  // Clients send back the whole stock item that they read, so a kit's own figures are passed over.
  if (isKit && (quantity || inStock === false)) throw invalid([quantity ? "qty" : "is_in_stock"], holdsNoStock(sku));
  await setSkuSettings(shop, { id, sku, place: PLACE, content: item }, (present) => {
    const patch = settingsPatchOf(item, present);
    const names = Object.keys(patch).join(", ");
    if (names === "" || grants(shop.caller.scopes, "setup:write")) return patch;
    throw new Problem("forbidden", `Changing ${names} needs the scope setup:write.`);
  });
  if (isKit) return;
  const level = { sku, location: DEFAULT_LOCATION };
  if (quantity !== undefined)
    await count(shop, { id, counts: [{ ...level, quantity, inStock }], receivedAt }, { isFeed: true });
  else if (inStock !== undefined) await setInStock(shop, { id, ...level, inStock });
}
