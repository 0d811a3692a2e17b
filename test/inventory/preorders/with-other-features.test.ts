import { describe, expect, it } from "vitest";
import { DAY, MINUTE } from "#platform/values";
import { START, simulate } from "../../simulation/machine/index.ts";
import { each, linesOf, manySkus } from "../../support/shop.ts";

const day = (days) => new Date(START + days * DAY).toISOString();

function inShop(scenario) {
  return simulate({ seed: 22 }, ({ call, sleep }) => {
    let commands = 0;
    async function ok(method, path, body?) {
      const answer = await call(method, `/v1/${path}`, body);
      expect(answer.status, JSON.stringify(answer.body)).toBeLessThan(300);
      return answer.body;
    }
    const post = (path, body = {}) => ok("POST", path, { id: `c${commands++}`, ...body });
    return scenario({
      call,
      ok,
      post,
      sleep,
      read: (id) => ok("GET", `orders/${id}`),
      count: (byLocation, sku = "MUG") =>
        post("counts", {
          counts: Object.entries(byLocation).map(([location, quantity]) => ({ sku, location, quantity })),
        }),
      announce: (id, quantities, days, fields = {}) =>
        post("inbounds", { id, to: "default", expectedAt: day(days), lines: linesOf(quantities), ...fields }),
      order: (id, quantities, fields = {}) => post("orders", { id, stock: 1, lines: linesOf(quantities), ...fields }),
    });
  });
}

describe("a waiting line's date", () => {
  it("is in the answer to an amendment, and to a state that reserves again", () =>
    inShop(async ({ ok, post, announce, order, read, sleep }) => {
      for (const effect of ["release", "withhold"]) await ok("PUT", `order-states/${effect}`, { effect });
      await announce("soon", { MUG: 4, TEA: 1 }, 5);
      await announce("later", { MUG: 4 }, 10);
      await order("A", { MUG: 2 }, { shipBy: day(20) });
      const lines = [{ expectedAt: day(10) }, { expectedAt: day(5) }];

      expect(await post("orders/A/amendments", { lines: linesOf({ MUG: 6, TEA: 1 }) })).toMatchObject({ lines });
      await post("orders/A/transitions", { state: "release" });
      expect(await post("orders/A/transitions", { state: "withhold" })).toMatchObject({ lines });
      await sleep(MINUTE);
      expect(await read("A")).toMatchObject({ revision: 3 });
    }));

  it("moves in one revision with the others of a delivery that slips", () =>
    inShop(async ({ post, announce, order, read, sleep }) => {
      const goods = each(manySkus(6), 2);
      await announce("PO", goods, 10);
      await order("A", goods, { shipBy: day(10) });

      await post("inbounds/PO/amendments", { expectedAt: day(12) });
      await sleep(3 * MINUTE);

      expect(await read("A")).toMatchObject({ revision: 1, lines: Array(6).fill({ expectedAt: day(12) }) });
    }));

  it("is not shown on a kit that has its parts, while loose units of one of them wait", () =>
    inShop(async ({ ok, count, announce, order }) => {
      await count({ default: 2 });
      await announce("PO", { MUG: 3 }, 10);
      await ok("PATCH", "items", { sku: "PAIR", components: linesOf({ MUG: 2 }), shipTogether: true });

      const { lines } = await order("A", { PAIR: 1, MUG: 3 }, { shipBy: day(10) });

      expect(lines.map(({ expectedAt }) => expectedAt)).toEqual([undefined, day(10)]);
    }));
});

describe("a backorder that asked to be routed", () => {
  it.each([{ sku: "MUG" }, { stock: 1 }])("gets the units that a lower minQty for %o frees", (scope) =>
    inShop(async ({ ok, count, order, read, sleep }) => {
      await count({ default: 3 });
      await ok("PATCH", "settings", { values: { backorders: "yes" } });
      await ok("PATCH", "settings", { ...scope, values: { minQty: 3 } });
      await order("A", { MUG: 2 }, { routing: {} });
      await sleep(MINUTE);

      await ok("PATCH", "settings", { ...scope, values: { minQty: 0 } });
      await sleep(MINUTE);

      expect(await read("A")).toMatchObject({ lines: [{ unrouted: 0 }] });
    }),
  );

  it("gets the units that a count finds in its stock and no longer in another", () =>
    inShop(async ({ ok, count, order, read, sleep }) => {
      await ok("PUT", "locations/x", { name: "X" });
      await ok("PUT", "stocks/2", { name: "Two", locations: ["x"] });
      await ok("PATCH", "settings", { values: { backorders: "yes" } });
      await count({ default: 0, x: 0 });
      await order("A", { MUG: 2 });
      await order("B", { MUG: 2 }, { stock: 2, routing: {} });
      await count({ default: 2 });
      await sleep(MINUTE);

      await count({ default: 0, x: 2 });
      await sleep(MINUTE);

      expect(await read("B")).toMatchObject({ lines: [{ unrouted: 0 }] });
    }));
});

describe("an ERP's figure that falls", () => {
  it("covers a firm order before an older preorder", () =>
    inShop(async ({ ok, count, announce, order, read, sleep }) => {
      await ok("PUT", "locations/default", { name: "ERP", provider: { id: "external" } });
      await count({ default: 2 });
      await announce("PO", { MUG: 10 }, 10);
      await order("A", { MUG: 10 }, { shipBy: day(10) });
      await order("B", { MUG: 2 });
      await sleep(MINUTE);

      await count({ default: 0 });

      expect(await read("A")).toMatchObject({ lines: [{ dated: 10 }] });
      expect(await read("B")).toMatchObject({ lines: [{ acknowledged: [{ quantity: 2, settled: true }] }] });
    }));
});

describe("a refusal", () => {
  it("names transfers where they may be its cause, and shows the form of a time", () =>
    inShop(async ({ ok, call, count, announce }) => {
      await ok("PUT", "locations/x", { name: "X" });
      await count({ default: 5 });
      await announce("T", { MUG: 2 }, 10, { from: "default", to: "x" });

      const sale = await call("POST", "/v1/adjustments", {
        id: "s",
        sku: "MUG",
        location: "default",
        type: "sell",
        quantity: 4,
      });
      const enquiry = await call("GET", "/v1/salable?stock=1&sku=MUG&by=2030-01-01");

      expect(sale.body.detail).toContain("transfers or open orders need these units");
      expect(enquiry.body.detail).toContain("by: Must be a time with its zone, such as");
    }));
});

describe("a backorder", () => {
  it("is routed when a larger one before it, which had the goods, is cancelled", () =>
    inShop(async ({ ok, post, count, order, read, sleep }) => {
      await count({ default: 0 });
      await ok("PATCH", "settings", { values: { backorders: "yes" } });
      await order("A", { MUG: 2 });
      await order("B", { MUG: 1 }, { routing: {} });
      await count({ default: 2 });
      await sleep(MINUTE);

      await post("orders/A/cancellations");
      await sleep(MINUTE);

      expect(await read("B")).toMatchObject({ fulfillments: [{ location: "default" }] });
    }));
});

describe("a dated promise", () => {
  it("keeps the goods that it lacks when a routed order is cancelled without restocking", () =>
    inShop(async ({ ok, post, count, order }) => {
      await count({ default: 4 });
      await order("A", { MUG: 2 }, { shipBy: day(10) });
      await order("B", { MUG: 2 }, { routing: {} });
      await count({ default: 3 });

      await post("orders/B/cancellations", { restock: false });

      expect((await ok("GET", "levels?sku=MUG")).items).toMatchObject([{ onHand: 2 }]);
    }));

  it("stops Magento's transfer from marking the level that its delivery is due at out of stock", () =>
    inShop(async ({ call, ok, announce, order }) => {
      await ok("PUT", "locations/y", { name: "Y" });
      await announce("PO", { MUG: 3 }, 10);
      await order("A", { MUG: 2 }, { shipBy: day(10) });

      const transfer = { skus: ["MUG"], originSource: "default", destinationSource: "y", unassignFromOrigin: false };
      const { status, body } = await call("POST", "/rest/V1/inventory/bulk-product-source-transfer", transfer);

      expect([status, JSON.stringify(body)]).toEqual([400, expect.stringContaining("open orders need")]);
    }));
});
