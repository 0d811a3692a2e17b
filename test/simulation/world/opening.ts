import { put } from "./goods.ts";
import { iso, lotOf, PLAIN, unitsOf } from "./lots.ts";

export const TIENDANUBE = "/tiendanube/v1/1";
export const TIENDANUBE_STOCK = 2;
export const ADDRESS = { city: "Leeds", street: "1 High Street" };
export const SHELVES = ["front", "back"];
export const SPOILED_BATCH = "OLD";

const STATES = { paid: "withhold", parked: "release", done: "deduct" };
const ERP_OPENING = 12;

async function openErp({ caller, erp, shop, goods, sim }): Promise<void> {
  const { location } = erp;
  await caller.demand("PUT", `/v1/locations/${location}`, { name: "ERP", provider: shop.erp.provider });
  const receivedAt = iso(sim.now());
  const good = shop.hasLots ? lotOf({ batch: "B1", receivedAt }) : PLAIN;
  const spoiled = lotOf({ batch: SPOILED_BATCH, receivedAt, expiresAt: receivedAt });
  for (const sku of erp.skus) {
    for (const [lot, quantity] of [[good, ERP_OPENING], ...(erp.hasSpoiled ? [[spoiled, 3]] : [])]) {
      const { label, ...details } = lot;
      await caller.demand("POST", "/v1/lots", { id: `${sku}-${lot.batch}`, sku, location, quantity, ...details });
      put(goods[sku], location, unitsOf(lot, quantity));
    }
  }
}

/** Sets the shop up in calm weather. Its own shelves are still empty. */
export async function openShop(world): Promise<void> {
  const { caller, shop } = world;
  for (const location of shop.locations) {
    await caller.demand("PUT", `/v1/locations/${location}`, { name: location, ...ADDRESS });
    await caller.demand("PUT", `/v1/locations/${location}/pickup-point`, { enabled: true });
    world.shelves[location] = {};
    for (const name of shop.hasLots ? SHELVES : [])
      await caller.demand("PUT", `/v1/locations/${location}/storage-locations/${name}`, { name });
  }
  if (world.erp) await openErp(world);
  for (const [stock, locations] of Object.entries(shop.stocks))
    await caller.demand("PUT", `/v1/stocks/${stock}`, { name: `Stock ${stock}`, locations });
  for (const [code, channel] of Object.entries(shop.channels))
    await caller.demand("PUT", `/v1/channels/${code}`, channel);
  for (const [state, effect] of Object.entries(STATES))
    await caller.demand("PUT", `/v1/order-states/${state}`, { effect });
  if (shop.flashSale)
    await caller.demand("PATCH", "/v1/settings", { sku: shop.flashSale, values: { flashSale: true } });

  await caller.demand("PUT", "/v1/settings/vendor-stocks/tiendanube", { stock: TIENDANUBE_STOCK });
  const variants = world.ownSkus.map((sku) => ({ sku, values: [sku], inventory_levels: [] }));
  const product = await caller.demand("POST", `${TIENDANUBE}/products`, { name: "All", variants });
  for (const variant of product.variants) {
    world.variants[variant.sku] = variant;
    for (const { location_id } of variant.inventory_levels)
      if (location_id !== "erp") put(world.goods[variant.sku], location_id, []);
  }
}
