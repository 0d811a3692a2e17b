import { ALLOW_LOOPBACK, startReceiver } from "../../support/receiver.ts";
import { linesOf, openTestShop } from "../../support/shop.ts";

/** Only the south's records have this word, or figures that start so. No request has either. */
export const SOUTH_ONLY = /classified|777\d/i;

export const DUE = "2027-01-01T00:00:00Z";

export const tokenOf = async (shop, limits, scopes = ["*"]) =>
  (await shop.ok("POST", "/v1/tokens", { name: "Test", scopes, ...limits })).token;

export const callWith = (shop, token) => (method, url, body?) =>
  shop.call(method, url, body, { token, headers: { "user-agent": "Test" } });

/** North sells through `web` from stock 2, south through `outlet` from stock 3, and both through `market` from stock 4. */
export async function openTwoShops() {
  const shop = await openTestShop({ environment: ALLOW_LOOPBACK });
  await shop.stocks({ 2: ["north"], 3: ["south"], 4: ["north", "south"] });
  for (const [code, stock] of Object.entries({ web: 2, outlet: 3, market: 4 })) {
    await shop.ok("PUT", `/v1/channels/${code}`, { stock });
  }
  await shop.count({ MUG: { north: 10, south: 7779 }, POT: { south: 7779 }, NIB: 1 });
  return shop;
}

/** Gives the south one of everything, and the ids that were chosen for it. */
export async function furnishSouth(shop) {
  const { url } = await startReceiver();
  const metadata = { about: "classified" };
  await shop.ok("PUT", "/v1/locations/south", {
    name: "Classified",
    street: "1 Quay",
    city: "Classified",
    postcode: "10577",
    country: "US",
    metadata,
  });
  await shop.ok("PUT", "/v1/stocks/3", { name: "Classified", locations: ["south"] });
  await shop.ok("PUT", "/v1/locations/south/pickup-point", { enabled: true, name: "Classified" });
  await shop.ok("PUT", "/v1/order-states/paid", { effect: "withhold" });
  await shop.ok("PUT", "/v1/price-rules/list", { rules: [] });
  await shop.ok("PATCH", "/v1/items", { sku: "MUG", name: "Mug" });
  for (const shelf of ["a", "b"]) {
    await shop.ok("PUT", `/v1/locations/south/storage-locations/${shelf}`, { name: "Classified" });
  }

  const token = await tokenOf(shop, { id: "south", locations: ["south"] });
  async function make(method, path, body?) {
    const answer = await shop.call(method, path, body, { token });
    if (answer.status >= 300) throw new Error(`${method} ${path}: ${JSON.stringify(answer.body)}`);
    return answer.body;
  }
  const lots = [];
  for (const id of ["1", "2", "3"]) {
    const lot = { id, sku: "TEA", location: "south", quantity: 7779, batch: `classified-${id}` };
    lots.push((await make("POST", "/v1/lots", lot)).id);
  }
  for (const id of ["open", "sent", "held", "found"]) {
    const fields = id === "held" ? { expiresInSeconds: 3600 } : { routing: {} };
    const order = { id, channel: "outlet", lines: linesOf({ MUG: 2 }), recipient: { name: "Classified" }, ...fields };
    await make("POST", "/v1/orders", order);
  }
  await make("POST", "/v1/orders/sent/shipments", { id: "sent" });
  await make("POST", "/v1/orders/sent/fulfillments/1/events", { id: "e", status: "sorted", description: "Classified" });
  const inbound = { id: "due", to: "south", expectedAt: DUE, supplier: "Classified", lines: linesOf({ MUG: 5 }) };
  await make("POST", "/v1/inbounds", inbound);
  for (const id of ["year", "spare"])
    await make("POST", "/v1/stocktakes", { id, location: "south", note: "Classified" });
  await make("POST", "/v1/stocktakes/year/lines", { id: "1", lines: linesOf({ MUG: 7770 }) });
  await make(
    "POST",
    "/v1/imports?id=file&name=classified&dryRun=true&wait=true",
    Buffer.from("sku,location,quantity\nPOT,south,1\n"),
  );
  const { id: exported } = await make("POST", "/v1/exports", { kind: "levels" });
  const source_items = [{ sku: "CUP", source_code: "south", quantity: 7779, status: 1 }];
  const { bulk_uuid: bulk } = await make("POST", "/rest/async/V1/inventory/source-items", { source_items });
  await make("POST", "/v1/tokens", { id: "made", name: "Classified", scopes: ["orders:read"] });
  await make("POST", "/v1/integrations", { id: "erp", name: "Classified", scopes: ["orders:read"] });
  await make("PUT", "/v1/webhooks/hook", { url: `${url}/classified`, events: ["order.shipped"] });
  await shop.drain();
  const [delivery] = await shop.list("/v1/webhooks/hook/deliveries");
  return { token, url, lots, exported, bulk, delivery: delivery.id };
}
