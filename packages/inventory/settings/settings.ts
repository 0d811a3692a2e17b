import { bookOf, loadBooks, loadBooksToChange, openedBookOf, saveBook, stampOf } from "#inventory/books";
import { newLevelsOf, stockLayers } from "#inventory/books/rules";
import { changeNetwork, loadNetwork, recordHistory } from "#inventory/network";
import { type Network, referenced, requested, type SettingName, type SettingsPatch } from "#inventory/network/rules";
import { commit } from "#platform/commands";
import type { Shop } from "#platform/shop";
import { passGate, shutGate, type Write } from "#platform/table";
import { type EtagCheck, fold, invalid } from "#platform/values";
import { buyingChange, loadBuying } from "./buying.ts";
import { readProfileGate } from "./profile-gate.ts";
import { relisting, walkSkusWithRules } from "./profiled-skus.ts";
import { quantityRuleIn, refuseContradiction, type Subject } from "./rules/contradictions.ts";
import { requestedType, typeEdit, typeLayers } from "./rules/item-types.ts";
import { apart, type Explained, explain, type Scope, widerEdits, withSkuSettings } from "./rules/scope.ts";

export async function readSettings(shop: Shop, scope: Scope): Promise<Scope & Explained> {
  const { sku, location } = scope;
  if (sku !== undefined && scope.itemType !== undefined) throw invalid(["itemType"], "Cannot go with sku");
  const books = sku === undefined ? undefined : await loadBooks(shop, [{ sku, locations: location ? [location] : [] }]);
  const network = books?.policy.network ?? (await loadNetwork(shop));
  const itemType = scope.itemType && requestedType(network, scope.itemType).itemType;
  const place = { itemType, ...placeIn(network, scope, requested) };
  const book = books && sku !== undefined ? bookOf(books, sku) : undefined;
  const [buying] = book ? await loadBuying(shop, [book.position.sku]) : [];
  return { sku: book?.position.sku, ...place, ...explain(network, place, book, buying) };
}

export async function patchSettings(
  shop: Shop,
  scope: Scope,
  patch: SettingsPatch,
  checkEtag?: EtagCheck,
): Promise<Scope & Explained> {
  const { sku, itemType, stock, location } = scope;
  if (itemType !== undefined && (sku ?? stock ?? location) !== undefined) {
    throw invalid(["itemType"], "Cannot go with sku, stock or location. To give a SKU a type, set values.itemType");
  }
  if (sku === undefined) await patchWider(shop, scope, patch, checkEtag);
  else
    await shop.table.retrying(async () =>
      shop.table.write(await writesForSku(shop, sku, [{ place: scope, patch }], checkEtag)),
    );
  return readSettings(shop, scope);
}

function patchWider(shop: Shop, scope: Scope, patch: SettingsPatch, checkEtag?: EtagCheck): Promise<void> {
  const { itemType, stock } = scope;
  return changeNetwork(shop, async (network) => {
    const edits =
      itemType === undefined
        ? widerEdits(network, placeIn(network, scope, referenced), patch)
        : [typeEdit(network, itemType, patch)];
    const after = network.with(edits);
    const isNew = itemType !== undefined && !network.get("itemType", itemType);
    checkEtag?.(isNew ? undefined : explain(network, scope), explain(after, scope));
    if (quantityRuleIn(patch) === undefined) return { edits, result: undefined };
    const gate = await readProfileGate(shop);
    for await (const subject of reachedBy(shop, after, itemType)) refuseContradiction(after, { stock, patch }, subject);
    return { edits, writes: [shutGate(gate)], result: undefined };
  });
}

/** The layer that a change without a SKU is made in, and then all that inherits from it. */
async function* reachedBy(shop: Shop, network: Network, itemType?: string): AsyncGenerator<Subject> {
  if (itemType === undefined) {
    yield { layersAt: (stock) => stockLayers(network, { settings: {} }, stock) };
    for (const { itemType: code } of network.all("itemType")) {
      yield { name: `the item type ${code}`, layersAt: (stock) => typeLayers(network, code, stock) };
    }
  } else {
    yield { layersAt: (stock) => typeLayers(network, itemType, stock) };
  }
  for await (const position of walkSkusWithRules(shop, itemType)) {
    yield { name: `the SKU ${position.sku}`, layersAt: (stock) => stockLayers(network, position, stock) };
  }
}

async function writesForSku(
  shop: Shop,
  sku: string,
  changes: { place: Scope; patch: SettingsPatch }[],
  checkEtag?: EtagCheck,
): Promise<Write[]> {
  const hasRules = changes.some(({ patch }) => quantityRuleIn(patch) !== undefined);
  const gate = hasRules ? await readProfileGate(shop) : undefined;
  const books = await loadBooksToChange(shop, [{ sku, locations: "all" }]);
  const { policy } = books;
  const stamp = stampOf(shop);
  const opened = openedBookOf(books, sku);
  let after = opened.book;
  for (const { place: scope, patch } of changes) {
    const place = { sku, ...placeIn(policy.network, scope, referenced) };
    after = withSkuSettings(after, { place, patch }, { policy, stamp });
  }
  const everywhere = changes.filter(({ place }) => (place.stock ?? place.location) === undefined);
  const buying = await buyingChange(
    shop,
    after.position.sku,
    Object.assign({}, ...everywhere.map(({ patch }) => apart(patch).buying)),
  );
  for (const { place } of changes) {
    checkEtag?.(
      explain(policy.network, place, opened.book, buying.before),
      explain(policy.network, place, after, buying.after),
    );
  }
  // A new SKU gets a position even so, since that is what keeps its name from being given to another.
  if (after === opened.book && (opened.stored || buying.writes.length === 0)) return buying.writes;
  await recordHistory(shop, newLevelsOf(opened.book, after));
  const writes = [
    ...saveBook(opened, after, stamp.at),
    ...relisting(opened.book.position, after.position),
    ...buying.writes,
  ];
  return gate ? [...writes, passGate(gate)] : writes;
}

interface SkuCommand {
  id?: string;
  sku: string;
  place: Required<Pick<Scope, "stock" | "location">>;
  /** What the caller asked for, to tell a repeat from a reused id. */
  content: unknown;
}

/**
 * Changes a SKU's settings everywhere, by what `decide` makes of those in force at one place. The SKU's narrower
 * values at that place give way, so that the change shows there.
 */
export async function setSkuSettings(
  shop: Shop,
  { id, sku, place, content }: SkuCommand,
  decide: (present: Explained) => SettingsPatch,
): Promise<void> {
  const writesFor = async (shop: Shop): Promise<Write[]> => {
    const present = await readSettings(shop, { sku, ...place });
    const patch = decide(present);
    const names = Object.keys(patch) as SettingName[];
    if (names.length === 0) return [];
    const hiding = names.filter((name) => present.sources[name].startsWith("skuAt"));
    const reset = Object.fromEntries(hiding.map((name) => [name, null]));
    return writesForSku(shop, sku, [...(hiding.length > 0 ? [{ place, patch: reset }] : []), { place: {}, patch }]);
  };
  if (id === undefined) return shop.table.retrying(async () => shop.table.write(await writesFor(shop)));
  const command = { kind: "skuSettings", id, content: [fold(sku), content] };
  await commit(shop, command, async (shop) => ({ result: null, writes: await writesFor(shop) }));
}

function placeIn(network: Network, { stock, location }: Scope, lookUp: typeof requested): Scope {
  return {
    ...(stock !== undefined && { stock: lookUp(network, "stock", stock).id }),
    ...(location !== undefined && { location: lookUp(network, "location", location).code }),
  };
}
