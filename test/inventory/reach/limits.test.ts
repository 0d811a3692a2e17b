import { describe, expect, it } from "vitest";
import { isWrite } from "../../support/faults.ts";
import { startReceiver } from "../../support/receiver.ts";
import { countsOf, each, expectProblem, linesOf, manySkus } from "../../support/shop.ts";
import { sendSigned, signed } from "../../vendors/magento/signing.ts";
import { callWith, DUE, openTwoShops, tokenOf } from "./two-shops.ts";

const HOUR = 3_600_000;
const inHours = (hours) => new Date(Date.now() + hours * HOUR).toISOString();
const at = (location, quantity) => [{ sku: "MUG", quantity, location }];
const split = { shipments: ["north", "south"].map((location) => ({ location, lines: linesOf({ MUG: 1 }) })) };

describe("a token for a location", () => {
  it("sees and ships its own part of an order, and no other", async () => {
    const shop = await openTwoShops();
    const north = callWith(shop, await tokenOf(shop, { id: "north", locations: ["NORTH"] }));
    await shop.order("split", { MUG: 2 }, { channel: "market", routing: split });
    await shop.order("moved", { MUG: 1 }, { channel: "market", routing: {} });
    await shop.ok("PATCH", "/v1/orders/moved/fulfillments/1", { location: "south" });
    await shop.order("unrouted", { MUG: 2 }, { channel: "market" });
    await shop.drain();

    expect((await north("GET", "/v1/orders")).body.items).toMatchObject([{ id: "unrouted" }, { waitingAt: ["north"] }]);
    expect((await north("GET", "/v1/orders/split")).body.fulfillments).toMatchObject([{ location: "north" }]);
    expectProblem(await north("GET", "/v1/orders/moved"), 404, "not_found");
    for (const request of [
      ["GET", "/v1/orders/split/fulfillments/2/events"],
      ["PATCH", "/v1/orders/split/fulfillments/2", {}],
      ["PATCH", "/v1/orders/split/fulfillments/1", { location: "south" }],
      ["POST", "/v1/orders/split/shipments", { id: "all" }],
      ["POST", "/v1/orders/unrouted/shipments", { id: "there", lines: at("south", 1) }],
      ["POST", "/v1/orders/unrouted/cancellations", { id: "gone" }],
      ["GET", "/v1/salable?channel=market&sku=MUG"],
    ]) {
      expectProblem(await north(...request), 403, "forbidden");
    }

    for (const id of ["split", "unrouted"]) {
      expect((await north("POST", `/v1/orders/${id}/shipments`, { id, lines: at("north", 1) })).status).toBe(201);
    }
    expect(await shop.onHand("MUG")).toEqual({ north: 8, south: 7779 });
    expect((await north("GET", "/v1/levels?sku=MUG")).body.items).toMatchObject([{ location: "north" }]);
    await shop.expectBalanced("MUG");
  });

  it("takes back what it shipped itself, although another location shipped later, and no more", async () => {
    const shop = await openTwoShops();
    const north = callWith(shop, await tokenOf(shop, { locations: ["north"] }));
    await shop.order("split", { MUG: 2 }, { channel: "market", routing: split });
    await shop.ok("POST", "/v1/orders/split/shipments", { id: "all" });
    const takeBack = (id) =>
      north("POST", "/v1/orders/split/returns", { id, lines: linesOf({ MUG: 1 }), restock: true });

    expect((await takeBack("1")).status).toBe(201);
    expect((await takeBack("2")).status).toBe(403);
    expect(await shop.onHand("MUG")).toEqual({ north: 10, south: 7778 });
    await shop.expectBalanced("MUG");
  });

  it("learns no other location's figures from a refusal or a filter", async () => {
    const shop = await openTwoShops();
    const north = callWith(shop, await tokenOf(shop, { locations: ["north"] }));
    const lines = linesOf({ MUG: 9000 });
    await shop.order("split", { MUG: 2 }, { channel: "market", routing: split });
    await shop.order("own", { MUG: 1 }, { channel: "web" });
    const transfer = { id: "T", from: "south", to: "north", expectedAt: DUE, lines: linesOf({ MUG: 2 }) };
    await shop.ok("POST", "/v1/inbounds", transfer);

    expectProblem(await north("POST", "/v1/orders/split/amendments", { id: "1", lines }), 403, "forbidden");
    expectProblem(await north("POST", "/v1/inbounds/T/amendments", { id: "1", lines }), 403, "forbidden");
    expectProblem(await north("GET", "/v1/orders?location=south"), 403, "forbidden");
    expectProblem(await north("POST", "/v1/orders/own/amendments", { id: "1", lines }), 409, "insufficient_stock");
  });

  it("rejects what it cannot find, which then goes to a location that it does not see", async () => {
    const shop = await openTwoShops();
    const north = callWith(shop, await tokenOf(shop, { locations: ["north"] }));
    await shop.order("1", { MUG: 2 }, { channel: "market", routing: {} });
    for (const status of [201, 200]) {
      const answer = await north("POST", "/v1/orders/1/fulfillments/1/rejections", { id: "1" });
      expect(answer).toMatchObject({ status, body: { fulfillments: [] } });
    }
    expect((await shop.ok("GET", "/v1/orders/1")).fulfillments).toMatchObject([{ location: "south" }]);
    expect((await north("GET", "/v1/orders/1")).status).toBe(404);
  });

  it("dispatches a transfer from its location, and receives one at it, but not the other way round", async () => {
    const shop = await openTwoShops();
    const north = callWith(shop, await tokenOf(shop, { locations: ["north"] }));
    const south = callWith(shop, await tokenOf(shop, { locations: ["south"] }));
    const transfer = { id: "T", from: "north", to: "south", expectedAt: DUE, lines: linesOf({ MUG: 2 }) };
    expectProblem(await north("POST", "/v1/inbounds", transfer), 403, "forbidden");
    await shop.ok("POST", "/v1/inbounds", transfer);

    const receipt = { id: "in", lines: [{ sku: "MUG", accepted: 2 }] };
    expect((await south("POST", "/v1/inbounds/T/dispatches", { id: "out" })).status).toBe(403);
    expect((await north("POST", "/v1/inbounds/T/dispatches", { id: "out" })).status).toBe(201);
    expect((await north("POST", "/v1/inbounds/T/receipts", receipt)).status).toBe(403);
    expect((await south("POST", "/v1/inbounds/T/receipts", receipt)).status).toBe(201);
    expect(await shop.onHand("MUG")).toEqual({ north: 8, south: 7781 });
  });

  it("is held to it in a command past one transaction, in a repeat of another's command, and in jobs", async () => {
    const shop = await openTwoShops();
    const north = callWith(shop, await tokenOf(shop, { id: "north", locations: ["north"] }));
    const counts = countsOf(each(manySkus(30), { north: 1 }));
    const stray = { sku: "MUG", location: "south", quantity: 1 };
    expect((await north("POST", "/v1/counts", { id: "1", counts: [...counts, stray] })).status).toBe(403);
    expect((await north("POST", "/v1/counts", { id: "1", counts })).status).toBe(201);
    expect((await north("POST", "/v1/counts", { id: "1", counts })).status).toBe(200);
    const theirs = { id: "2", ...stray, type: "increase" };
    await shop.ok("POST", "/v1/adjustments", theirs);
    expect((await north("POST", "/v1/adjustments", theirs)).status).toBe(403);

    const file = Buffer.from("sku,location,quantity\nMUG,north,3\nMUG,south,3\n");
    await north("POST", "/v1/imports?id=file&skipBadRows=true", file);
    const bulk = ["north", "south"].map((source_code) => ({
      sourceItems: [{ sku: "POT", source_code, quantity: 4, status: 1 }],
    }));
    const { body } = await north("POST", "/rest/async/bulk/V1/inventory/source-items", bulk);
    await shop.drain();
    const { id } = (await north("POST", "/v1/exports", { kind: "levels" })).body;
    await shop.drain();

    expect(await shop.onHand("MUG")).toEqual({ north: 3, south: 7780 });
    expect(await shop.onHand("POT")).toEqual({ north: 4, south: 7779 });
    expect((await shop.ledger("MUG")).find(({ quantity }) => quantity === -7)).toMatchObject({ actor: "north" });
    const status = await north("GET", `/rest/V1/bulk/${body.bulk_uuid}/status`);
    expect(status.body.operations_list).toMatchObject([{ status: 1 }, { status: 3 }]);
    expect((await north("GET", `/v1/exports/${id}`)).body).toMatchObject({ state: "done", rows: 32 });
  });

  it("has only its own events sent, even after an admin has put its webhook again", async () => {
    const shop = await openTwoShops();
    const { url, requests } = await startReceiver();
    const north = callWith(shop, await tokenOf(shop, { locations: ["north"], expiresAt: inHours(1) }));
    const hook = { url, events: ["order.placed"] };
    await north("PUT", "/v1/webhooks/north", hook);
    await shop.ok("PUT", "/v1/webhooks/north", hook);
    await north("PUT", "/v1/webhooks/north", hook);
    await shop.order("split", { MUG: 2 }, { channel: "market", routing: split });
    await shop.order("theirs", { MUG: 1 }, { channel: "outlet" });
    await shop.drain();
    shop.advance(HOUR);
    await shop.order("late", { MUG: 1 }, { channel: "web" });
    await shop.drain();

    expect(requests.map(({ body }) => JSON.parse(body).data.id)).toEqual(["split"]);
    expect(requests[0].body).not.toContain("south");
    expect(await shop.ok("PUT", "/v1/webhooks/north", hook)).toMatchObject({ locations: ["north"] });
  });
});

describe("a token for a channel", () => {
  it("has its whole checkout, at the cost of any other, and no other channel's order on the same stock", async () => {
    const shop = await openTwoShops();
    await shop.ok("PUT", "/v1/channels/app", { stock: 4 });
    const market = callWith(shop, await tokenOf(shop, { channels: ["market"] }));
    const order = (id, fields = {}) =>
      market("POST", "/v1/orders", { id, channel: "market", lines: linesOf({ MUG: 1 }), ...fields });
    await shop.order("theirs", { MUG: 1 }, { channel: "app" });
    expect((await market("GET", "/v1/salable?channel=market&sku=MUG")).body.items).toMatchObject([{ quantity: 7788 }]);
    await order("1", { expiresInSeconds: 60 });
    await order("2", { routing: split, lines: linesOf({ MUG: 2 }) });

    shop.advance(1000);
    const calls = await shop.callsDuring(() => order("3"));
    expect(calls.map(({ name }) => name)).toEqual(["BatchGetItem", "TransactWriteItems"]);
    expect(calls[1].input.TransactItems).toHaveLength(2);

    for (const path of ["1/confirmations", "2/shipments", "3/cancellations"]) {
      expect((await market("POST", `/v1/orders/${path}`, { id: "1" })).status, path).toBe(201);
    }
    expect((await order("4", { channel: undefined, stock: 4 })).status).toBe(403);
    expect((await order("theirs", { channel: "app" })).status).toBe(403);
    expect((await market("POST", "/v1/orders/theirs/confirmations", { id: "2" })).status).toBe(403);
    await shop.drain();
    expect((await market("GET", "/v1/orders")).body.items.map(({ id }) => id)).toEqual(["3", "2", "1"]);
  });

  it("meets no other channel's order in the cursors of a SKU's orders, nor in its location's queue", async () => {
    const shop = await openTwoShops();
    await shop.ok("PUT", "/v1/channels/app", { stock: 4 });
    const both = callWith(shop, await tokenOf(shop, { channels: ["market"], locations: ["north"] }));
    for (const [id, channel] of Object.entries({ a: "app", b: "market", c: "app", d: "market", e: "app" })) {
      await shop.order(`${channel}-${id}`, { MUG: 1 }, { channel, routing: {} });
      shop.advance(1000);
    }
    await shop.drain();

    const first = (await both("GET", "/v1/orders?sku=MUG&limit=1")).body;
    expect(first.items).toMatchObject([{ id: "market-d" }]);
    expect(Buffer.from(first.next, "base64url").toString()).toContain("market-d");
    const second = (await both("GET", `/v1/orders?sku=MUG&limit=1&cursor=${first.next}`)).body;
    expect([second.items.map(({ id }) => id), second.next]).toEqual([["market-b"], undefined]);
    const queue = (await both("GET", "/v1/locations/north/fulfillments")).body.items;
    expect(queue.map(({ orderId }) => orderId)).toEqual(["market-b", "market-d"]);
  });
});

describe("limits", () => {
  it("bind a storefront's key", async () => {
    const shop = await openTwoShops();
    const key = await tokenOf(shop, { id: "key", channels: ["web"], expiresAt: inHours(1) }, ["availability:read"]);
    const ask = (channel) => callWith(shop, "")("GET", `/v1/availability?channel=${channel}&sku=MUG&key=${key}`);
    await shop.drain();
    expect((await ask("web")).body.items).toEqual([{ sku: "MUG", salable: true }]);
    expect((await shop.ok("GET", "/v1/tokens/key")).lastUsedAt).toBe(inHours(0));
    expectProblem(await ask("outlet"), 403, "forbidden");
    shop.advance(HOUR);
    expectProblem(await ask("web"), 401, "unauthenticated");
  });

  it.each(["tokens", "integrations"])("pass on to the %s that their holder makes", async (kind) => {
    const shop = await openTwoShops();
    const limits = { locations: ["north", "south"], expiresAt: inHours(2) };
    const own = callWith(shop, await tokenOf(shop, limits));
    const make = (fields) => own("POST", `/v1/${kind}`, { name: "Made", scopes: ["setup:read"], ...fields });

    expect((await make({})).body).toMatchObject(limits);
    expect((await make({ locations: ["north"] })).body.locations).toEqual(["north"]);
    expect((await make({ locations: ["default"] })).status).toBe(403);
    expectProblem(await make({ channels: ["web"] }), 403, "forbidden", "channels[0]");
    expectProblem(await make({ expiresAt: inHours(3) }), 403, "forbidden", "expiresAt");
    expectProblem(await make({ expiresAt: inHours(-1) }), 422, "invalid", "expiresAt");
    expectProblem(await own("DELETE", "/v1/tokens/admin"), 404, "not_found");
    await shop.ok("POST", `/v1/${kind}`, { id: "lasting", name: "Lasting", scopes: ["*"], locations: ["north"] });
    expectProblem(await own("DELETE", `/v1/${kind}/lasting`), 403, "forbidden", "expiresAt");
    const typo = { name: "Typo", scopes: ["*"], locations: ["nroth"] };
    expectProblem(await shop.call("POST", `/v1/${kind}`, typo), 422, "invalid", "locations[0]");
  });

  it("end a warm token, its Magento session and an integration at their time", async () => {
    const shop = await openTwoShops();
    const expiresAt = inHours(1);
    const password = await tokenOf(shop, { expiresAt, locations: ["north"] });
    const session = await shop.ok("POST", "/rest/V1/integration/admin/token", { username: "x", password });
    const integration = (limits) => shop.ok("POST", "/v1/integrations", { name: "ERP", scopes: ["*"], ...limits });
    const [passing, limited] = [await integration({ expiresAt }), await integration({ locations: ["north"] })];
    const sources = (token) => callWith(shop, token)("GET", "/rest/V1/inventory/sources");
    const statuses = async () =>
      [await sources(password), await sources(session), await sendSigned(shop, signed(passing))].map(
        ({ status }) => status,
      );

    expect((await sources(session)).body.items).toMatchObject([{ source_code: "north" }]);
    expect((await sendSigned(shop, signed(limited))).body.message).toContain("limits");
    shop.advance(HOUR - 1);
    expect(await statuses()).toEqual([200, 200, 200]);
    shop.advance(1);
    expect(await statuses()).toEqual([401, 401, 401]);
    expect((await callWith(shop, password)("GET", "/v1/caller")).body.detail).toBe(
      `The token expired at ${expiresAt}.`,
    );
  });
});

describe("a token's last use", () => {
  it("is noted by the stream for an order, and otherwise by one write in 15 minutes", async () => {
    const shop = await openTwoShops();
    const store = callWith(shop, await tokenOf(shop, { id: "store" }));
    const lastUse = async () => (await shop.ok("GET", "/v1/tokens/store")).lastUsedAt;
    const writesOf = async (...request) => (await shop.callsDuring(() => store(...request))).filter(isWrite).length;
    expect(await lastUse()).toBeUndefined();

    expect(await writesOf("POST", "/v1/orders", { id: "1", channel: "web", lines: linesOf({ MUG: 1 }) })).toBe(1);
    await shop.drain();
    expect(await lastUse()).toBe(inHours(0));
    shop.advance(HOUR / 4 - 1);
    expect(await writesOf("GET", "/v1/salable?channel=web&sku=MUG")).toBe(0);
    shop.advance(1);
    expect(await writesOf("GET", "/v1/items?sku=MUG")).toBe(1);
    expect(await writesOf("GET", "/v1/salable?channel=web&sku=MUG")).toBe(0);
    expect(await lastUse()).toBe(inHours(0));

    const erp = await shop.ok("POST", "/v1/integrations", { name: "ERP", scopes: ["*"] });
    await sendSigned(shop, signed(erp));
    expect(await shop.list("/v1/integrations")).toMatchObject([{ lastUsedAt: inHours(0) }]);
  });
});
