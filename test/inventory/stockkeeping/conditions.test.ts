import { randomUUID } from "node:crypto";
import { describe, expect, it } from "vitest";
import { DAY, MINUTE } from "#platform/values";
import { expectProblem, START } from "../../support/shop.ts";
import { iso, shopWithErp } from "../erp/erp.ts";

async function openShop(provider?) {
  const shop = await shopWithErp(provider);
  const post = (url, body) => shop.call("POST", url, { id: randomUUID(), ...body });
  const at = { sku: "MUG", location: "default" };
  return {
    ...shop,
    change: (quantity, from, to, fields = {}) =>
      post("/v1/condition-changes", { ...at, quantity, from, to, ...fields }),
    receive: (quantity, fields) => post("/v1/lots", { ...at, quantity, ...fields }),
    /** `{damaged: 2}` counts that condition. */
    countOf: (figures, fields = {}) =>
      post("/v1/counts", {
        counts: Object.entries(figures).map(([condition, quantity]) => ({ ...at, condition, quantity })),
        ...fields,
      }),
    level: async (location = "default") => (await shop.list(`/v1/levels?sku=MUG&location=${location}`))[0],
    lots: async (location = "default") =>
      (await shop.list(`/v1/lots?sku=MUG&location=${location}`))
        .map(({ batch = "plain", condition, quantity }) => `${batch} ${condition} ${quantity}`)
        .sort(),
  };
}

describe("conditions", () => {
  it("D1: records damage that orders needed, reports the shortage, and scraps without touching salable", async () => {
    const shop = await openShop();
    await shop.count({ MUG: 10 });
    await shop.order("early", { MUG: 5 });
    shop.advance(MINUTE);
    await shop.order("late", { MUG: 3 });
    const found = await shop.change(3, "sellable", "damaged", { id: "dropped" });
    expect(found.body.entries).toMatchObject([
      { type: "condition", condition: "sellable", quantity: -3 },
      { type: "condition", condition: "damaged", quantity: 3, onHand: 10 },
    ]);
    expect(await shop.change(3, "sellable", "damaged", { id: "dropped" })).toMatchObject({
      status: 200,
      body: found.body,
    });
    expect(await shop.level()).toMatchObject({ onHand: 10, blocked: 3, damaged: 3, inspection: 0 });
    expect(await shop.salable("MUG")).toBe(-1);
    await shop.drain();
    expect(await shop.list("/v1/reports/unfillable-orders")).toMatchObject([{ id: "late", lines: [{ short: 1 }] }]);

    await shop.adjust({ sku: "MUG", type: "decrease", condition: "damaged", quantity: 3 });
    expect(await shop.figures("MUG")).toEqual({ onHand: 7, salable: -1 });
    expect((await shop.ship("early")).status).toBe(201);
    expectProblem(await shop.ship("late"), 409, "insufficient_stock");
    await shop.expectBalanced("MUG");
  });

  it("refuses only units that the level does not have in that condition or batch", async () => {
    const shop = await openShop();
    await shop.receive(4, { batch: "A" });
    await shop.order("routed", { MUG: 4 }, { routing: { algorithm: "priority" } });
    expect((await shop.change(4, "sellable", "inspection")).status).toBe(201);
    const refused = await shop.change(1, "inspection", "damaged", { batch: "B" });
    expectProblem(refused, 409, "insufficient_stock", "quantity");
    expect(refused.body.errors[0].message).toContain("0 at default in the condition inspection and of batch B");
    expectProblem(await shop.change(1, "sellable", "damaged"), 409, "insufficient_stock");
    expectProblem(await shop.change(1, "damaged", "damaged"), 422, "invalid", "to");
    expectProblem(
      await shop.adjust({ sku: "MUG", type: "decrease", condition: "damaged", quantity: 1 }),
      409,
      "insufficient_stock",
    );
  });

  it("moves damaged units to another location as they are, and leaves the good ones", async () => {
    const shop = await openShop();
    await shop.stocks({ 1: ["default", "repairs"] });
    await shop.receive(5, { batch: "A" });
    await shop.order("all", { MUG: 3 });
    await shop.change(2, "sellable", "damaged");
    const move = { sku: "MUG", type: "move", to: "repairs", condition: "damaged" };
    expectProblem(await shop.adjust({ ...move, quantity: 3 }), 409, "insufficient_stock");
    await shop.adjust({ ...move, quantity: 2 });
    expect([await shop.lots(), await shop.lots("repairs")]).toEqual([["A sellable 3"], ["A damaged 2"]]);
    await shop.change(2, "damaged", "sellable", { location: "repairs" });
    expect(await shop.salable("MUG")).toBe(2);
  });

  it("takes a defective lot for damaged, and a lot in any condition for defective", async () => {
    const shop = await openShop();
    await shop.receive(2, { batch: "A", defective: true, traits: { PICKABLE: false, ACCESSIBLE: false } });
    await shop.adjust({ sku: "MUG", type: "increase", condition: "inspection", quantity: 1 });
    expect(await shop.level()).toMatchObject({ onHand: 3, damaged: 2, inspection: 1 });
    const held = (await shop.list("/v1/lots?sku=MUG")).find(({ batch }) => !batch);
    expect(held).toMatchObject({ defective: true, condition: "inspection", canSell: false });
    expect(await shop.ok("PATCH", `/v1/lots/${held.id}`, { defective: null })).toMatchObject({ condition: "sellable" });
    expect(await shop.salable("MUG")).toBe(1);
  });
});

describe("a count of one condition", () => {
  it("E3: changes nothing when it finds 7 good units of 10, with 3 damaged", async () => {
    const shop = await openShop();
    await shop.count({ MUG: 10 });
    await shop.change(3, "sellable", "damaged");
    expect((await shop.countOf({ sellable: 7, damaged: 3 })).body).toMatchObject({ unchanged: 2, updated: 0 });
    expect(await shop.ledger("MUG")).toHaveLength(3);
    await shop.countOf({ damaged: 1, sellable: 0, inspection: 4 });
    expect(await shop.lots()).toEqual(["plain damaged 1", "plain inspection 4"]);
    expectProblem(await shop.countOf({ damaged: -1 }), 422, "invalid", "counts[0].quantity");
    const row = { sku: "MUG", location: "default", quantity: 1 };
    const both = await shop.call("POST", "/v1/counts", { id: "both", counts: [row, { ...row, condition: "damaged" }] });
    expectProblem(both, 422, "invalid", "counts[1]");
    await shop.expectBalanced("MUG");
  });

  it("keeps on top of a dated figure what has changed condition since, and ignores an older one", async () => {
    const shop = await openShop();
    await shop.count({ MUG: 10 });
    shop.advance(10 * MINUTE);
    await shop.change(3, "sellable", "damaged");
    await shop.countOf({ damaged: 1 }, { asOf: iso(START + 5 * MINUTE) });
    expect((await shop.countOf({ damaged: 9 }, { asOf: iso(START + 4 * MINUTE) })).body.ignored).toBe(1);
    await shop.countOf({ sellable: 9 }, { asOf: iso(START + MINUTE) });
    expect(await shop.level()).toMatchObject({ onHand: 10, damaged: 4, available: 6 });
  });

  it("is refused with `expectedOnHand` if the level has moved on", async () => {
    const shop = await openShop();
    await shop.count({ MUG: 10 });
    const count = (expectedOnHand) =>
      shop.call("POST", "/v1/counts", {
        id: "edit",
        counts: [{ sku: "MUG", location: "default", quantity: 8, expectedOnHand }],
      });
    expect((await count(9)).body).toMatchObject({ code: "stale_version", errors: [{ sku: "MUG", onHand: 10 }] });
    expect((await count(10)).status).toBe(201);
  });
});

describe("missing units", () => {
  it("are the first that a count writes off, and the rest sell again with their batch", async () => {
    const shop = await openShop();
    await shop.receive(3, { batch: "A" });
    await shop.adjust({ sku: "MUG", type: "increase", quantity: 4 });
    shop.advance(MINUTE);
    await shop.change(3, "sellable", "missing", { batch: "A" });
    await shop.send({ MUG: 7 }, { asOf: iso(START + 1) });
    expect(await shop.level()).toMatchObject({ onHand: 7, missing: 3, available: 4 });
    await shop.send({ MUG: 5 });
    expect(await shop.lots()).toEqual(["A sellable 1", "plain sellable 4"]);
  });

  it("are the loss that an earlier count found, when that arrives after them", async () => {
    const shop = await openShop();
    await shop.send({ MUG: 5 });
    const asOf = iso();
    shop.advance(MINUTE);
    await shop.change(3, "sellable", "missing");
    await shop.send({ MUG: 3 }, { asOf });
    expect(await shop.level()).toMatchObject({ onHand: 3, missing: 1, available: 2 });
    await shop.expectBalanced("MUG");
  });

  it("stay missing when an export is imported back, or Magento's source items are saved as they were read", async () => {
    const shop = await openShop();
    await shop.send({ MUG: 5 });
    await shop.change(2, "sellable", "missing");
    await shop.drain();
    const file = Buffer.from((await shop.call("GET", "/v1/exports/levels")).body);
    expect(await shop.ok("POST", "/v1/imports?wait=true", file)).toMatchObject({ updated: 0, unchanged: 1 });
    const url = "/rest/V1/inventory/source-items";
    const { items } = await shop.ok("GET", `${url}?searchCriteria[pageSize]=10`);
    await shop.ok("POST", url, { sourceItems: items });
    expect(await shop.level()).toMatchObject({ onHand: 5, missing: 2 });
    await shop.ok("POST", url, { sourceItems: [{ ...items[0], quantity: 4 }] });
    expect(await shop.level()).toMatchObject({ onHand: 4, missing: 0 });
  });

  it("are resolved by an ERP's unchanged figure, and explain a fall before an order does", async () => {
    const shop = await openShop("external");
    await shop.send({ MUG: 5 });
    await shop.change(2, "sellable", "missing");
    expect((await shop.send({ MUG: 5 })).body).toMatchObject({ updated: 1, unchanged: 0 });
    expect(await shop.level()).toMatchObject({ missing: 0, available: 5 });
    await shop.order("unbooked", { MUG: 2 });
    await shop.change(2, "sellable", "missing");
    expect((await shop.send({ MUG: 3 })).body.settled).toBe(0);
    expect(await shop.figures("MUG")).toEqual({ onHand: 3, salable: 1 });
    await shop.expectBalanced("MUG");
  });
});

describe("a return", () => {
  const back = (shop, ...lines) =>
    shop.takeBack("o", { restock: true, lines: lines.map((line) => ({ sku: "MUG", ...line })) });

  it("D2: comes on hand for inspection, and sells once it passes, unless it has expired", async () => {
    const shop = await openShop();
    const expiresAt = iso(START + DAY);
    await shop.receive(3, { batch: "A", expiresAt });
    await shop.order("o", { MUG: 3 });
    await shop.ship("o");
    await back(shop, { quantity: 3, condition: "inspection" });
    expect(await shop.figures("MUG")).toEqual({ onHand: 3, salable: 0 });
    await shop.change(2, "inspection", "sellable");
    await shop.adjust({ sku: "MUG", type: "decrease", condition: "inspection", quantity: 1 });
    expect(await shop.figures("MUG")).toEqual({ onHand: 2, salable: 2 });
    expect(await shop.list("/v1/lots?sku=MUG")).toMatchObject([{ batch: "A", expiresAt, quantity: 2 }]);

    await shop.change(1, "sellable", "inspection");
    shop.advance(2 * DAY);
    await shop.change(1, "inspection", "sellable");
    expect(await shop.level()).toMatchObject({ onHand: 2, inspection: 0, available: 0 });
    await shop.expectBalanced("MUG");
  });

  it("names the batch and condition of each line, and no more of a batch than was sent", async () => {
    const shop = await openShop();
    await shop.receive(2, { batch: "A", expiresAt: iso(START + DAY) });
    await shop.receive(3, { batch: "B", expiresAt: iso(START + 2 * DAY) });
    await shop.order("o", { MUG: 5 });
    await shop.ship("o", { lines: [{ sku: "MUG", quantity: 4 }] });
    await shop.ship("o");
    expectProblem(await back(shop, { quantity: 1, batch: "C" }), 422, "invalid", "lines[0].batch");
    await back(shop, { quantity: 1, batch: "B", condition: "damaged" }, { quantity: 1, batch: "B" });
    expectProblem(await back(shop, { quantity: 2, batch: "B" }), 409, "exceeds_order", "lines[0].quantity");
    const { body } = await back(shop, { quantity: 2 }, { quantity: 1, batch: "A", condition: "inspection" });
    expect(body.lines[0].returned).toBe(5);
    expect(await shop.lots()).toEqual(["A inspection 1", "A sellable 1", "B damaged 1", "B sellable 2"]);
  });

  it("gives a kit's condition to each of its parts", async () => {
    const shop = await openShop();
    await shop.count({ MUG: 2 });
    await shop.ok("PATCH", "/v1/items", { sku: "PAIR", components: [{ sku: "MUG", quantity: 2 }] });
    await shop.order("o", { PAIR: 1 });
    await shop.ship("o");
    await back(shop, { sku: "PAIR", quantity: 1, condition: "damaged" });
    expect(await shop.lots()).toEqual(["plain damaged 2"]);
  });
});
