import { describe, expect, it } from "vitest";
import { FAULTS } from "../../support/faults.ts";
import { expectProblem, openTestShop } from "../../support/shop.ts";

describe("locations, stocks and channels", () => {
  it("starts a shop with one of each", async () => {
    const shop = await openTestShop();
    expect(await shop.list("/v1/locations")).toMatchObject([{ code: "default", name: "Default", enabled: true }]);
    expect(await shop.list("/v1/stocks")).toMatchObject([{ id: 1, name: "Default", locations: ["default"] }]);
    expect(await shop.list("/v1/channels")).toMatchObject([{ code: "base", stock: 1 }]);
  });

  it("creates with 201, replaces with 200, and keeps a code's first spelling", async () => {
    const shop = await openTestShop();
    expect((await shop.call("PUT", "/v1/locations/Leeds", { name: "Leeds", postcode: "LS1" })).status).toBe(201);
    expect((await shop.call("PUT", "/v1/locations/LEEDS", { name: "North" })).status).toBe(200);
    const replaced = { code: "Leeds", name: "North", enabled: true, etag: expect.any(String) };
    expect(await shop.ok("GET", "/v1/locations/leeds")).toEqual(replaced);
    expect(await shop.ok("PUT", "/v1/stocks/2", { name: "UK", locations: ["lEEds"] })).toMatchObject({
      locations: ["Leeds"],
    });
  });

  it("treats names that mean something to JavaScript as plain text", async () => {
    const shop = await openTestShop();
    await shop.stocks({ 2: ["__proto__", "constructor"] });
    const counts = ["__proto__", "constructor"].map((name) => ({ sku: name, location: name, quantity: 1 }));
    await shop.ok("POST", "/v1/counts", { id: "__proto__", counts });
    await shop.ok("POST", "/v1/orders", { id: "toString", stock: 2, lines: [{ sku: "__proto__", quantity: 1 }] });
    expect((await shop.ship("toString")).body.fulfillments).toMatchObject([{ location: "__proto__" }]);
    await shop.expectBalanced("__proto__", "constructor");
  });

  it("refuses a stock or channel that names what is not there", async () => {
    const shop = await openTestShop();
    const put = (locations) => shop.call("PUT", "/v1/stocks/2", { name: "UK", locations });
    expectProblem(await put(["default", "nowhere"]), 422, "invalid", "locations[1]");
    expectProblem(await put(["default", "DEFAULT"]), 422, "invalid", "locations[1]");
    expectProblem(await shop.call("PUT", "/v1/channels/web", { stock: 2 }), 422, "invalid", "stock");
    expectProblem(await shop.call("GET", "/v1/stocks/2"), 404, "not_found");
  });

  it("pages through stocks in the order of their ids", async () => {
    const shop = await openTestShop();
    await shop.stocks({ 10: [], 9: [], 100: [] });
    expect((await shop.list("/v1/stocks?limit=2")).map(({ id }) => id)).toEqual([1, 9, 10, 100]);
    expect((await shop.ok("GET", "/v1/stocks?limit=4")).next).toBeUndefined();
  });

  it("deletes only what nothing depends on", async () => {
    const shop = await openTestShop();
    await shop.stocks({ 2: ["used", "spare"] });
    await shop.ok("PUT", "/v1/channels/web", { stock: 2 });
    await shop.count({ MUG: { used: 1 } });
    await shop.order("o", { MUG: 1 }, { channel: "web" });
    const remove = (path) => shop.call("DELETE", `/v1/${path}`);

    for (const path of ["locations/spare", "stocks/2", "stocks/1", "locations/default"])
      expectProblem(await remove(path), 409, "in_use");
    expect((await remove("channels/web")).status).toBe(204);
    expect((await remove("stocks/2")).body.detail).toContain("open orders");
    await shop.cancel("o");
    expect([(await remove("stocks/2")).status, (await remove("locations/spare")).status]).toEqual([204, 204]);
    expect((await remove("locations/used")).body.detail).toContain("Disable it");
  });

  it("gives the right answer to a change whose write got through unanswered", async () => {
    const shop = await openTestShop();
    using _ = shop.intercept(FAULTS.lostResponse);
    const statuses = [
      await shop.call("PUT", "/v1/channels/web", { stock: 1 }),
      await shop.call("DELETE", "/v1/channels/web"),
    ];
    expect(statuses.map(({ status }) => status)).toEqual([201, 204]);
  });

  it("loses none of many changes made at once", async () => {
    const shop = await openTestShop();
    await Promise.all(Array.from({ length: 12 }, (_, at) => shop.ok("PUT", `/v1/locations/l${at}`, { name: "L" })));
    const other = await openTestShop({ name: shop.name });
    expect(await other.list("/v1/locations")).toHaveLength(13);
  });
});
