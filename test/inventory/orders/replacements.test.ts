import { describe, expect, it } from "vitest";
import { expectProblem, linesOf } from "../../support/shop.ts";
import { openWarehouse } from "../../support/warehouse.ts";

async function afterShipping(onHand, quantities, { kits = {}, stock = 2, ...fields } = {}) {
  const shop = await openWarehouse();
  await shop.send(onHand);
  for (const [sku, kit] of Object.entries(kits)) await shop.ok("PATCH", "/v1/items", { sku, ...kit });
  await shop.place("A", quantities, stock, fields);
  await shop.ship("A");
  const replace = (lost, more = {}) => shop.onOrder("replacements")("A", { lines: linesOf(lost), ...more });
  return { ...shop, replace };
}

describe("a replacement", () => {
  it("reserves again on the same order, once, and leaves what the buyer ordered as it is", async () => {
    const shop = await afterShipping({ MUG: { x: 10 } }, { MUG: 3 });
    await shop.configure({ minSaleQty: 3 });
    const first = await shop.replace({ MUG: 2 }, { id: "lost" });
    expect(first.body).toMatchObject({
      status: "open",
      shippingStatus: "partially_fulfilled",
      lines: [{ quantity: 3, shipped: 1, open: 2, unrouted: 2, replaced: 2 }],
      fulfillments: [{ lines: [{ quantity: 3, replaced: 2 }] }],
    });
    expect(await shop.replace({ MUG: 2 }, { id: "lost" })).toMatchObject({ status: 200, body: first.body });
    expect([await shop.salable("MUG", 2), await shop.onHand("MUG")]).toEqual([5, { x: 7 }]);
    expectProblem(await shop.replace({ MUG: 2 }), 409, "exceeds_order", "lines[0].quantity");

    expect((await shop.ship("A")).body).toMatchObject({ status: "shipped", lines: [{ shipped: 3, replaced: 2 }] });
    expect([await shop.salable("MUG", 2), await shop.onHand("MUG")]).toEqual([5, { x: 5 }]);
    await shop.expectBalanced("MUG");
    expect(await shop.ledger("MUG")).toContainEqual(expect.objectContaining({ type: "order_replaced", quantity: -2 }));
  });

  it("is refused like an order when there is too little, also for an order that is routed", async () => {
    const shop = await afterShipping({ MUG: { x: 3 } }, { MUG: 2 }, { routing: {} });
    expectProblem(await shop.replace({ MUG: 2 }), 409, "insufficient_stock", "lines[0].quantity");
    expect(await shop.line("A")).toMatchObject({ shipped: 2, open: 0 });
  });

  it("is routed as its order was, and as a backorder waits for its goods", async () => {
    const shop = await afterShipping({ MUG: { x: 3, y: 1 } }, { MUG: 3 }, { routing: {} });
    await shop.configure({ backorders: "yes" });
    expect((await shop.replace({ MUG: 3 })).body).toMatchObject({
      lines: [{ open: 3, onBackorder: 2 }],
      fulfillments: [{ location: "x" }, { location: "y", status: "unpacked", lines: [{ quantity: 1 }] }],
    });
    await shop.send({ MUG: { y: 3 } });
    await shop.drain();
    shop.advance(2000);
    await shop.expectBalanced("MUG");
    expect(await shop.line("A")).toMatchObject({ open: 3, unrouted: 0 });
  });

  it("lets only the units that arrived come back, to where they came from", async () => {
    const shop = await afterShipping({ MUG: { x: 1, y: 5 } }, { MUG: 2 });
    expectProblem(await shop.replace({ MUG: 2 }, { fulfillmentId: "2" }), 409, "exceeds_order", "lines[0].quantity");
    expectProblem(await shop.replace({ MUG: 1 }, { fulfillmentId: "3" }), 422, "invalid", "fulfillmentId");
    await shop.replace({ MUG: 1 }, { fulfillmentId: "2" });
    expectProblem(await shop.takeBack("A", { lines: linesOf({ MUG: 2 }), restock: true }), 409, "exceeds_order");
    await shop.takeBack("A", { lines: linesOf({ MUG: 1 }), restock: true });
    expect(await shop.onHand("MUG")).toEqual({ x: 1, y: 4 });
    expectProblem(await shop.replace({ MUG: 1 }), 409, "exceeds_order");
  });

  it("can be amended and cancelled like any open units", async () => {
    const shop = await afterShipping({ MUG: { x: 10 } }, { MUG: 3 });
    await shop.replace({ MUG: 2 });
    const amended = await shop.onOrder("amendments")("A", { lines: linesOf({ MUG: 2 }) });
    expect(amended.body.lines).toMatchObject([{ quantity: 2, shipped: 1, open: 1 }]);
    expect((await shop.cancel("A")).body).toMatchObject({ status: "shipped", lines: [{ shipped: 1, cancelled: 1 }] });
    expect(await shop.salable("MUG", 2)).toBe(7);
    await shop.expectBalanced("MUG");
  });

  it("takes a kit with the recipe that it was sold with, or one part of it", async () => {
    const kits = { GIFT: { components: linesOf({ MUG: 1, SOAP: 2 }) } };
    const shop = await afterShipping({ MUG: { x: 10 }, SOAP: { x: 10 } }, { GIFT: 2, SOAP: 1 }, { kits });
    await shop.ok("PATCH", "/v1/items", { sku: "GIFT", components: linesOf({ MUG: 3 }) });
    expect((await shop.replace({ GIFT: 1 })).body.lines).toMatchObject([
      { sku: "GIFT", quantity: 2, shipped: 1, open: 1, replaced: 1 },
      { sku: "SOAP", quantity: 1, shipped: 1, open: 0 },
    ]);
    await shop.ship("A", { lines: linesOf({ GIFT: 1 }) });
    const { body } = await shop.replace({}, { lines: [{ sku: "SOAP", kitSku: "GIFT", quantity: 1 }] });
    expect(body.lines[0]).toMatchObject({ shipped: 1, open: 1, parts: [{ open: 0 }, { open: 1, replaced: 3 }] });
    expect((await shop.ship("A")).body.lines[0]).toMatchObject({ shipped: 2, open: 0 });
    expect([await shop.onHand("MUG"), await shop.onHand("SOAP")]).toEqual([{ x: 7 }, { x: 2 }]);
    await shop.expectBalanced("MUG", "SOAP");
  });

  it("is booked by an ERP as new units, which a count from before the loss does not cover", async () => {
    const shop = await afterShipping({ MUG: { e: 10 } }, { MUG: 2 }, { stock: 4 });
    await shop.send({ MUG: { e: 8 } });
    const asOf = new Date().toISOString();
    shop.advance(1000);
    await shop.replace({ MUG: 2 });
    await shop.send({ MUG: { e: 8 } }, { asOf, settles: ["A"] });
    expect(await shop.salable("MUG", 4)).toBe(6);
    await shop.onOrder("acknowledgements")("A", { location: "e" });
    await shop.send({ MUG: { e: 6 } });
    await shop.ship("A");
    expect([await shop.salable("MUG", 4), await shop.onHand("MUG")]).toEqual([6, { e: 6 }]);
    await shop.expectBalanced("MUG");
  });

  it("ships at once in a state that deducts, and is refused in one that releases", async () => {
    const shop = await afterShipping({ MUG: { x: 10 } }, { MUG: 2 });
    const enter = async (effect) => {
      await shop.ok("PUT", `/v1/order-states/${effect}`, { effect });
      await shop.onOrder("transitions")("A", { state: effect });
    };
    await enter("release");
    expectProblem(await shop.replace({ MUG: 1 }), 409, "wrong_state");
    await enter("deduct");
    expect((await shop.replace({ MUG: 1 })).body.lines).toMatchObject([{ shipped: 2, open: 0, replaced: 1 }]);
    expect(await shop.onHand("MUG")).toEqual({ x: 7 });
  });
});
