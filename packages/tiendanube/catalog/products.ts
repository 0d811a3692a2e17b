import type * as z from "zod";
import { commit } from "#commands";
import type { Shop } from "#shop";
import { digest, found } from "#values";
import { loadStore } from "../locations/store.ts";
import { append } from "../numbering.ts";
import type { productBody } from "../rules/catalog-bodies.ts";
import { type Product, ProductDraft, type StockWish } from "../rules/product.ts";
import { findProducts, productSeries, products } from "./records.ts";
import { carryStock, checkLocations, writeStock } from "./stock.ts";

// In both of these the record comes first and the stock second. A crash between them leaves a product whose stock is
// as it was, never goods on sale that no product shows.

export async function createProduct(
  shop: Shop,
  { variants, ...details }: z.infer<typeof productBody>,
): Promise<Product> {
  const store = await loadStore(shop);
  const now = shop.now();
  const draftOf = (id: number): ProductDraft => {
    const blank = { ...details, id, revision: 0, variants: [], variantCount: 0, createdAt: now, updatedAt: now };
    const draft = new ProductDraft(blank, now);
    for (const [at, body] of (variants?.length ? variants : [{}]).entries()) draft.add(body, ["variants", at]);
    checkLocations(store, draft.wishes);
    return draft;
  };
  const product = await append(shop, productSeries, (id) => draftOf(id).product);
  await writeStock(shop, draftOf(product.id).wishes);
  return product;
}

/** Stores what `edit` makes of the products in one transaction, once all that it asks of the books is known to be valid. */
export async function changeProducts<Result>(
  shop: Shop,
  ids: readonly number[],
  edit: (drafts: ReadonlyMap<number, ProductDraft>) => Result,
): Promise<Result> {
  const { result } = await commit(shop, { kind: "tiendanube", content: ids }, async (shop) => {
    const stored = await findProducts(shop, ids);
    const now = shop.now();
    const drafts = new Map([...stored].map(([id, product]) => [id, new ProductDraft(product, now)]));
    const edited = edit(drafts);
    const wishes: StockWish[] = [...drafts.values()].flatMap((draft) => draft.wishes);
    checkLocations(await loadStore(shop), wishes);
    const writes = [...drafts.values()]
      .filter(({ product }) => digest(product) !== digest(stored.get(product.id)))
      .map(({ product }) =>
        products.save(
          Object.assign(product, { revision: product.revision + 1, updatedAt: now }),
          stored.get(product.id),
        ),
      );
    const named = [...drafts.values()].flatMap((draft) => draft.named);
    return { result: { edited, wishes, named }, writes };
  });
  await carryStock(shop, result.named);
  await writeStock(shop, result.wishes);
  return result.edited;
}

export function changeProduct<Result>(shop: Shop, id: number, edit: (draft: ProductDraft) => Result): Promise<Result> {
  return changeProducts(shop, [id], (drafts) => edit(found(drafts.get(id), "such product")));
}
