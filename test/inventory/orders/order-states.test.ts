import { describe, expect, it } from "vitest";
import { expectProblem, linesOf } from "../../support/shop.ts";
import { iso, shopWithErp } from "../erp/erp.ts";

async function withOrder(fields = {}) {
  const shop = await shopWithErp();
  const effects = { Processing: "withhold", Complete: "deduct", "On hold": "release" };
  for (const [name, effect] of Object.entries(effects))
    await shop.ok("PUT", `/v1/order-states/${encodeURIComponent(name)}`, { effect });
  await shop.send({ MUG: 10, CUP: 10 });
  await shop.order("1", { MUG: 3 }, fields);
  return {
    ...shop,
    enter: (state) => shop.onOrder("transitions")("1", { state }),
    amend: (quantities, more = {}) => shop.onOrder("amendments")("1", { lines: linesOf(quantities), ...more }),
    async entries(sku) {
      await shop.expectBalanced(sku);
      return (await shop.ledger(sku))
        .slice(1)
        .map(({ type, quantity }) => `${type} ${quantity}`)
        .sort();
    },
  };
}

describe("a shop's own order states", () => {
  it("are listed, read and deleted whatever their letter case", async () => {
    const shop = await withOrder();
    expect((await shop.call("PUT", "/v1/order-states/COMPLETE", { effect: "release" })).body).toMatchObject({
      name: "Complete",
      effect: "release",
    });
    await shop.ok("DELETE", "/v1/order-states/processing");
    expect((await shop.list("/v1/order-states")).map(({ name }) => name)).toEqual(["Complete", "On hold"]);
    expectProblem(await shop.call("GET", "/v1/order-states/Processing"), 404, "not_found");
  });

  it("release units, withhold them again, and deduct them for good", async () => {
    const shop = await withOrder();
    const entering = async (state) => [
      (await shop.enter(state)).body.effect,
      ...Object.values(await shop.figures("MUG")),
    ];
    expect(await entering("unmapped")).toEqual([undefined, 10, 7]);
    expect(await entering("on hold")).toEqual(["release", 10, 10]);
    expect(await entering("Processing")).toEqual(["withhold", 10, 7]);
    expect(await entering("Complete")).toEqual(["deduct", 7, 7]);
    expect(await entering("On hold")).toEqual(["deduct", 7, 7]);
    expect(await shop.ok("GET", "/v1/orders/1")).toMatchObject({ state: "On hold", status: "shipped" });
    await shop.expectBalanced("MUG");
  });

  it("deduct straight from released, but never units that have been sold meanwhile", async () => {
    const shop = await withOrder({ expiresInSeconds: 600 });
    await shop.enter("On hold");
    await shop.order("2", { MUG: 8 });
    for (const state of ["Processing", "Complete"]) expectProblem(await shop.enter(state), 409, "insufficient_stock");
    await shop.cancel("2");
    await shop.enter("Complete");
    expect(await shop.figures("MUG")).toEqual({ onHand: 7, salable: 7 });
    await shop.expectBalanced("MUG");
  });

  it("deduct at an external location what was released when its last count came", async () => {
    const shop = await withOrder();
    await shop.ok("PUT", "/v1/locations/default", { name: "ERP", provider: { id: "external" } });
    await shop.enter("On hold");
    await shop.send({ MUG: 9 });
    await shop.enter("Complete");
    expect(await shop.figures("MUG")).toEqual({ onHand: 6, salable: 6 });
  });

  it("do not bring back what was cancelled", async () => {
    const shop = await withOrder();
    await shop.cancel("1", { lines: linesOf({ MUG: 1 }) });
    await shop.enter("On hold");
    await shop.enter("Processing");
    expect(await shop.salable("MUG")).toBe(8);
    await shop.enter("On hold");
    await shop.cancel("1");
    await shop.enter("Processing");
    expect(await shop.salable("MUG")).toBe(10);
  });
});

describe("changing an order's quantities", () => {
  it("posts only the difference, adds SKUs and takes them away", async () => {
    const shop = await withOrder({ routing: {} });
    await shop.amend({ mug: 5, CUP: 2 });
    const { body } = await shop.amend({ MUG: 1, CUP: 2 }, { id: "a" });
    expect(body.lines).toMatchObject([
      { sku: "MUG", quantity: 1, cancelled: 0, unrouted: 0 },
      { sku: "CUP", quantity: 2, unrouted: 2 },
    ]);
    await shop.amend({ CUP: 0 });
    expect((await shop.amend({ MUG: 1, CUP: 2 }, { id: "a" })).body).toEqual(body);
    expect(await shop.entries("MUG")).toEqual(["order_amended -2", "order_amended 4", "order_placed -3"]);
    expect([await shop.salable("MUG"), await shop.salable("CUP")]).toEqual([9, 10]);
  });

  it("is all or nothing, and keeps to the stock, the quantity rules and what has shipped", async () => {
    const shop = await withOrder();
    await shop.ship("1", { lines: linesOf({ MUG: 2 }) });
    expectProblem(await shop.amend({ CUP: 1, MUG: 11 }), 409, "insufficient_stock", "lines[1].quantity");
    expectProblem(await shop.amend({ MUG: 3.5 }), 422, "quantity_rule", "lines[0].quantity");
    expectProblem(await shop.amend({ MUG: 1 }), 409, "exceeds_order", "lines[0].quantity");
    expect(await shop.salable("CUP")).toBe(10);
    expect((await shop.amend({ MUG: 2 })).body.status).toBe("shipped");
    expectProblem(await shop.amend({ MUG: 3 }), 409, "wrong_state");
  });

  it("sells or returns the difference once the order's state has deducted it", async () => {
    const shop = await withOrder();
    await shop.enter("Complete");
    await shop.amend({ MUG: 5 });
    await shop.amend({ MUG: 4 });
    const entries = await shop.entries("MUG");
    expect(entries.filter((entry) => !entry.startsWith("order_"))).toEqual(["return 1", "sell -2", "sell -3"]);
  });

  it("posts nothing while the order is released", async () => {
    const shop = await withOrder();
    await shop.enter("On hold");
    await shop.amend({ MUG: 6, CUP: 20 });
    await shop.amend({ CUP: 1 });
    expect([await shop.salable("MUG"), await shop.salable("CUP")]).toEqual([10, 10]);
    await shop.enter("Processing");
    expect([await shop.salable("MUG"), await shop.salable("CUP")]).toEqual([4, 9]);
    await shop.expectBalanced("MUG", "CUP");
  });

  it("leaves a hold that can still be cancelled, although a line is empty", async () => {
    const shop = await withOrder({ expiresInSeconds: 600 });
    await shop.amend({ MUG: 0, CUP: 1 });
    expect((await shop.cancel("1")).body).toMatchObject({ status: "cancelled", hold: { state: "cancelled" } });
  });

  it("deducts at an external location only the units that were added since its count", async () => {
    const shop = await withOrder();
    await shop.ok("PUT", "/v1/locations/default", { name: "ERP", provider: { id: "external" } });
    await shop.drain();
    await shop.send({ MUG: 7 });
    shop.advance(1000);
    await shop.amend({ MUG: 4 });
    await shop.ship("1", { lines: linesOf({ MUG: 2 }) });
    await shop.ship("1");
    expect(await shop.figures("MUG")).toEqual({ onHand: 6, salable: 6 });
    await shop.expectBalanced("MUG");
  });

  it.each([
    ["wait", () => {}],
    ["are acknowledged", (shop) => shop.acknowledge("1")],
    ["have shipped in part", (shop) => shop.ship("1", { lines: linesOf({ MUG: 4 }) })],
  ])("keeps added units from sale when an earlier count names the order, and they %s", async (_, meanwhile) => {
    const shop = await withOrder();
    const asOf = iso();
    shop.advance(1000);
    await shop.amend({ MUG: 5 });
    await meanwhile(shop);
    await shop.send({ MUG: 7 }, { asOf, settles: ["1"] });
    expect(await shop.salable("MUG")).toBe(5);
    await shop.ship("1");
    expect(await shop.figures("MUG")).toEqual({ onHand: 5, salable: 5 });
    await shop.expectBalanced("MUG");
  });

  it("gives up settled units last, and deducts those added since the count", async () => {
    const shop = await withOrder();
    await shop.send({ MUG: 7 }, { settles: ["1"] });
    await shop.amend({ MUG: 6 });
    await shop.amend({ MUG: 4 });
    await shop.ship("1");
    expect(await shop.figures("MUG")).toEqual({ onHand: 6, salable: 6 });
    await shop.expectBalanced("MUG");
  });
});
