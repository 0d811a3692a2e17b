import { describe, expect, it } from "vitest";
import { ALLOW_LOOPBACK, startReceiver } from "../../support/receiver.ts";
import { manySkus, openTestShop } from "../../support/shop.ts";
import { beforeWrite, iso, openWarehouse } from "../../support/warehouse.ts";

describe("a count at an ERP's location", () => {
  it("covers no order if its figure has not fallen", async () => {
    const shop = await openWarehouse();
    await shop.send({ MUG: { e: 5 } });
    await shop.place("1", { MUG: 2 }, 4);
    await shop.send({ MUG: { e: 5 } });
    await shop.ship("1");
    expect([await shop.onHand("MUG"), await shop.salable("MUG", 4)]).toEqual([{ e: 3 }, 3]);
  });

  it("leaves the shipment to be pushed when orders are not", async () => {
    const receiver = await startReceiver();
    const shop = await openWarehouse({ erp: { url: receiver.url, pushOrders: false }, environment: ALLOW_LOOPBACK });
    await shop.send({ MUG: { e: 5 } });
    await shop.place("1", { MUG: 2 }, 4);
    await shop.send({ MUG: { e: 5 } });
    await shop.ship("1");
    await shop.drain();
    expect(await shop.salable("MUG", 4)).toBe(3);
    expect(receiver.requests.map(({ body }) => JSON.parse(body).data.adjustment)).toMatchObject([{ quantity: -2 }]);
  });

  it("shows 5, 4, 4, 4 for one sale when it comes through Magento's source items", async () => {
    const shop = await openWarehouse();
    const count = async (quantity) => {
      await shop.drain();
      const sourceItems = [{ sku: "MUG", source_code: "e", quantity, status: 1 }];
      await shop.ok("POST", "/rest/V1/inventory/source-items", { sourceItems });
    };
    const seen = [];
    for (const step of [() => count(5), () => shop.place("1", { MUG: 1 }, 4), () => count(4), () => shop.ship("1")]) {
      await step();
      seen.push(await shop.salable("MUG", 4));
    }
    expect(seen).toEqual([5, 4, 4, 4]);
    await shop.expectBalanced("MUG");
  });

  it.each([true, false])("covers no order in the place of one cancelled since (listed: %s)", async (isListed) => {
    const shop = await openWarehouse();
    await shop.send({ MUG: { e: 12 } });
    await shop.place("A", { MUG: 3 }, 4);
    await shop.place("B", { MUG: 9 }, 4);
    await shop.drain();
    const asOf = iso();
    shop.advance(2000);
    await shop.cancel("A");
    if (!isListed) await shop.drain();

    const late = await shop.post("/v1/counts", { asOf, counts: [{ sku: "MUG", location: "e", quantity: 9 }] });

    expect(late.body).toMatchObject({ updated: 1, settled: 0 });
    await shop.send({ MUG: { e: 12 } });
    expect(await shop.salable("MUG", 4)).toBe(3);
    await shop.expectBalanced("MUG");
  });

  it("covers the oldest orders, holds last, and none from after its time", async () => {
    const shop = await openWarehouse();
    await shop.send({ MUG: { e: 10 } });
    await shop.place("hold", { MUG: 1 }, 4, { expiresInSeconds: 600 });
    for (const id of ["old", "young"]) await shop.place(id, { MUG: 2 }, 4);
    expect(await shop.send({ MUG: { e: 7 } })).toMatchObject({ settled: 3 });
    const covered = async (id) => (await shop.line(id)).acknowledged?.map(({ quantity }) => quantity);
    expect([await covered("old"), await covered("young"), await covered("hold")]).toEqual([[2], [1], undefined]);

    const asOf = iso();
    shop.advance(1000);
    await shop.place("late", { MUG: 1 }, 4);
    expect(await shop.send({ MUG: { e: 4 } }, { asOf })).toMatchObject({ settled: 2 });
    expect(await covered("late")).toBeUndefined();
    expect(await shop.ok("GET", "/v1/orders/hold")).toMatchObject({ status: "held" });
    await shop.expectBalanced("MUG");
  });

  it("covers an order that shipped after its time", async () => {
    const shop = await openWarehouse();
    await shop.send({ MUG: { e: 5 } });
    await shop.place("1", { MUG: 1 }, 4);
    const asOf = iso();
    shop.advance(1000);
    await shop.ship("1");
    await shop.send({ MUG: { e: 4 } }, { asOf });
    expect(await shop.salable("MUG", 4)).toBe(4);
  });

  it("takes a fall for a loss when the ERP also sells elsewhere", async () => {
    const shop = await openWarehouse({ erp: { inferBookings: false } });
    await shop.send({ MUG: { e: 5 } });
    await shop.place("1", { MUG: 1 }, 4);
    await shop.send({ MUG: { e: 4 } });
    await shop.ship("1");
    expect(await shop.salable("MUG", 4)).toBe(3);
  });

  it("waits for the stream to list an order that has only just taken another's place", async () => {
    const shop = await openWarehouse();
    const other = await openTestShop({ name: shop.name });
    await shop.send({ MUG: { e: 6 } });
    await shop.place("0", { MUG: 1 }, 4);
    await shop.drain();
    await shop.ship("0");
    await shop.place("1", { MUG: 1 }, 4);
    let looks = 0;
    using _ = shop.intercept(async (call, send) => {
      if (JSON.stringify(call).includes("OPEN#") && ++looks === 2) await other.drain();
      return send();
    });
    expect(await shop.count({ MUG: { e: 4 } })).toMatchObject({ settled: 1 });
  });

  it("says in an import's report how many units it settled", async () => {
    const shop = await openWarehouse();
    await shop.send({ MUG: { e: 5 } });
    await shop.place("1", { MUG: 2 }, 4);
    await shop.drain();
    const file = Buffer.from("source_code,sku,quantity\ne,MUG,3\n");
    expect(await shop.ok("POST", "/v1/imports?wait=true", file)).toMatchObject({ updated: 1, settled: 2 });
  });
});

describe("what a count covers", () => {
  it.each([
    ["first", [0, 1]],
    ["last", [1, 0]],
  ])("stays covered when the one of two late counts that names a shipped order comes %s", async (_, turns) => {
    const shop = await openWarehouse();
    await shop.send({ MUG: { x: 5 } });
    await shop.place("1", { MUG: 1 });
    const counts = [{ asOf: iso(), settles: ["1"] }, { asOf: iso(Date.now() + 500) }];
    shop.advance(1000);
    await shop.ship("1");
    for (const turn of turns) await shop.send({ MUG: { x: 4 } }, counts[turn]);
    expect(await shop.salable("MUG", 2)).toBe(4);
    await shop.expectBalanced("MUG");
  });

  it.each([[[100]], [[90, 10]]])("is all of 100 orders that counts name in parts of %j", async (parts) => {
    const shop = await openWarehouse();
    await shop.send({ MUG: { x: 100, y: 50 } });
    const ids = manySkus(100, "order");
    for (const id of ids) await shop.order(id, { MUG: 1 }, { stock: 2 });
    for (const size of parts) await shop.send({ MUG: { x: 0 } }, { settles: ids.splice(0, size) });
    expect(await shop.salable("MUG", 2)).toBe(50);
    await shop.expectBalanced("MUG");
  });

  it("is on the shipment's lots, so a recall finds the order", async () => {
    const shop = await openWarehouse();
    await shop.lot({ quantity: 5, batch: "B" });
    await shop.place("1", { MUG: 2 });
    await shop.send({ MUG: { x: 3 } }, { settles: ["1"] });
    expect((await shop.ship("1")).body.fulfillments[0].lines).toMatchObject([{ lots: [{ batch: "B", quantity: 2 }] }]);
    await shop.expectBalanced("MUG");
    expect(await shop.list("/v1/batch-orders?batch=B")).toMatchObject([{ orderId: "1", quantity: 2 }]);
  });

  it("is traced together with the units of the same lot that it does not cover", async () => {
    const shop = await openWarehouse();
    await shop.lot({ quantity: 5, batch: "B", location: "e" });
    await shop.lot({ quantity: 3, batch: "OLD", location: "e", expiresAt: iso(Date.now() - 1) });
    await shop.place("1", { MUG: 5 }, 4);
    await shop.send({ MUG: { e: 6 } });
    await shop.adjust({ sku: "MUG", location: "e", type: "external_decrease", quantity: 1 });
    await shop.ship("1");
    await shop.expectBalanced("MUG");
    expect(await shop.list("/v1/batch-orders?batch=B")).toMatchObject([{ orderId: "1", quantity: 4 }]);
    expect(await shop.list("/v1/batch-orders?batch=OLD")).toEqual([]);
  });

  it("goes back into its lot when the order is cancelled and the figure rises again", async () => {
    const shop = await openWarehouse();
    await shop.lot({ quantity: 5, batch: "B" });
    await shop.place("1", { MUG: 2 });
    await shop.send({ MUG: { x: 3 } }, { settles: ["1"] });
    await shop.cancel("1");
    await shop.send({ MUG: { x: 5 } });
    expect(await shop.lots()).toMatchObject([{ batch: "B", quantity: 5 }]);
  });
});

describe("a change of one lot among several", () => {
  it("settles no acknowledged order", async () => {
    const shop = await openWarehouse();
    await shop.lot({ quantity: 5, batch: "good" });
    const expired = await shop.lot({ quantity: 3, expiresAt: iso(Date.now() - 1) });
    await shop.place("1", { MUG: 2 });
    await shop.onOrder("acknowledgements")("1", { location: "x" });
    await shop.ok("DELETE", `/v1/lots/${expired.id}`);
    expect(await shop.salable("MUG", 2)).toBe(3);
  });

  it.each([
    [4, 9],
    [8, 10],
  ])("to %i leaves an earlier count of 10 at %i", async (quantity, onHand) => {
    const shop = await openWarehouse();
    await shop.lot({ quantity: 50, batch: "A" });
    const { id } = await shop.lot({ quantity: 5, batch: "B" });
    const asOf = iso(Date.now() + 500);
    shop.advance(1000);
    await shop.ok("PATCH", `/v1/lots/${id}`, { quantity });
    await shop.send({ MUG: { x: 10 } }, { asOf });
    expect(await shop.onHand("MUG")).toEqual({ x: onHand });
  });
});

describe("an absolute figure", () => {
  const level = { sku: "MUG", location: "x" };

  it.each([
    ["what is left", "/v1/left", { stock: 2, changes: [{ ...level, action: "set", quantity: 20 }] }, { x: 20 }],
    ["a removal", "/v1/levels/removals", { levels: [level] }, {}],
  ])("such as %s has no earlier count added to it", async (_, url, body, onHand) => {
    const shop = await openWarehouse();
    await shop.send({ MUG: { x: 0 } });
    const asOf = iso();
    shop.advance(1000);
    await shop.post(url, body);
    expect(await shop.send({ MUG: { x: 20 } }, { asOf })).toMatchObject({ ignored: 1 });
    expect(await shop.onHand("MUG")).toEqual(onHand);
  });

  it("keeps on top a shipment that overtakes it on its way to the table", async () => {
    const shop = await openWarehouse();
    await shop.send({ MUG: { x: 5 } });
    await shop.place("1", { MUG: 2 });
    using _ = beforeWrite(shop, 1, (other) => other.ship("1"));
    await shop.count({ MUG: { x: 9 } });
    expect(await shop.onHand("MUG")).toEqual({ x: 7 });
  });
});

describe("a cancellation without restocking", () => {
  it.each([
    [0, 0, 0],
    [3, 3, 3],
    [4, 3, 3],
  ])("after a count of %i, beside another order of %i, leaves %i", async (counted, others, left) => {
    const shop = await openWarehouse();
    await shop.send({ MUG: { x: 5 } });
    await shop.place("1", { MUG: 2 }, 2, { routing: {} });
    if (others) await shop.place("2", { MUG: others });
    await shop.send({ MUG: { x: counted } });
    expect((await shop.cancel("1", { restock: false })).body.status).toBe("cancelled");
    expect(await shop.onHand("MUG")).toEqual({ x: left });
  });
});
