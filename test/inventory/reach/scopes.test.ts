import { describe, expect, it } from "vitest";
import { startReceiver } from "../../support/receiver.ts";
import { expectProblem, linesOf } from "../../support/shop.ts";
import { callWith, DUE, openTwoShops, SOUTH_ONLY, tokenOf } from "./two-shops.ts";

const lines = linesOf({ MUG: 1 });

describe("a scope to write", () => {
  it("reads no one else's details through a command that changes nothing, or its repeat", async () => {
    const shop = await openTwoShops();
    const writer = callWith(shop, await tokenOf(shop, {}, ["orders:write", "inventory:write", "jobs:write"]));
    const metadata = { about: "classified" };
    const routing = { destination: { city: "Classified" } };
    await shop.order("1", { MUG: 1 }, { channel: "web", recipient: { name: "Classified" }, routing, metadata });
    await shop.ok("POST", "/v1/orders/1/confirmations", { id: "theirs" });
    await shop.ok("POST", "/v1/inbounds", { id: "1", to: "north", expectedAt: DUE, lines, supplier: "Classified" });
    await shop.ok("PATCH", "/v1/items", { sku: "MUG", metadata });
    await shop.ok("PUT", "/v1/queues/mail", { processor: "pull" });
    const job = { type: "send", fingerprint: "1", onDuplicate: "discard" };
    await shop.ok("POST", "/v1/queues/mail/jobs", { ...job, payload: metadata });

    for (const request of [
      ["POST", "/v1/orders/1/confirmations", { id: "mine" }],
      ["POST", "/v1/orders/1/confirmations", { id: "theirs" }],
      ["PATCH", "/v1/orders/1/fulfillments/1", {}],
      ["POST", "/v1/orders/1/shipments", { id: "1" }],
      ["POST", "/v1/inbounds/1/amendments", { id: "1" }],
      ["PATCH", "/v1/items", { sku: "MUG" }],
      ["POST", "/v1/queues/mail/jobs", { ...job, payload: {} }],
    ]) {
      const { status, body } = await writer(...request);
      expect(status, request[1]).toBeLessThan(300);
      expect(JSON.stringify(body), request[1]).not.toMatch(/classified/i);
    }
    expect((await writer("POST", "/v1/queues/mail/claims")).body.items).toMatchObject([{ payload: metadata }]);
  });

  it("gets back what it sent itself, also from a later command, until another replaces it", async () => {
    const shop = await openTwoShops();
    const writer = callWith(shop, await tokenOf(shop, {}, ["orders:write"]));
    const own = { recipient: { name: "Ana" }, metadata: { cart: 7 } };
    const order = { id: "1", channel: "web", lines, routing: {}, ...own };
    expect((await writer("POST", "/v1/orders", order)).body).toMatchObject(own);
    expect((await writer("POST", "/v1/orders/1/confirmations", { id: "1" })).body).toMatchObject(own);

    await shop.ok("PATCH", "/v1/orders/1/fulfillments/1", { recipient: { name: "Classified" } });
    const { body } = await writer("POST", "/v1/orders/1/shipments", { id: "1", tracking: { code: "Z1" } });
    expect(body).toMatchObject({ ...own, status: "shipped", fulfillments: [{ tracking: { code: "Z1" } }] });
    expect(JSON.stringify(body)).not.toMatch(SOUTH_ONLY);
  });

  it("has nothing sent out that its token may not read", async () => {
    const shop = await openTwoShops();
    const { url } = await startReceiver();
    const scopes = ["setup:write", "webhooks:write", "webhooks:read"];
    const writer = callWith(shop, await tokenOf(shop, {}, scopes));
    const keeper = callWith(shop, await tokenOf(shop, {}, [...scopes, "inventory:read"]));
    const erp = (settings) => ["PUT", "/v1/locations/north", { name: "North", provider: { id: "external", settings } }];
    const stock = (algorithm) => ["PUT", "/v1/stocks/2", { name: "Two", locations: ["north"], algorithm }];

    for (const request of [
      erp({ url }),
      stock({ id: "remote", settings: { url } }),
      stock({ id: "distance", settings: { distanceProvider: { id: "google" } } }),
      ["PUT", "/v1/settings/distance-provider", { id: "google" }],
      ["PUT", "/v1/webhooks/all", { url, events: ["order.placed"] }],
    ]) {
      const answer = await keeper(...request);
      expectProblem(answer, 403, "forbidden");
      expect(answer.body.detail).toContain("orders:read");
    }
    expect((await writer(...erp({ url, pushOrders: false }))).status).toBe(403);
    expect((await keeper(...erp({ url, pushOrders: false }))).status).toBe(200);
    expect((await writer(...erp({}))).status).toBe(200);
    expect((await writer("PUT", "/v1/webhooks/all", { url })).status).toBe(403);
    expect((await keeper("PUT", "/v1/webhooks/all", { url })).body.events).not.toContain("order.placed");

    const [, path, body] = erp({ url });
    await shop.ok("PUT", path, body);
    expect((await writer("PUT", path, { ...body, name: "Renamed" })).status).toBe(200);

    await shop.ok("PUT", "/v1/webhooks/orders", { url, events: ["order.placed"] });
    await shop.order("1", { MUG: 1 }, { channel: "outlet" });
    await shop.drain();
    const [delivery] = (await keeper("GET", "/v1/webhooks/orders/deliveries")).body.items;
    const replayed = await keeper("POST", `/v1/webhooks/orders/deliveries/${delivery.id}/replays`);
    expect([delivery.data, replayed.body.data]).toEqual([null, null]);
  });

  it("cannot turn what was queued for another URL to its own", async () => {
    const shop = await openTwoShops();
    const { url, requests } = await startReceiver(({ url }) => ({ status: url === "/down" ? 503 : 200 }));
    const keeper = callWith(shop, await tokenOf(shop, {}, ["setup:write", "webhooks:write", "inventory:read"]));
    const erp = (settings) => ["PUT", "/v1/locations/north", { name: "North", provider: { id: "external", settings } }];
    await shop.ok(...erp({ url: `${url}/down` }));
    await shop.ok("PUT", "/v1/webhooks/orders", { url: `${url}/down`, events: ["order.placed"] });
    await shop.order("1", { MUG: 1 }, { channel: "web", routing: {} });
    await shop.drain();
    expect(requests).toHaveLength(2);
    const [{ id }] = await shop.list("/v1/webhooks/orders/deliveries");
    const replay = async () => {
      await keeper("POST", `/v1/webhooks/orders/deliveries/${id}/replays`);
      shop.advance(60_000);
      await shop.drain();
      return requests.slice(2).map(({ body }) => JSON.parse(body).type);
    };

    expect((await keeper(...erp({ url, pushOrders: false }))).status).toBe(200);
    expect((await keeper("PUT", "/v1/webhooks/orders", { url, events: ["salable.low"] })).status).toBe(200);
    expect(await replay()).toEqual([]);
    await shop.ok("PUT", "/v1/webhooks/orders", { url, events: ["order.placed"] });
    expect(await replay()).toEqual(["order.placed"]);
  });

  it("takes no one else's name in the ledger", async () => {
    const shop = await openTwoShops();
    const make = (kind, id) => shop.call("POST", `/v1/${kind}`, { id, name: "Twin", scopes: ["orders:read"] });
    expect((await make("integrations", "erp")).status).toBe(201);

    for (const [kind, id] of [
      ["integrations", "admin"],
      ["integrations", "ERP"],
      ["tokens", "erp"],
      ["tokens", "Admin"],
    ]) {
      expectProblem(await make(kind, id), 409, "id_reused", "id");
    }
    for (const id of ["integration:erp", "System", "anonymous", "sqs:AIDA", "person:ana@example.com"]) {
      expectProblem(await make("tokens", id), 422, "invalid", "id");
    }
    const racing = await Promise.all(["tokens", "integrations"].map((kind) => make(kind, "both")));
    expect(racing.map(({ status }) => status).sort()).toEqual([201, 409]);
  });
});
