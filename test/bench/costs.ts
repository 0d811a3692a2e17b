import { openBenchShop, range } from "./shop.ts";
import { costOf } from "./units.ts";

/** Round trips and capacity units of a warm function. */
export async function* costs(endpoints) {
  const shop = await openBenchShop(endpoints);
  const skus = range(90).map((at) => `ARTICLE-${10_000 + 37 * at}-BLUE-XL`);
  await shop.count(skus, 1000);
  await shop.order(skus);
  await shop.drain();

  for (const size of [1, 3, 8, 15]) {
    const order = await costOf(shop, () => shop.order(skus.slice(0, size)));
    const stream = await costOf(shop, shop.drain);
    const ratio = (order.writes / (2 * (size + 1))).toFixed(2);
    yield `Order of ${size} SKUs: ${order.roundTrips} round trips, ${order.reads} read units, ${order.writes} write units (${ratio} of the least); with the stream's, ${order.writes + stream.writes}`;
  }
  const { id } = await shop.order(skus.slice(0, 3));
  await shop.drain();
  const shipment = await costOf(shop, () => shop.ok("POST", `/v1/orders/${id}/shipments`, { id }).then(shop.drain));
  yield `Shipping 3 SKUs, with the stream: ${shipment.reads} read units, ${shipment.writes} write units`;

  const query = skus.map((sku) => `sku=${sku}`).join("&");
  const check = await costOf(shop, () => shop.ok("GET", `/v1/salable?stock=1&${query}`));
  yield `Salable check of 90 SKUs: ${check.roundTrips} round trip, ${check.reads} read units`;

  await shop.ok("PATCH", "/v1/settings", { sku: skus[0], values: { flashSale: true } });
  for (const _ of range(2)) await shop.order([skus[0]]);
  const hot = await costOf(shop, () => shop.order([skus[0]]));
  yield `Order of 1 hot SKU: ${hot.roundTrips} round trips, ${hot.reads} read units, ${hot.writes} write units`;
}
