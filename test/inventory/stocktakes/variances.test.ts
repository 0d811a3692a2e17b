import { describe, expect, it } from "vitest";
import { MINUTE } from "#platform/values";
import { iso } from "../erp/erp.ts";
import { openStocktakeShop } from "./shop.ts";

async function counting(onHand?, fields?) {
  const shop = await openStocktakeShop();
  if (onHand) await shop.count({ MUG: onHand });
  await shop.open("s", fields);
  return shop;
}

const [A, B] = [{ storageLocation: "A" }, { storageLocation: "b" }];

describe("a line is compared with the books when it was counted", () => {
  it("E1: of 100, 10 ship, 88 are counted and 5 ship, which leaves 83", async () => {
    const shop = await counting(100);
    await shop.sell(10);
    await shop.find("s", 88);
    await shop.sell(5);
    const reviewed = await shop.variances("s");
    expect(reviewed).toMatchObject([{ sku: "MUG", counted: 88, expected: 90, variance: -2, uncertain: false }]);
    expect(await shop.mugs()).toBe(85);
    expect(await shop.post("s")).toMatchObject({
      status: "posted",
      result: { skus: 1, changed: 1, gained: 0, lost: 2 },
    });
    expect(await shop.mugs()).toBe(83);
    expect(await shop.variances("s")).toEqual(reviewed);
    expect((await shop.ledger("MUG")).at(-1)).toMatchObject({ type: "stocktake", stocktakeId: "s", quantity: -2 });
    await shop.expectBalanced("MUG");
  });

  it("E2: a line of 13,000 that is dated before 2,000 of 15,000 shipped leaves 11,000", async () => {
    const shop = await counting(15_000);
    shop.advance(MINUTE);
    const countedAt = iso();
    shop.advance(MINUTE);
    await shop.sell(2000);
    await shop.find("s", 13_000, { countedAt });
    await shop.post("s");
    expect(await shop.mugs()).toBe(11_000);
  });

  it("leaves a picker the unit that was found, when the others are rejected between the line and the posting", async () => {
    const shop = await counting(3);
    await shop.order("o", { MUG: 3 }, { routing: { algorithm: "priority" } });
    await shop.find("s", 1);
    await shop.ok("POST", "/v1/orders/o/fulfillments/1/rejections", { id: "r", lines: [{ sku: "MUG", quantity: 2 }] });
    await shop.post("s");
    expect(await shop.list("/v1/levels?sku=MUG")).toMatchObject([{ onHand: 1, missing: 0, bound: 1, available: 0 }]);
    await shop.ok("PATCH", "/v1/orders/o/fulfillments/1", { status: "dispatched" });
    await shop.expectBalanced("MUG");
  });

  it("tells what came before a line from what came after it in the same millisecond", async () => {
    const shop = await counting(100);
    await shop.adjust({ sku: "MUG", type: "sell", quantity: 10 });
    await shop.on("lines")("s", { lines: [{ sku: "MUG", quantity: 88 }] });
    await shop.adjust({ sku: "MUG", type: "sell", quantity: 5 });
    await shop.post("s");
    expect(await shop.mugs()).toBe(83);
  });

  it("E3: does not expect packed units on the shelf, whatever has become of them since", async () => {
    const shop = await counting(50);
    await shop.pack("waits", 5);
    await shop.pack("ships", 3);
    await shop.pack("cancelled", 2);
    await shop.order("unpacked", { MUG: 4 }, { routing: { algorithm: "priority" } });
    await shop.find("s", 40);
    await shop.pack("later", 6);
    await shop.ship("ships");
    await shop.cancel("cancelled");
    expect(await shop.variances("s")).toMatchObject([{ expected: 40, packed: 10, variance: 0 }]);
    await shop.post("s");
    expect(await shop.mugs()).toBe(47);
  });

  it("E3: compares each condition by itself, and settles missing units", async () => {
    const shop = await counting(12);
    const change = (id, quantity, to) =>
      shop.ok("POST", "/v1/condition-changes", { id, sku: "MUG", location: "default", quantity, from: "sellable", to });
    await change("broken", 3, "damaged");
    await change("not-found", 2, "missing");
    await shop.lines("s", { quantity: 8 }, { quantity: 1, condition: "inspection" });
    await change("broken-since", 1, "damaged");
    await shop.post("s");
    const [level] = await shop.list("/v1/levels?sku=MUG");
    expect(level).toMatchObject({ onHand: 12, available: 7, damaged: 4, inspection: 1, missing: 0 });
  });

  it("expects on the shelf the units that an ERP has deducted and that have not left", async () => {
    const shop = await counting(5);
    await shop.order("booked", { MUG: 2 });
    shop.advance(MINUTE);
    await shop.ok("POST", "/v1/counts", {
      id: "erp",
      counts: [{ sku: "MUG", location: "default", quantity: 3 }],
      settles: ["booked"],
    });
    await shop.find("s", 4);
    await shop.ship("booked");
    await shop.post("s");
    expect(await shop.mugs()).toBe(2);
  });
});

describe("a loss is booked once", () => {
  it.each([
    ["s", "t"],
    ["t", "s"],
  ])("E4: two open stocktakes that both find 98 for 100 end at 98, posted as %s and %s", async (first, second) => {
    const shop = await counting(100);
    await shop.open("t");
    await shop.find("s", 98);
    await shop.sell(10);
    await shop.find("t", 88);
    await shop.post(first);
    await shop.post(second);
    expect(await shop.mugs()).toBe(88);
  });

  it("lets a later count stand, and puts a line on top of an earlier one that came late", async () => {
    const shop = await counting(100);
    await shop.count({ CUP: 100 });
    shop.advance(MINUTE);
    const asOf = iso();
    await shop.lines("s", { quantity: 98 }, { sku: "CUP", quantity: 98 });
    await shop.count({ MUG: 97 });
    await shop.ok("POST", "/v1/counts", {
      id: "late",
      asOf,
      counts: [{ sku: "CUP", location: "default", quantity: 99 }],
    });
    expect(await shop.variances("s")).toMatchObject([
      { sku: "CUP", variance: -1, superseded: false },
      { sku: "MUG", variance: 0, superseded: true },
    ]);
    await shop.post("s");
    const older = await shop.ok("POST", "/v1/counts", {
      id: "later",
      asOf,
      counts: [{ sku: "CUP", location: "default", quantity: 50 }],
    });
    expect([await shop.mugs(), await shop.onHand("CUP"), older.ignored]).toEqual([97, { default: 98 }, 1]);
  });

  it("lets a later stocktake of one shelf stand for that shelf alone", async () => {
    const shop = await counting();
    await shop.receive(6, A);
    await shop.receive(4, B);
    await shop.lines("s", { quantity: 4, ...A }, { quantity: 3, ...B });
    await shop.open("t", { storageLocations: ["a"] });
    await shop.find("t", 5, A);
    await shop.post("t");
    await shop.post("s");
    expect(await shop.shelves()).toEqual(["A plain 5", "B plain 3"]);
  });
});

describe("shelves", () => {
  it("E4: 6 and 4 in two bins make 10, and a recount of the first as 5 makes 9", async () => {
    const shop = await counting(10);
    await shop.find("s", 6, A);
    await shop.find("s", 4, B);
    expect(await shop.variances("s")).toMatchObject([{ counted: 10, expected: 10, variance: 0 }]);
    await shop.find("s", 5, A);
    await shop.post("s");
    expect(await shop.shelves()).toEqual(["- plain 9"]);
  });

  it("compares each at its own time if the books know what lies there, and leaves the others alone", async () => {
    const shop = await counting();
    await shop.receive(6, { ...B, batch: "OLD" });
    shop.advance(MINUTE);
    await shop.receive(4, { ...A, batch: "NEW" });
    await shop.find("s", 3, A);
    expect(await shop.variances("s")).toMatchObject([{ expected: 4, variance: -1 }]);
    await shop.sell(2);
    await shop.pack("packed", 1);
    await shop.find("s", 3, B);
    expect(await shop.variances("s")).toMatchObject([{ expected: 7, variance: -1, packed: 1, uncertain: false }]);
    await shop.post("s");
    expect(await shop.shelves()).toEqual(["A NEW 3", "B OLD 4"]);
  });

  it("expects the most that could have been seen if goods of no known shelf move between two lines", async () => {
    const shop = await counting(10);
    await shop.find("s", 6, A);
    await shop.sell(2);
    await shop.adjust({ sku: "MUG", type: "increase", quantity: 5 });
    await shop.find("s", 4, B);
    expect(await shop.variances("s")).toMatchObject([{ expected: 15, variance: -5, uncertain: true }]);
    await shop.lines("s", { quantity: 9, ...A }, { quantity: 4, ...B });
    expect(await shop.variances("s")).toMatchObject([{ expected: 13, variance: 0, uncertain: false }]);
  });

  it("moves misplaced units with their batch", async () => {
    const shop = await counting();
    await shop.receive(6, { ...A, batch: "X" });
    await shop.lines("s", { quantity: 4, ...A }, { quantity: 3, ...B });
    await shop.post("s");
    expect(await shop.shelves()).toEqual(["A X 4", "B X 2", "B plain 1"]);
    await shop.expectBalanced("MUG");
  });

  it("does not add what a stocktake of one shelf finds, as far as the books have units on none", async () => {
    const shop = await counting(10, { storageLocations: ["A"] });
    await shop.find("s", 6, A);
    await shop.post("s");
    expect(await shop.mugs()).toBe(10);
  });
});

describe("what no one counted", () => {
  it("E4: is not zero, and lines that matched are kept", async () => {
    const shop = await counting(10);
    await shop.count({ CUP: 4 });
    await shop.find("s", 10);
    expect(await shop.list("/v1/stocktakes/s/uncounted")).toEqual([{ sku: "CUP", quantity: 4 }]);
    await shop.post("s");
    expect(await shop.onHand("CUP")).toEqual({ default: 4 });
    expect(await shop.variances("s")).toMatchObject([{ sku: "MUG", counted: 10, variance: 0 }]);
    expect(await shop.variances("s", "?differing=true")).toEqual([]);
  });

  it("E4: is written off by a full stocktake, but for what is packed, damaged, new or out of its scope", async () => {
    const shop = await openStocktakeShop();
    await shop.count({ MUG: 10, CUP: 4, JUG: 3 });
    await shop.adjust({ sku: "MUG", type: "increase", condition: "damaged", quantity: 1 });
    await shop.open("s", { full: true, skus: ["MUG", "CUP"] });
    await shop.find("s", 4, { sku: "CUP" });
    await shop.pack("packed", 2);
    await shop.adjust({ sku: "MUG", type: "increase", quantity: 5 });
    expect((await shop.post("s")).result).toEqual({ skus: 2, changed: 1, gained: 0, lost: 8 });
    expect([await shop.mugs(), await shop.onHand("JUG")]).toEqual([8, { default: 3 }]);

    shop.advance(MINUTE);
    await shop.open("all", { full: true });
    expect((await shop.post("all")).result).toMatchObject({ changed: 3, lost: 12 });
  });
});
