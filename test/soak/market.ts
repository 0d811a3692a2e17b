import { expect } from "vitest";
import { each, manySkus } from "../support/shop.ts";
import { exact } from "./history.ts";
import { oneAtATime, openRoughShop } from "./rough-shop.ts";

/** Sold everywhere. HOT begins with enough to fill escrow shards, and all become scarce, so that orders are refused. */
export const SKUS = ["MUG", "POT", "HOT"];
/** Sold in tenths. */
export const ROPE = "ROPE";
/** Counted by an ERP, at x. */
export const GEAR = "GEAR";
/** They take an order past one transaction. */
export const FILLERS = manySkus(100, "A");
export const TIENDANUBE = "/tiendanube/v1/1";

/** The history is of this stock, which has every location. The other shares y with it. */
export const [WHOLE, PART] = [2, 3];

/** The shop, and what its callers know of it. */
export async function openMarket(seed) {
  const shop = await openRoughShop(seed);
  await shop.stocks({ [WHOLE]: ["x", "y"], [PART]: ["y"] });
  await shop.ok("PUT", "/v1/settings/vendor-stocks/tiendanube", { stock: WHOLE });
  await shop.configure({ decimalQty: true, minSaleQty: 0.1 }, { sku: ROPE });
  await shop.configure({ flashSale: true }, { sku: "HOT" });
  const opening = {
    ...each([...SKUS, ROPE], { x: 2, y: 2 }),
    HOT: { x: 40, y: 30 },
    [GEAR]: { x: 6 },
    ...each(FILLERS, { x: 1000 }),
  };
  await shop.count(opening);
  const variants = SKUS.map((sku) => ({ sku, values: [sku] }));
  const product = await shop.request("POST", `${TIENDANUBE}/products`, { name: "All", variants }, { mayCrash: false });

  const market = {
    ...shop,
    variants: product.body.variants,
    /** The last answer for each order of the native API, by id. */
    orders: new Map(),
    /** The ids of those that no one is working on. */
    idle: [],
    refusedOrders: [],
    /** Tiendanube's orders, and the ids of those that are open. */
    sales: { placed: 0, open: [] },
    erp: { onHand: 6, booked: new Set(), inTurn: oneAtATime() },
    /** What has come in, less what has gone other than by an order. */
    supply: new Map(),
    supplied(sku, units, span) {
      market.supply.set(sku, (market.supply.get(sku) ?? 0) + exact(units));
      shop.history.changes.push({ sku, change: exact(units), ...span });
    },
    /** Notes an answer that is an order. What it took or freed follows from the answer before it. */
    answered({ body: order, span }) {
      const before = market.orders.get(order.id);
      for (const { sku } of order.lines) {
        const change = takenBy(before, sku) - takenBy(order, sku);
        if (change !== 0) shop.history.changes.push({ sku, change, ...span });
      }
      market.orders.set(order.id, order);
    },
    refused({ body, span }, stock) {
      expect(body.code, body.detail).toBe("insufficient_stock");
      for (const { sku, requested } of stock === WHOLE ? body.errors : []) {
        shop.history.refusals.push({ sku, wanted: exact(requested), ...span });
      }
    },
  };
  for (const [sku, { x, y = 0 }] of Object.entries(opening)) market.supplied(sku, x + y, { from: 0, to: 0 });
  return market;
}

/** Every return is restocked. */
function takenBy(order, sku) {
  const { open = 0, shipped = 0, returned = 0 } = order?.lines.find((line) => line.sku === sku) ?? {};
  return exact(open) + exact(shipped) - exact(returned);
}
