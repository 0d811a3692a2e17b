import type { Shop } from "#shop";
import { stampOf } from "../books/journal.ts";
import { bookOf, loadBooks } from "../books/load.ts";
import { saveBook } from "../books/save.ts";
import { changeNetwork, loadNetwork } from "../network/store.ts";
import type { Network } from "../rules/network.ts";
import { referenced, requested } from "../rules/references.ts";
import type { SettingsPatch } from "../rules/settings.ts";
import { type Explained, explain, type Scope, widerEdits, withSkuSettings } from "../rules/settings-scope.ts";

export async function readSettings(shop: Shop, scope: Scope): Promise<Scope & Explained> {
  const { sku, location } = scope;
  const books = sku === undefined ? undefined : await loadBooks(shop, [{ sku, locations: location ? [location] : [] }]);
  const network = books?.policy.network ?? (await loadNetwork(shop));
  const place = placeIn(network, scope, requested);
  const book = books && sku !== undefined ? bookOf(books, sku) : undefined;
  return { sku: book?.position.sku, ...place, ...explain(network, place, book) };
}

export async function patchSettings(shop: Shop, scope: Scope, patch: SettingsPatch): Promise<Scope & Explained> {
  const { sku } = scope;
  if (sku === undefined) {
    await changeNetwork(shop, (network) => ({
      edits: widerEdits(network, placeIn(network, scope, referenced), patch),
      result: undefined,
    }));
  } else {
    await shop.table.retrying(() => patchSku(shop, { ...scope, sku }, patch));
  }
  return readSettings(shop, scope);
}

async function patchSku(shop: Shop, scope: Scope & { sku: string }, patch: SettingsPatch): Promise<void> {
  const { policy, opened } = await loadBooks(shop, [{ sku: scope.sku, locations: "all" }]);
  const place = placeIn(policy.network, scope, referenced);
  const stamp = stampOf(shop);
  const writes = [...opened.values()].flatMap((one) => {
    const after = withSkuSettings(one.book, { place, patch }, { policy, stamp });
    return after === one.book ? [] : saveBook(one, after, stamp.at);
  });
  await shop.table.write(writes);
}

function placeIn(network: Network, { stock, location }: Scope, lookUp: typeof requested): Scope {
  return {
    ...(stock !== undefined && { stock: lookUp(network, "stock", stock).id }),
    ...(location !== undefined && { location: lookUp(network, "location", location).code }),
  };
}
