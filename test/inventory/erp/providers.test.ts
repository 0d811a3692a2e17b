import { Webhook } from "standardwebhooks";
import { defineAdjustmentType, defineLocationProvider, success, z } from "stockyard";
import { describe, expect, it } from "vitest";
import { ALLOW_LOOPBACK, startReceiver } from "../../support/receiver.ts";
import { expectProblem, openTestShop } from "../../support/shop.ts";

const SECRET = `whsec_${Buffer.from("a secret that only tests know").toString("base64")}`;

async function pushing(settings = {}, answer?) {
  const shop = await openTestShop({ environment: { ...ALLOW_LOOPBACK, STOCKYARD_PROVIDER_SECRET: SECRET } });
  const receiver = await startReceiver(answer);
  const provider = { id: "external", settings: { url: `${receiver.url}/erp`, ...settings } };
  await shop.ok("PUT", "/v1/locations/default", { name: "Warehouse", provider, remoteId: "WH-1" });
  await shop.count({ MUG: 10 });
  async function received() {
    await shop.drain();
    return receiver.requests.splice(0).map(({ body, headers }) => new Webhook(SECRET).verify(body, headers));
  }
  return {
    ...shop,
    receiver,
    provider,
    received,
    types: async () => (await received()).map(({ type }) => type).sort(),
  };
}

describe("the external provider", () => {
  it("pushes a change of condition and a stocktake's variance, but no line that matched", async () => {
    const shop = await pushing();
    const change = { sku: "MUG", location: "default", quantity: 3, from: "sellable", to: "damaged" };
    await shop.ok("POST", "/v1/condition-changes", { id: "dropped", ...change });
    await shop.drain();
    await shop.ok("POST", "/v1/stocktakes", { id: "s", location: "default" });
    const lines = [
      { sku: "MUG", quantity: 6 },
      { sku: "MUG", quantity: 3, condition: "damaged" },
    ];
    await shop.ok("POST", "/v1/stocktakes/s/lines", { id: "sheet", lines });
    await shop.ok("POST", "/v1/stocktakes/s/postings", { id: "posting" });
    const pushed = (await shop.received()).map(
      ({ data: { adjustment: one } }) => `${one.type} ${one.condition} ${one.quantity}`,
    );
    expect(pushed.sort()).toEqual(["condition damaged 3", "condition sellable -3", "stocktake sellable -1"]);
  });

  it("pushes orders and adjustments, signed and with the remote ids", async () => {
    const shop = await pushing();
    await shop.ok("PATCH", "/v1/levels", { sku: "mug", location: "default", remoteId: "4711" });
    await shop.order("1", { MUG: 2 });
    const known = { location: { code: "default", remoteId: "WH-1" }, remoteIds: [{ sku: "MUG", remoteId: "4711" }] };
    expect(await shop.received()).toMatchObject([
      {
        type: "order.placed",
        data: { ...known, order: { id: "1", revision: 0, lines: [{ sku: "MUG", quantity: 2 }] } },
      },
    ]);
    await shop.adjust({ sku: "MUG", type: "decrease", quantity: 1.5 });
    expect(await shop.received()).toMatchObject([
      { type: "adjustment", data: { ...known, adjustment: { type: "decrease", quantity: -1.5, onHand: 8.5 } } },
    ]);
    await shop.ship("1");
    expect(await shop.types()).toEqual(["order.shipped"]);
  });

  it("does not echo what came from the ERP", async () => {
    const shop = await pushing({ token: "erp" });
    const { token } = await shop.ok("POST", "/v1/tokens", {
      id: "erp",
      name: "ERP",
      scopes: ["inventory:write", "orders:write"],
    });
    await shop.order("1", { MUG: 2 });
    await shop.order("2", { MUG: 1 });
    await shop.received();
    await shop.onOrder("acknowledgements")("1", { location: "default" });
    await shop.ok("POST", "/v1/counts", {
      id: "c",
      counts: [{ sku: "MUG", location: "default", quantity: 7 }],
      settles: ["2"],
    });
    await shop.adjust({ sku: "MUG", type: "external_increase", quantity: 1 });
    const adjustment = { id: "a", sku: "MUG", location: "default", type: "new", quantity: 1 };
    expect((await shop.call("POST", "/v1/adjustments", adjustment, { token })).status).toBe(201);
    expect((await shop.call("POST", "/v1/orders/1/shipments", { id: "s" }, { token })).status).toBe(201);
    expect(await shop.types()).toEqual([]);
  });

  it("pushes a shipment as an adjustment when it does not push orders", async () => {
    const shop = await pushing({ pushOrders: false });
    await shop.order("1", { MUG: 2 });
    await shop.ship("1");
    expect(await shop.received()).toMatchObject([
      { data: { adjustment: { type: "sell", quantity: -2, orderId: "1" } } },
    ]);
  });

  it("tells a location of the order that it has lost, and then of no more", async () => {
    const shop = await pushing();
    await shop.ok("PUT", "/v1/locations/x", { name: "X" });
    await shop.ok("PUT", "/v1/stocks/1", { name: "All", locations: ["x", "default"] });
    await shop.count({ MUG: { x: 5 } });
    await shop.order("1", { MUG: 2 });
    await shop.onOrder("routings")("1");
    await shop.ship("1");
    expect(await shop.types()).toEqual(["order.placed", "order.routed"]);
  });

  it("tries again under the same id while the ERP is down", async () => {
    const statuses = [503, 200];
    const shop = await pushing({}, () => ({ status: statuses.shift() }));
    await shop.order("1", { MUG: 2 });
    await shop.drain();
    shop.advance(10_000);
    await shop.sweep();
    const ids = shop.receiver.requests.map(({ headers }) => headers["webhook-id"]);
    expect(ids).toEqual([ids[0], ids[0]]);
    expect(await shop.list("/v1/queues/providers/jobs?state=success")).toHaveLength(1);
  });

  it("refuses a URL that Stockyard may not call, at its field", async () => {
    const shop = await openTestShop();
    const { url } = await startReceiver();
    const answer = await shop.call("PUT", "/v1/locations/x", {
      name: "X",
      provider: { id: "external", settings: { url } },
    });
    expectProblem(answer, 422, "invalid", "provider.settings.url");
  });

  it("searches the ERP for remote ids, and says when it cannot", async () => {
    const answers = [{ body: { items: [{ id: "4711", label: "Mug" }] } }, { body: "<html>" }];
    const shop = await openTestShop({ environment: ALLOW_LOOPBACK });
    const erp = await startReceiver(() => answers.shift());
    const search = {
      provider: { id: "external", settings: { lookupUrl: `${erp.url}/ids?key=1` } },
      of: "level",
      text: "a&b",
    };
    expect((await shop.ok("POST", "/v1/remote-id-searches", search)).items).toEqual([{ id: "4711", label: "Mug" }]);
    expect(erp.requests[0].url).toBe("/ids?key=1&of=level&text=a%26b");
    expectProblem(await shop.call("POST", "/v1/remote-id-searches", search), 503, "busy");
  });
});

describe("a shop's own provider", () => {
  async function withTill() {
    const heard = [];
    const till = defineLocationProvider({
      id: "till",
      label: "Till",
      settings: z.strictObject({ prefix: z.string().default("T") }),
      adjustmentTypes: [
        defineAdjustmentType({ id: "till_sale", label: "Sold at the till", change: ({ quantity }) => -quantity }),
      ],
      checkRemoteId: ({ remoteId }, { prefix }) =>
        remoteId?.startsWith(prefix) ? undefined : `Must start with ${prefix}`,
      findRemoteIds: async ({ text }, { prefix }) => [{ id: `${prefix}-${text}`, label: text }],
      afterChange(change, { location }) {
        heard.push(`${location.code} ${change.kind} ${change.entry?.type ?? change.sku}`);
        return success();
      },
    });
    const shop = await openTestShop({ config: { plugins: [till] } });
    const put = (remoteId) =>
      shop.call("PUT", "/v1/locations/shop", {
        name: "Shop",
        remoteId,
        provider: { id: "till", settings: { prefix: "S" } },
      });
    await put("S-1");
    await shop.count({ MUG: { shop: 5, default: 5 } });
    return { ...shop, put, heard };
  }

  it("checks and finds the remote ids of its location and its levels", async () => {
    const shop = await withTill();
    const link = (sku, remoteId) => shop.call("PATCH", "/v1/levels", { sku, location: "shop", remoteId });
    expectProblem(await shop.put(undefined), 422, "invalid", "remoteId");
    expectProblem(await link("MUG", "X"), 422, "invalid", "remoteId");
    expectProblem(await link("CUP", "S-2"), 404, "not_found");
    const { items } = await shop.ok("POST", "/v1/remote-id-searches", { location: "shop", of: "level", text: "mug" });
    expect((await link("MUG", items[0].id)).body).toMatchObject({ remoteId: "S-mug", onHand: 5 });
  });

  it("brings adjustment types for its own locations alone, and hears of each change there once", async () => {
    const shop = await withTill();
    const typesAt = async (code) => (await shop.list(`/v1/locations/${code}/adjustment-types`)).map(({ id }) => id);
    expect(await typesAt("shop")).toEqual([...(await typesAt("default")), "till_sale"]);
    expectProblem(await shop.adjust({ sku: "MUG", type: "till_sale", quantity: 1 }), 422, "invalid", "type");
    await shop.adjust({ sku: "MUG", location: "shop", type: "till_sale", quantity: 1 });
    await shop.drain();
    expect(shop.heard.sort()).toEqual(["shop adjustment count", "shop adjustment till_sale", "shop level MUG"]);
  });

  it("stays with a location that a vendor's API edits", async () => {
    const shop = await withTill();
    await shop.ok("PUT", "/rest/V1/inventory/sources/shop", {
      source: { name: "Renamed", postcode: "1", country_id: "DE" },
    });
    expect(await shop.ok("GET", "/v1/locations/shop")).toMatchObject({
      name: "Renamed",
      provider: { id: "till" },
      remoteId: "S-1",
    });
  });
});
