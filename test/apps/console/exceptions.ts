import { describe, expect, it } from "vitest";
import { count, onHand, shop, visit } from "./service.ts";
import { card, eventually, fill, group, open, press, row, rowsOf, submit } from "./steps.ts";

const level = async (sku) => (await shop.api.listLevels({ sku })).items[0];

describe("putting things right in the console", () => {
  it("extends a hold, has a location reject what it lacks, and replaces a lost parcel", async () => {
    await count("VASE", { east: 3, west: 5 });
    const lines = [{ sku: "VASE", quantity: 3 }];
    await shop.api.placeOrder({ id: "unlucky", channel: "web", lines, expiresInSeconds: 600, routing: {} });
    const page = await visit("orders/order?id=unlucky");
    const extension = await open(page, "Extend hold");
    await fill(extension, { "From now, keep it for": 86_400 });
    await submit(extension, "Extend");
    const { hold } = await shop.api.getOrder("unlucky");
    expect((Date.parse(hold.expiresAt) - Date.now()) / 3_600_000).toBeCloseTo(24, 0);

    const rejection = await open(card(page, "From east"), "Not found");
    await fill(rejection, { "Quantity of VASE": 1 });
    await submit(rejection, "Reject these units");
    await eventually(() => rowsOf(card(page, "From west"))).toEqual(["VASE | 1"]);
    expect(await level("VASE")).toMatchObject({ location: "east", missing: 1 });

    await submit(await open(page, "Ship"), "Ship");
    const replacement = await open(page, "Replace");
    await fill(replacement, { "Quantity of VASE": 1 });
    await submit(replacement, "Reserve the replacement");
    await card(page, "Details").getByText("1 replaced").waitFor();
    expect((await shop.api.getOrder("unlucky")).lines).toMatchObject([{ quantity: 3, open: 1, shipped: 2 }]);
  });

  it("moves a rejected pickup only when it is told where to", async () => {
    for (const code of ["kiosk", "stall"]) {
      await shop.api.putLocation(code, { name: code, city: "Leeds", street: "1 Market Row" });
      await shop.api.putPickupPoint(code, {});
    }
    await shop.api.putStock(31, { name: "Stores", locations: ["kiosk", "stall"] });
    await shop.api.putChannel("collect", { stock: 31 });
    await count("FAN", { kiosk: 1, stall: 1 });
    const page = await visit("orders");
    const order = await open(page, "New order");
    await fill(order, { Channel: "collect", "Order id": "collected", "Pickup at": "kiosk", SKU: "FAN", Quantity: 1 });
    await submit(order, "Place the order");
    await submit(await open(card(page, "From kiosk"), "Not found"), "Reject these units");
    const move = await open(page, "Collect elsewhere");
    await fill(move, { "Pickup at": "stall" });
    await submit(move, "Move the pickup");
    await eventually(() => rowsOf(card(page, "From stall"))).toEqual(["FAN | 1"]);
  });

  it("takes a return back by batch and condition, and lets its units be written off or sold again", async () => {
    await shop.api.createLot({ sku: "JAM", location: "east", quantity: 2, batch: "J1" });
    await shop.api.createLot({ sku: "JAM", location: "east", quantity: 2, batch: "J2" });
    await shop.api.placeOrder({ id: "sticky", channel: "web", lines: [{ sku: "JAM", quantity: 4 }] });
    await shop.api.shipOrder("sticky", {});
    const page = await visit("orders/order?id=sticky");
    const back = await open(page, "Return");
    await fill(back, { "Quantity of JAM": 3 });
    await press(back, "Split line 1");
    await fill(group(back, "line 1"), { "Batch of JAM": "J2" });
    await fill(group(back, "line 2"), { "Batch of JAM": "J1", "Condition of JAM": "damaged" });
    await submit(back, "Book the return");

    await card(page, "Details").getByRole("link", { name: "JAM" }).click();
    await eventually(async () => (await rowsOf(card(page, "Lots"))).sort()).toEqual([
      "east | J1 | Damaged | 1",
      "east | J2 | Sells | 2",
    ]);
    await submit(await open(card(page, "Not for sale"), "Write off"), "Write off");
    const finding = await open(card(page, "Levels"), "Take off sale");
    await fill(finding, { Quantity: 2, "They are now": "inspection" });
    await submit(finding, "Book it");
    const verdict = await open(row(card(page, "Not for sale"), "In inspection"), "Change condition");
    await fill(verdict, { Quantity: 1 });
    await submit(verdict, "Book it");
    expect(await level("JAM")).toMatchObject({ onHand: 2, damaged: 0, inspection: 1, available: 1 });

    const recount = await open(card(page, "Levels"), "Count");
    await fill(recount, { Quantity: 3, Condition: "sellable" });
    await submit(recount, "Book the count");
    expect(await level("JAM")).toMatchObject({ onHand: 4, inspection: 1 });
  });

  it("posts a stocktake only as it was reviewed", async () => {
    await shop.api.putLocation("attic", { name: "Attic" });
    for (const sku of ["NAIL", "SCREW", "BOLT"]) await count(sku, { attic: 10 });
    const page = await visit("stocktakes");
    const fresh = await open(page, "New stocktake");
    await fill(fresh, { Location: "attic", Name: "year end" });
    await submit(fresh, "Open it");
    const entry = await open(row(page, "NAIL"), "Enter count");
    await fill(entry, { Quantity: 7 });
    await submit(entry, "Save the count");
    await row(card(page, "Variances"), "NAIL").getByText("−3").waitFor();

    const posting = await open(page, "Post");
    await shop.api.countStocktakeLines("year end", { lines: [{ sku: "SCREW", quantity: 12 }] });
    await press(posting, "Post");
    await posting.getByText("More has been counted since you looked").waitFor();
    await press(posting, "Cancel");
    await row(card(page, "Variances"), "SCREW").getByText("+2").waitFor();
    await submit(await open(page, "Post"), "Post");
    expect(await Promise.all(["NAIL", "SCREW", "BOLT"].map(onHand))).toEqual([
      { attic: 7 },
      { attic: 12 },
      { attic: 10 },
    ]);
  });
});
