import { describe, expect, it } from "vitest";
import { count, onHand, shop, visit } from "./service.ts";
import { card, eventually, fill, group, marks, open, press, row, rowsOf, submit } from "./steps.ts";

describe("orders in the console", () => {
  it("ships a split order as recommended, and takes a part back", async () => {
    await count("LAMP", { east: 3, west: 5 });
    await shop.api.placeOrder({ id: "split 1", channel: "web", lines: [{ sku: "LAMP", quantity: 5 }] });
    const page = await visit("orders");
    await page.getByRole("link", { name: "split 1" }).click();
    await eventually(() => rowsOf(card(page, "Recommended routing"))).toEqual(["east | 3 × LAMP", "west | 2 × LAMP"]);
    await press(page, "Route this way");

    await press(card(page, "From east"), "Pack");
    await page.getByText("Partially packed").waitFor();
    const dispatch = await open(card(page, "From east"), "Dispatch");
    await fill(dispatch, { "Tracking code": "1Z999" });
    await submit(dispatch, "Dispatch");
    await page.getByText("Partially fulfilled").waitFor();
    await submit(await open(page, "Ship"), "Ship");
    expect(await onHand("LAMP")).toEqual({ east: 0, west: 3 });
    expect(await shop.api.getOrder("split 1")).toMatchObject({
      status: "shipped",
      fulfillments: [{ location: "east", tracking: { code: "1Z999" } }, { location: "west" }],
    });

    await page.getByText("Partially fulfilled").waitFor({ state: "detached" });
    const back = await open(page, "Return");
    await fill(back, { "Quantity of LAMP": 1, Location: "west" });
    await submit(back, "Book the return");
    expect(await onHand("LAMP")).toEqual({ east: 0, west: 4 });
  });

  it("routes by hand, marks a line that a location cannot supply, and cancels a part", async () => {
    await count("RUG", { east: 5, west: 1 });
    const page = await visit("orders");
    const order = await open(page, "New order");
    await fill(order, { Channel: "web", "Order id": "by-hand", SKU: "RUG", Quantity: 3 });
    await submit(order, "Place the order");
    await row(card(page, "Recommended routing"), "3 × RUG").waitFor();

    const routing = await open(page, "Route by hand");
    await fill(routing, { Location: "west" });
    await press(routing, "Route");
    await eventually(async () => Object.keys(await marks(routing))).toEqual(["shipments[0].lines[0].quantity"]);
    await fill(routing, { Quantity: 1 });
    await press(routing, "Add shipment");
    await fill(group(routing, "shipment 2"), { Location: "east", Quantity: 2 });
    await submit(routing, "Route");
    await eventually(() => rowsOf(card(page, "From west"))).toEqual(["RUG | 1"]);

    const cancellation = await open(page, "Cancel order");
    await fill(cancellation, { "Quantity of RUG": 1 });
    await submit(cancellation, "Cancel these units");
    expect((await shop.api.getOrder("by-hand")).lines).toMatchObject([{ open: 2, cancelled: 1, unrouted: 0 }]);
  });

  it("amends only the lines that were touched, marks the one that is short, acknowledges, and sets a state", async () => {
    for (const sku of ["CUP", "TRIVET", "SKEWER", "FUNNEL"]) await count(sku, { east: 4 });
    const lines = ["CUP", "TRIVET", "SKEWER"].map((sku) => ({ sku, quantity: 2 }));
    await shop.api.placeOrder({ id: "amended", channel: "web", lines });
    const states = await visit("order-states");
    const fresh = await open(states, "New order state");
    await fill(fresh, { Name: "handed_over", "On entering": "deduct" });
    await submit(fresh, "Save");

    const page = await visit("orders/order?id=amended");
    const amendment = await open(page, "Amend");
    await shop.api.cancelOrder("amended", { lines: [{ sku: "CUP", quantity: 1 }] });
    await press(amendment, "Remove line 3");
    await fill(group(amendment, "line 2"), { Quantity: 5 });
    await press(amendment, "Amend");
    await eventually(async () => Object.keys(await marks(amendment))).toEqual(["lines[1].quantity"]);
    await fill(group(amendment, "line 2"), { Quantity: 3 });
    await press(amendment, "Add line");
    await fill(group(amendment, "line 3"), { SKU: "FUNNEL", Quantity: 1 });
    await submit(amendment, "Amend");
    expect((await shop.api.getOrder("amended")).lines.map(({ sku, open }) => `${open} ${sku}`)).toEqual([
      "1 CUP",
      "3 TRIVET",
      "0 SKEWER",
      "1 FUNNEL",
    ]);

    const acknowledgement = await open(page, "Acknowledge");
    await fill(acknowledgement, { Location: "east" });
    await submit(acknowledgement, "Acknowledge");
    await page.getByText("3 acknowledged at east").waitFor();
    const parcel = await open(card(page, "From east"), "Edit");
    await fill(parcel, { Recipient: "Front desk", City: "Leeds" });
    await submit(parcel, "Save");
    await page.getByText("Front desk, Leeds").waitFor();

    const state = await open(page, "Set state");
    await fill(state, { State: "handed_over", Note: "At the door" });
    await state.getByText("Ships all that is open").waitFor();
    await submit(state, "Set state");
    expect(await shop.api.getOrder("amended")).toMatchObject({ state: "handed_over", status: "shipped" });
  });

  it("has the overview name what is sold out, low, and can no longer be filled", async () => {
    await count("CLOCK", { east: 2 });
    await count("CANDLE", { east: 0, west: 9 });
    await shop.api.placeOrder({ id: "stranded", channel: "web", lines: [{ sku: "CLOCK", quantity: 2 }] });
    await count("CLOCK", { east: 1 });
    const page = await visit("");
    await eventually(() => rowsOf(card(page, "Out of stock"))).toContain("CLOCK | Web | −1");
    await eventually(() => rowsOf(card(page, "Running low"))).toContain("CANDLE 0 at east | Web | 9");
    await row(card(page, "Orders that cannot be filled"), "stranded").getByText("1 × CLOCK").waitFor();
  });
});
