import { describe, expect, it } from "vitest";
import { FAULTS, isWrite } from "../../support/faults.ts";
import { expectProblem, openTestShop } from "../../support/shop.ts";
import { beforeWrite } from "../../support/warehouse.ts";

const schedule = { kind: "fixed", unit: "month", count: 1 };

/** For each record its address, and a body that differs for each of 0, 1 and 2. */
const RECORDS = {
  "/v1/locations/leeds": (n) => ({ name: `Leeds ${n}` }),
  "/v1/stocks/7": (n) => ({ name: `Stock ${n}`, locations: ["default"] }),
  "/v1/channels/web": (n) => ({ stock: 1, strategy: ["REGULAR", "RESTRICT", "IRON_RESERVE"][n] }),
  "/v1/channels/base/groups/g": (n) => ({ sku: "MUG", allocations: [{ location: "default", quantity: n }] }),
  "/v1/order-states/paid": (n) => ({ effect: ["withhold", "deduct", "release"][n] }),
  "/v1/locations/default/storage-locations/a1": (n) => ({ name: `Shelf ${n}` }),
  "/v1/locations/default/pickup-point": (n) => ({ enabled: false, name: `Desk ${n}` }),
  "/v1/queues/mail": (n) => ({ processor: "pull", leaseSeconds: 60 + n }),
  "/v1/webhooks/erp": (n) => ({ url: `https://example.com/${n}`, enabled: false }),
  "/v1/price-rules/bulk": (n) => ({ rules: [{ qtyStart: 1 + n, value: "1.50" }] }),
  "/v1/plans/api": (n) => ({ currency: "USD", price: `${n}`, schedule }),
};

describe("an etag", () => {
  it("keeps the second of two editors from overwriting the first, for every kind of set-up", async () => {
    const shop = await openTestShop();
    for (const [url, bodyOf] of Object.entries(RECORDS)) {
      const put = (n, ifMatch) => shop.call("PUT", url, { ...bodyOf(n), ifMatch });
      const created = await put(0, null);
      expect(created.status, url).toBe(201);
      const { etag } = await shop.ok("GET", url);
      expect(created.body.etag, url).toBe(etag);
      if (!url.endsWith("pickup-point")) {
        expect(await shop.list(url.replace(/\/\w+$/, "")), url).toContainEqual(expect.objectContaining({ etag }));
      }
      expectProblem(await put(1, null), 409, "stale_version");

      const first = await put(1, etag);
      expectProblem(await put(2, etag), 409, "stale_version");
      expect((await shop.ok("GET", url)).etag, url).toBe(first.body.etag);
      expect((await put(1, etag)).status, `a repeat at ${url}`).toBe(200);
      expect((await put(2, undefined)).status, `no precondition at ${url}`).toBe(200);

      await shop.ok("DELETE", url);
      expect((await put(1, etag)).body.detail, url).toContain("deleted");
    }
  });

  it.each(["/v1/locations/leeds", "/v1/channels/base/groups/g", "/v1/price-rules/bulk"])(
    "refuses a write to %s that another overtakes between its read and its write",
    async (url) => {
      const shop = await openTestShop();
      const { etag: ifMatch } = await shop.ok("PUT", url, RECORDS[url](0));
      using _ = beforeWrite(shop, 1, () => shop.ok("PUT", url, { ...RECORDS[url](1), ifMatch }));
      expectProblem(await shop.call("PUT", url, { ...RECORDS[url](2), ifMatch }), 409, "stale_version");
    },
  );

  it("does not take a write whose answer was lost for another's", async () => {
    const shop = await openTestShop();
    const url = "/v1/queues/mail";
    const { etag: ifMatch } = await shop.ok("PUT", url, RECORDS[url](0));
    let writes = 0;
    using _ = shop.intercept((call, send) =>
      isWrite(call) && ++writes === 1 ? FAULTS.lostResponse(call, send) : send(),
    );
    expect(await shop.ok("PUT", url, { ...RECORDS[url](1), ifMatch })).toMatchObject({ leaseSeconds: 61 });
  });

  it("notices a change through a vendor's API", async () => {
    const shop = await openTestShop();
    const { id, etag, ...stock } = await shop.ok("GET", "/v1/stocks/1");
    await shop.ok("PUT", "/rest/V1/inventory/stocks/1", { stock: { name: "Main" } });
    expectProblem(await shop.call("PUT", "/v1/stocks/1", { ...stock, ifMatch: etag }), 409, "stale_version");
  });

  it("is ignored in a body, so a program that sends answers back works as before", async () => {
    const shop = await openTestShop();
    const { code, ...location } = await shop.ok("GET", "/v1/locations/default");
    expect((await shop.call("PUT", "/v1/locations/copy", location)).status).toBe(201);
  });

  it("stays the same for an allocation group while it sells and its SKU is renamed", async () => {
    const shop = await openTestShop();
    const url = "/v1/channels/base/groups/g";
    await shop.count({ MUG: 5 });
    const { etag } = await shop.ok("PUT", url, RECORDS[url](2));
    await shop.order("1", { MUG: 1 }, { channel: "base" });
    await shop.ok("POST", "/v1/renames", { id: "r", from: "MUG", to: "CUP" });
    expect(await shop.ok("GET", url)).toMatchObject({ etag, sku: "CUP", allocations: [{ used: 1 }] });
  });

  it("guards the settings of the shop, a place, an item type and a SKU", async () => {
    const shop = await openTestShop();
    await shop.count({ MUG: 5 });
    await shop.ok("PATCH", "/v1/settings", { itemType: "bulk", values: {}, ifMatch: null });
    const cases = [
      [{}, "minQty"],
      [{ stock: 1 }, "onlyLeftBelow"],
      [{ location: "DEFAULT" }, "notifyBelow"],
      [{ itemType: "bulk" }, "minSaleQty"],
      [{ sku: "MUG" }, "maxSaleQty"],
      [{ sku: "MUG" }, "leadTimeDays"],
      [{ sku: "POT", location: "default" }, "safetyStock"],
    ];
    for (const [scope, name] of cases) {
      const { etag: ifMatch } = await shop.ok("GET", `/v1/settings?${new URLSearchParams(scope)}`);
      const patch = (value) => shop.call("PATCH", "/v1/settings", { ...scope, values: { [name]: value }, ifMatch });
      expect((await patch(2)).status, name).toBe(200);
      expectProblem(await patch(3), 409, "stale_version");
      expect((await patch(2)).body.values[name]).toBe(2);
    }
  });
});
