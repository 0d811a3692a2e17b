import { pMapIterable } from "p-map";
import { closingOf, loadPositions, refreshPositions, walkPositions } from "#inventory/books";
import type { Position } from "#inventory/books/rules";
import { changeNetwork, type NetworkChange, setClosing, VENDORS } from "#inventory/network";
import { type Edit, type Network, type Policy, requested, type StockId, stocksOf } from "#inventory/network/rules";
import type { Command } from "#platform/commands";
import type { Shop } from "#platform/shop";
import { busy, Contention, PARALLEL } from "#platform/table";
import { Problem } from "#platform/values";
import { DEFAULT_STOCK } from "./put.ts";

/**
 * Deletes a stock without losing an order that is being placed on it. An order's write is conditional only on its
 * positions, not on the stock. So the stock is first marked as closing, and an order that sees the mark removes it and
 * stops the deletion. Then the positions are rebuilt, which makes an order that read them earlier start again.
 */
export function deleteStock(shop: Shop, id: StockId, command?: Command): Promise<void> {
  const decide = async (network: Network, layout: number): Promise<NetworkChange<void>> => {
    requested(network, "stock", id);
    const isClosing = network.get("closingStock", id);
    const reason = await reasonToKeep(shop, { network, layout }, id);
    if (reason && isClosing) await setClosing(shop, id, undefined);
    if (reason) throw new Problem("in_use", reason);
    if (!isClosing) {
      await setClosing(shop, id, true);
      throw new Contention("The stock is now closing");
    }
    const edits: Edit[] = (["stock", "stockSettings", "closingStock"] as const).map((kind) => ({ kind, name: id }));
    // Otherwise a new stock with the same id would silently become the vendor's.
    for (const vendor of VENDORS) {
      if (network.get("vendorStock", vendor) === id) edits.push({ kind: "vendorStock", name: vendor });
    }
    return { edits: [...edits, { kind: "deletedStock", name: id, value: layout + 1 }], result: undefined };
  };
  return changeNetwork(shop, decide, command);
}

/** Why the stock cannot be deleted, if so. Once it is marked as closing, no new order can slip past this check. */
async function reasonToKeep(
  shop: Shop,
  { network, layout }: Pick<Policy, "network" | "layout">,
  id: StockId,
): Promise<string | undefined> {
  if (id === DEFAULT_STOCK) return "The default stock cannot be deleted.";
  const channel = network.all("channel").find((one) => stocksOf(one).includes(id));
  if (channel) return `The channel ${channel.code} still sells from stock ${id}.`;
  const isClosing = network.get("closingStock", id);
  // A position that is older than the layout before the closing may not know yet that the stock holds its SKU.
  const mayBeSold = (position: Position): boolean => position.listedIn.includes(id) || position.layout < layout - 1;
  const final = async (position: Position): Promise<Position | undefined> =>
    isClosing && mayBeSold(position) ? fenced(shop, position.sku, id) : position;
  for await (const position of pMapIterable(walkPositions(shop), final, PARALLEL)) {
    if (position?.reserved[id] || position?.routed[id]) return `Stock ${id} has open orders for ${position.sku}.`;
  }
  return undefined;
}

/** Rebuilds the position and closes its shards, so that an order that read them before the closing cannot commit. */
function fenced(shop: Shop, sku: string, id: StockId): Promise<Position | undefined> {
  return shop.table.retrying(async () => {
    if (shop.table.timeLeftMs <= 0) throw busy();
    await refreshPositions(shop, [sku]);
    const [stored] = await loadPositions(shop, [sku]);
    if (!stored?.shards?.some(({ source, left }) => source.stock === id && left > 0)) return stored?.position;
    await shop.table.write((await closingOf(shop, sku))?.writes ?? []);
    throw new Contention("The shards are now closed");
  });
}
