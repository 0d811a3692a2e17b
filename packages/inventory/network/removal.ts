import type { Command } from "#commands";
import type { Shop } from "#shop";
import { Problem } from "#values";
import { deleteGroupsOf } from "../allocations/cascade.ts";
import { levelsAt } from "../books/level-records.ts";
import { walkPositions } from "../books/load.ts";
import { gatherLevels } from "../catalog/look-up.ts";
import type { Edit, Location, Network, StockId } from "../rules/network.ts";
import { requested } from "../rules/references.ts";
import { DEFAULT_LOCATION, DEFAULT_STOCK } from "./set-up.ts";
import { changeNetwork, type NetworkChange } from "./store.ts";
import { VENDORS } from "./vendor-stocks.ts";

function inUse(detail: string): Problem {
  return new Problem("in_use", detail);
}

export function deleteLocation(shop: Shop, name: string): Promise<void> {
  return changeNetwork(shop, async (network) => {
    const { code } = requested(network, "location", name);
    const [stock] = network.stocksServedBy(code);
    if (code === DEFAULT_LOCATION) throw inUse("The default location cannot be deleted.");
    if (stock !== undefined) throw inUse(`Stock ${stock} still lists ${code}.`);
    if (await shop.table.count(levelsAt(code), 1)) throw inUse(`${code} has a history. Disable it instead.`);
    return { edits: erasureOf(code), result: undefined };
  });
}

function erasureOf(code: string): Edit[] {
  return (["location", "locationSettings", "pickupPoint"] as const).map((kind) => ({ kind, name: code }));
}

/**
 * What becomes of an empty location as one stock lets go of it. It stays as it is for other stocks that list it.
 * Otherwise it is erased, or disabled if it has a history.
 */
export async function retirementOf(shop: Shop, network: Network, location: Location): Promise<Edit[]> {
  const { code } = location;
  for (const { sku, onHand, bound } of await gatherLevels(shop, { locations: [code] })) {
    if (onHand > 0 || bound > 0) throw inUse(`The location still holds ${sku}.`);
  }
  if (code === DEFAULT_LOCATION || network.stocksServedBy(code).length > 1) return [];
  const hasHistory = await shop.table.count(levelsAt(code), 1);
  return hasHistory ? [{ kind: "location", name: code, value: { ...location, enabled: false } }] : erasureOf(code);
}

export function deleteStock(shop: Shop, id: StockId, command?: Command): Promise<void> {
  const decide = async (network: Network): Promise<NetworkChange<void>> => {
    requested(network, "stock", id);
    const channel = network.all("channel").find(({ stock }) => stock === id);
    if (id === DEFAULT_STOCK) throw inUse("The default stock cannot be deleted.");
    if (channel) throw inUse(`The channel ${channel.code} still sells from stock ${id}.`);
    for await (const { sku, reserved } of walkPositions(shop)) {
      if (reserved[id]) throw inUse(`Stock ${id} has open orders for ${sku}.`);
    }
    const edits: Edit[] = (["stock", "stockSettings"] as const).map((kind) => ({ kind, name: id }));
    // Or a later stock with the same id would become the vendor's unasked.
    for (const vendor of VENDORS) {
      if (network.get("vendorStock", vendor) === id) edits.push({ kind: "vendorStock", name: vendor });
    }
    return { edits, result: undefined };
  };
  return changeNetwork(shop, decide, command);
}

/** Its allocations go first, so that none is left to a later channel of the same code. */
export async function deleteChannel(shop: Shop, code: string): Promise<void> {
  await deleteGroupsOf(shop, code);
  return changeNetwork(shop, (network) => {
    requested(network, "channel", code);
    return { edits: [{ kind: "channel", name: code }], result: undefined };
  });
}
