import type { Shop } from "#shop";
import type { Page, Paging } from "#table";
import { found } from "#values";
import { levels } from "../books/level-records.ts";
import { listLevels } from "../levels/levels.ts";
import { loadNetwork } from "../network/store.ts";
import type { Level } from "../rules/level.ts";
import { lotsOf } from "../rules/lots/level-lots.ts";
import { inPickingOrder } from "../rules/lots/lot.ts";
import { type PlacedLot, placed } from "../rules/lots/placed-lot.ts";
import type { Network } from "../rules/network.ts";
import { addressOf } from "./lot-desk.ts";

/** In picking order. */
export function placedLotsOf(level: Level, network: Network, now: number): PlacedLot[] {
  return inPickingOrder(lotsOf(level)).map((lot) => placed(lot, level, { network, location: level.location, now }));
}

export async function getLot(shop: Shop, id: string): Promise<PlacedLot> {
  const address = addressOf(id);
  const [network, level] = await Promise.all([loadNetwork(shop), levels.load(shop.table, address)]);
  const lots = level ? placedLotsOf(level, network, shop.now()) : [];
  return found(
    lots.find(({ key }) => key === address.key),
    `lot "${id}"`,
  );
}

/** A page holds the lots of up to `limit` levels. */
export async function listLots(
  shop: Shop,
  query: Paging & { sku?: string; location?: string },
): Promise<Page<PlacedLot>> {
  const { items, next } = await listLevels(shop, query);
  const network = await loadNetwork(shop);
  return { items: items.flatMap((level) => placedLotsOf(level, network, shop.now())), next };
}
