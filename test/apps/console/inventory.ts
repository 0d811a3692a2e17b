import { describe, expect, it } from "vitest";
import { manySkus } from "../../support/shop.ts";
import { count, onHand, shop, visit } from "./service.ts";
import { card, eventually, fill, marks, nextNotice, open, press, row, rowsOf, submit } from "./steps.ts";

describe("inventory in the console", () => {
  it("counts goods in by keyboard alone, and gives the focus back", async () => {
    const page = await visit("inventory");
    await page.getByRole("option", { name: "West" }).waitFor({ state: "attached" });
    const focused = () => page.evaluate(() => document.activeElement.name || document.activeElement.textContent);
    const type = async (keys) => {
      for (const key of keys) await page.keyboard.press(key === "\t" ? "Tab" : key);
    };
    await type("\t\n\t\t\n");
    await eventually(focused).toBe("counts[0].sku");
    // One letter, since a list takes a second one that comes late for the start of another name.
    await type("BOWL\tW\t1,200\t\t\t\t\n");
    await eventually(focused).toBe("counts[1].sku");
    const [notice] = await Promise.all([nextNotice(page), type("PLATE\t\t2.5\n")]);
    expect(notice).toContain("Counted: 2 new");
    expect([await onHand("BOWL"), await onHand("PLATE")]).toEqual([{ west: 1200 }, { west: 2.5 }]);
    await eventually(focused).toBe("Count goods in");
  });

  it("shows why a SKU cannot be sold, and keeps up with an adjustment and a move", async () => {
    await count("VASE", { east: 10 });
    await shop.api.patchSettings({ sku: "VASE", location: "east", values: { safetyStock: 3 } });
    await shop.api.placeOrder({ channel: "web", lines: [{ sku: "VASE", quantity: 7 }] });
    const page = await visit("inventory/sku?sku=vase");
    const picture = () => rowsOf(page.getByRole("table", { name: "Web" }));
    await eventually(picture).toEqual(["On hand | 10", "Safety stock | −3", "Reserved by orders | −7", "Salable | 0"]);

    const levels = card(page, "Levels");
    const adjustment = await open(levels, "Adjust");
    await fill(adjustment, { Type: "New goods", Quantity: 5, Note: "Late delivery" });
    await submit(adjustment, "Adjust");
    const move = await open(levels, "Move");
    await fill(move, { To: "west", Quantity: 50 });
    await press(move, "Move");
    await eventually(() => marks(move)).toEqual({ quantity: expect.stringContaining("15") });
    await fill(move, { Quantity: 4 });
    await submit(move, "Move");

    await eventually(picture).toContain("Salable | 5");
    expect(await onHand("VASE")).toEqual({ east: 11, west: 4 });
    await row(card(page, "Ledger"), "Late delivery").waitFor();
    await card(page, "On hand over time").locator(".recharts-area-curve").waitFor({ state: "attached" });
  });

  it("books once when answers are lost and the button is pressed again", async () => {
    await count("JUG", { east: 1 });
    const page = await visit("inventory?location=east&search=JUG");
    await page.route("**/v1/adjustments", (route) => route.fetch().then(() => route.abort()));
    const dialog = await open(row(page, "JUG"), "Adjust");
    await fill(dialog, { Quantity: 2 });
    await press(dialog, "Adjust");
    await dialog.getByText("Stockyard did not answer").waitFor();
    await page.unrouteAll();
    await submit(dialog, "Adjust");
    expect(await onHand("JUG")).toEqual({ east: 3 });
  });

  it("shows a SKU that is named like an HTML tag as text", async () => {
    const sku = "<img src=x onerror=alert(1)>/%20#&é";
    await count(sku, { east: 0 });
    const page = await visit("inventory?search=<img");
    await page.getByRole("link", { name: sku }).click();
    await page.getByRole("heading", { name: sku }).waitFor();
    await page.reload();
    await page.getByText("0 on hand at 1 location").waitFor();
    await eventually(() => page.title()).toBe(`${sku} · Stockyard`);
    expect(await page.locator("main img").count()).toBe(0);
  });

  it("pages and searches on the server, and says when it is loading, has failed or has nothing", async () => {
    await shop.api.count({ counts: manySkus(30, "PEG").map((sku) => ({ sku, location: "west", quantity: 1 })) });
    const page = await visit("inventory?location=west&search=peg");
    const skus = async () => (await rowsOf(page)).map((text) => text.split(" ")[0]);
    await eventually(skus).toEqual(manySkus(25, "PEG"));
    await press(page, "Next");
    await eventually(skus).toEqual(manySkus(30, "PEG").slice(25));
    await fill(page, { Search: "PEG-001" });
    await eventually(skus).toEqual(manySkus(20, "PEG").slice(10));
    await fill(page, { Search: "none" });
    await page.getByText("No SKU here starts with “none”.").waitFor();

    const held = Promise.withResolvers();
    await page.route("**/v1/items?q=*", held.resolve, { times: 1 });
    await fill(page, { Location: "Any" });
    await page.getByRole("status", { name: "Loading" }).waitFor();
    await (await held.promise).fulfill({ status: 500, body: "Broken" });
    await page.getByRole("alert").getByText("HTTP 500 Broken").waitFor();
    await press(page, "Try again");
    await page.getByText("Nothing is found for “none”.").waitFor();
  });
});
