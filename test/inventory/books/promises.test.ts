import { describe, expect, it } from "vitest";
import { expectProblem, linesOf, openTestShop } from "../../support/shop.ts";
import { beforeWrite, openWarehouse } from "../../support/warehouse.ts";

/** Five are on hand, and A has ordered them while backorders are allowed. */
async function withFirmOrder(location = "x", stock = 2) {
  const shop = await openWarehouse();
  await shop.configure({ backorders: "yes" });
  await shop.send({ MUG: { [location]: 5 } });
  await shop.place("A", { MUG: 5 }, stock);
  return shop;
}

describe("a backorder", () => {
  it.each([{}, { later: true }])("is not routed as it is placed with %j, and the firm order ships", async (routing) => {
    const shop = await withFirmOrder();
    await shop.place("B", { MUG: 5 }, 2, { routing });
    await shop.drain();
    expect(await shop.line("B")).toMatchObject({ backordered: 5, onBackorder: 5, unrouted: 5 });
    expect((await shop.ship("A")).status).toBe(201);
    await shop.expectBalanced("MUG");
  });

  it.each([
    ["x", 2],
    ["e", 4],
  ])("ships from %s only what no firm order needs", async (location, stock) => {
    const shop = await withFirmOrder(location, stock);
    await shop.place("B", { MUG: 5 }, stock);
    await shop.adjust({ sku: "MUG", location, type: "new", quantity: 2 });
    expectProblem(await shop.ship("B", { lines: [{ sku: "MUG", quantity: 3, location }] }), 409, "insufficient_stock");
    expect((await shop.ship("B", { lines: linesOf({ MUG: 2 }) })).body.lines).toMatchObject([{ onBackorder: 3 }]);
    expect((await shop.ship("A")).status).toBe(201);
    await shop.expectBalanced("MUG");
  });

  it("keeps its goods when an order whose units would become safety stock is routed again", async () => {
    const shop = await withFirmOrder("y");
    await shop.onOrder("routings")("A");
    await shop.place("B", { MUG: 1 });
    await shop.configure({ safetyStock: 1 }, { sku: "MUG", location: "y" });
    await shop.send({ MUG: { x: 1 } });
    const { status, body } = await shop.onOrder("routings")("A");
    expect([status, body.fulfillments]).toMatchObject([201, [{ location: "y", lines: [{ quantity: 5 }] }]]);
    expect((await shop.ship("B")).status).toBe(201);
    expect((await shop.ship("A")).status).toBe(201);
    await shop.expectBalanced("MUG");
  });

  it("is the first part of a line to be cancelled", async () => {
    const shop = await withFirmOrder();
    await shop.onOrder("amendments")("A", { lines: linesOf({ MUG: 8 }) });
    expect((await shop.cancel("A", { lines: linesOf({ MUG: 2 }) })).body.lines).toMatchObject([
      { open: 6, onBackorder: 1 },
    ]);
    await shop.expectBalanced("MUG");
  });

  it("is what the second of two simultaneous orders for the last units becomes", async () => {
    const shop = await openWarehouse();
    await shop.configure({ backorders: "yes" });
    await shop.send({ MUG: { x: 5 } });
    using _ = beforeWrite(shop, 1, (other) => other.order("A", { MUG: 4 }, { stock: 2 }));
    expect((await shop.place("B", { MUG: 4 })).lines).toMatchObject([{ onBackorder: 3 }]);
  });

  it("keeps its kind when it is sold from a hot SKU's shards", async () => {
    const shop = await withFirmOrder();
    await shop.configure({ flashSale: true }, { sku: "MUG" });
    for (const id of ["B", "C", "D"]) await shop.place(id, { MUG: 1 });
    expect((await shop.ship("A")).status).toBe(201);
    await shop.expectBalanced("MUG");
  });
});

describe("a firm order", () => {
  it("is reported when its goods are lost, although backorders are allowed", async () => {
    const shop = await withFirmOrder();
    await shop.place("B", { MUG: 1 });
    await shop.send({ MUG: { x: 0 } });
    expect(await shop.unfillable()).toEqual(["A"]);
  });

  it("ships although safety stock was raised after it", async () => {
    const shop = await withFirmOrder();
    await shop.configure({ safetyStock: 2 });
    expect(await shop.unfillable()).toEqual([]);
    expect((await shop.ship("A")).body.status).toBe("shipped");
  });

  it("ships from safety stock when an allocation's order has the rest, and so does that order", async () => {
    const shop = await openWarehouse();
    await shop.send({ MUG: { x: 4 } });
    await shop.configure({ safetyStock: 2 }, { location: "x" });
    await shop.ok("PUT", "/v1/channels/app", { stock: 2, strategy: "RESTRICT" });
    await shop.ok("PUT", "/v1/channels/app/groups/g", { sku: "MUG", allocations: [{ location: "x", quantity: 1 }] });
    await shop.place("A", { MUG: 1 });
    await shop.ok("POST", "/v1/orders", { id: "B", channel: "app", lines: linesOf({ MUG: 1 }) });
    await shop.send({ MUG: { x: 3 } });
    expect(await shop.unfillable()).toEqual([]);
    expect([(await shop.ship("A")).status, (await shop.ship("B")).status]).toEqual([201, 201]);
    await shop.expectBalanced("MUG");
  });

  it.each([{ stock: 2 }, { channel: "app" }])(
    "of %j is routed again as far as it can be after a loss, and spares the other order",
    async (seller) => {
      const shop = await openWarehouse();
      await shop.send({ MUG: { x: 5, y: 4 } });
      await shop.ok("PUT", "/v1/channels/app", { stock: 2 });
      const allocations = seller.channel ? [{ location: "x", quantity: 5 }] : [];
      await shop.ok("PUT", "/v1/channels/app/groups/g", { sku: "MUG", allocations });
      await shop.ok("POST", "/v1/orders", { id: "A", ...seller, lines: linesOf({ MUG: 5 }), routing: {} });
      await shop.onOrder("amendments")("A", { lines: linesOf({ MUG: 6 }) });
      await shop.place("B", { MUG: 1 });
      await shop.send({ MUG: { x: 0 } });
      const route = (body) => shop.onOrder("routings")("A", body);

      const tooMany = await route({ shipments: [{ location: "y", lines: linesOf({ MUG: 4 }) }] });
      expectProblem(tooMany, 409, "insufficient_stock");
      expect((await route({})).body).toMatchObject({
        lines: [{ unrouted: 3 }],
        fulfillments: [{ location: "y", lines: [{ quantity: 3 }] }],
      });
      await shop.expectBalanced("MUG");
    },
  );

  it("is routed away from a location that its stock has dropped, to the units that no one else needs", async () => {
    const shop = await openWarehouse();
    await shop.send({ MUG: { x: 3, y: 2 } });
    await shop.place("A", { MUG: 2 }, 2, { routing: { shipments: [{ location: "y", lines: linesOf({ MUG: 2 }) }] } });
    await shop.place("B", { MUG: 2 });
    await shop.stocks({ 2: ["x"] });
    expect((await shop.onOrder("routings")("A", {})).body).toMatchObject({
      lines: [{ unrouted: 1 }],
      fulfillments: [{ location: "x", lines: [{ quantity: 1 }] }],
    });
  });

  it("is not refused its last unit because its first was shipped between the reads of order and books", async () => {
    const shop = await openWarehouse();
    await shop.send({ MUG: { x: 2 } });
    await shop.place("A", { MUG: 2 });
    const other = await openTestShop({ name: shop.name });
    const firsts = [];
    using _ = shop.intercept(async (call, send) => {
      const answer = await send();
      if (firsts.length === 0 && JSON.stringify(call.input).includes("ORDER#A"))
        firsts.push(await other.ship("A", { lines: linesOf({ MUG: 1 }) }));
      return answer;
    });
    expect((await shop.ship("A")).body).toMatchObject({ status: "shipped", revision: 2 });
    expect(firsts).toMatchObject([{ status: 201 }]);
  });

  it("keeps its goods from an allocation that is made after it", async () => {
    const shop = await withFirmOrder();
    await shop.ok("PUT", "/v1/channels/app", { stock: 2 });
    await shop.ok("PUT", "/v1/channels/app/groups/g", { sku: "MUG", allocations: [{ location: "x", quantity: 5 }] });
    expect((await shop.ship("A")).status).toBe(201);
  });
});

describe("units that an amendment adds", () => {
  const amend = (shop, quantity) => shop.onOrder("amendments")("1", { lines: linesOf({ MUG: quantity }) });

  it("are reserved if the SKU's stock has been managed since the order", async () => {
    const shop = await openWarehouse();
    await shop.configure({ manageStock: false });
    await shop.place("1", { MUG: 3 });
    await shop.configure({ manageStock: true });
    await shop.send({ MUG: { y: 2 } });
    expectProblem(await amend(shop, 6), 409, "insufficient_stock");
    await amend(shop, 5);
    expect(await shop.salable("MUG", 2)).toBe(0);
    await shop.expectBalanced("MUG");
    expect((await shop.ship("1")).body.status).toBe("shipped");
    expect(await shop.onHand("MUG")).toEqual({ y: 0 });
    await shop.expectBalanced("MUG");
  });

  it("take no goods if it is no longer managed, and are the first to be cancelled", async () => {
    const shop = await openWarehouse();
    await shop.send({ MUG: { x: 2 } });
    await shop.place("1", { MUG: 2 });
    await shop.configure({ manageStock: false });
    await amend(shop, 9);
    expect((await shop.onOrder("routings")("1")).body.lines).toMatchObject([{ unrouted: 0 }]);
    await shop.cancel("1", { lines: linesOf({ MUG: 4 }) });
    expect(await shop.list("/v1/levels?sku=MUG")).toMatchObject([{ bound: 2 }]);
    await shop.ship("1");
    expect(await shop.onHand("MUG")).toEqual({ x: 0 });
    await shop.expectBalanced("MUG");
  });
});
