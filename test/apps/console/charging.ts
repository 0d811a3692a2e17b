import { describe, expect, it } from "vitest";
import { shop, visit } from "./service.ts";
import { card, eventually, fill, marks, open, press, row, rowsOf, submit } from "./steps.ts";

describe("prices and plans in the console", () => {
  it("quotes with price rules as they are typed, before they are saved", async () => {
    const page = await visit("price-rules/set");
    const rules = card(page, "Rules");
    await fill(rules, { Name: "retail", Label: "Bulk", Value: "lots" });
    await eventually(async () => Object.keys(await marks(rules))).toEqual(["rules[0].value"]);
    await fill(rules, { Value: "12.5" });
    await eventually(() => rowsOf(card(page, "Try a quote"))).toEqual(["12 × SAMPLE Bulk | $8.75 | $105.00"]);
    await expect(shop.api.getPriceRules("retail")).rejects.toMatchObject({ code: "not_found" });
    await press(rules, "Save");
    await page.getByText("As they are saved.").waitFor();
    expect((await shop.api.getPriceRules("retail")).rules).toMatchObject([{ label: "Bulk", value: "12.5" }]);

    // The form stays open, so its next save must not take its own last one for someone else's.
    await fill(rules, { Value: "20" });
    await press(rules, "Save");
    await page.getByText("As they are saved.").waitFor();
    const { rules: saved } = await shop.api.getPriceRules("retail");
    await shop.api.putPriceRules("retail", { timeZone: "Europe/Oslo", rules: saved });
    await fill(rules, { Value: "25" });
    await press(rules, "Save");
    await rules.getByText("The form now also has theirs, to: Time zone.").waitFor();
    await press(rules, "Save");
    await page.getByText("As they are saved.").waitFor();
    expect(await shop.api.getPriceRules("retail")).toMatchObject({ timeZone: "Europe/Oslo", rules: [{ value: "25" }] });
  });

  it("takes a plan with a meter to a subscription's draft charges", async () => {
    const page = await visit("plans");
    const plan = await open(page, "New plan");
    await press(plan, "Add meter");
    await fill(plan, { Id: "api", "Fee for a period": "5", Code: "calls", "Unit price": "0.05" });
    // By the calendar, a period could end in the middle of the test.
    await fill(plan, { "Periods run": "From the start" });
    await submit(plan, "Save");
    const edit = await open(row(page, "api"), "Edit");
    await fill(edit, { "Free quantity": 100 });
    await submit(edit, "Save");

    await page.getByRole("main").getByRole("link", { name: "Subscriptions" }).click();
    const subscription = await open(page, "New subscription");
    await fill(subscription, { Id: "acme" });
    await submit(subscription, "Save");
    await page.getByRole("link", { name: "acme" }).click();
    const usage = await open(page, "Record usage");
    await fill(usage, { Quantity: 400 });
    await submit(usage, "Record");
    await card(page, "Draft charges").getByText("Total $20.00").waitFor();
    await submit(await open(card(page, "Usage"), "Void"), "Void");
    await card(page, "Draft charges").getByText("Total $5.00").waitFor();
  });
});
