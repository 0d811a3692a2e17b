import axe from "axe-core";
import { describe, expect, it } from "vitest";
import { count, NARROW, shop, visit, WIDE } from "./service.ts";
import { eventually, press } from "./steps.ts";

const LONG = "W".repeat(64);

const DETAILS = [
  `inventory/sku?sku=${LONG}`,
  `orders/order?id=${LONG}`,
  "inventory/sku?sku=LONG-KIT",
  `inbounds/inbound?id=${LONG}`,
  `stocktakes/stocktake?id=${LONG}`,
  `locations/location?code=${LONG}`,
  "price-rules/set",
  "channels/allocations?channel=web",
  "reference?area=orders&route=placeOrder",
];

/** Runs in the page. A filter or a figure loads without looking busy, and must not change the page under axe. */
function countRequests() {
  const send = fetch;
  window.unanswered = 0;
  window.fetch = (...request) => {
    unanswered++;
    return send(...request).finally(() => unanswered--);
  };
}

/** Without loading the console and axe again. The last page stays until the next is ready to be drawn. */
async function turnTo(page, address) {
  const heading = () => page.locator("h1").textContent();
  const last = await heading();
  await page.evaluate((to) => {
    history.pushState({}, "", to);
    dispatchEvent(new PopStateEvent("popstate"));
  }, address);
  await eventually(heading).not.toBe(last);
}

async function flawsOf(page) {
  await eventually(() => page.evaluate(() => unanswered + document.querySelectorAll("[aria-busy=true]").length)).toBe(
    0,
  );
  const runOnly = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"];
  const { violations } = await page.evaluate(
    (only) => axe.run({ runOnly: only, resultTypes: ["violations"], preload: false }),
    runOnly,
  );
  const flaws = violations.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`);
  await page.setViewportSize(NARROW);
  // A chart follows a change of width a frame or two later.
  await eventually(() => page.evaluate(() => document.documentElement.scrollWidth <= innerWidth))
    .toBe(true)
    .catch(() => flaws.push("It scrolls sideways"));
  await page.setViewportSize(WIDE);
  return [...flaws, ...(await page.getByRole("main").getByRole("alert").allInnerTexts())];
}

describe("every page of the console", () => {
  it("loads without an error, passes axe's WCAG rules, and fits a phone", async () => {
    await shop.api.putLocation(LONG, { name: LONG });
    await shop.api.putStock(20, { name: LONG, locations: [LONG] });
    await count(LONG, { [LONG]: 3 });
    await shop.api.patchItem({ sku: LONG, name: "W".repeat(255), barcodes: [LONG + LONG] });
    await shop.api.patchItem({ sku: "LONG-KIT", components: [{ sku: LONG, quantity: 1 }] });
    await shop.api.placeOrder({ id: LONG, stock: 20, lines: [{ sku: LONG, quantity: 2 }], routing: {} });
    const expectedAt = new Date(Date.now() + 86_400_000).toISOString();
    await shop.api.createInbound({
      id: LONG,
      to: LONG,
      supplier: LONG,
      expectedAt,
      lines: [{ sku: LONG, quantity: 5 }],
    });
    await shop.api.putStorageLocation(LONG, LONG, { name: LONG });
    await shop.api.changeCondition({ sku: LONG, location: LONG, quantity: 1, from: "sellable", to: "damaged" });
    await shop.api.openStocktake({ id: LONG, location: LONG });
    await shop.api.countStocktakeLines(LONG, { lines: [{ sku: LONG, quantity: 3 }] });
    const page = await visit("nowhere");
    await page.getByRole("heading", { name: "No such page" }).waitFor();
    await page.evaluate(axe.source);
    await page.evaluate(countRequests);
    const inMenu = await page
      .getByRole("navigation")
      .getByRole("link")
      .evaluateAll((links) => links.map(({ href }) => href));
    expect(inMenu.length).toBeGreaterThan(10);

    const flaws = {};
    for (const address of [...inMenu, ...DETAILS.map((path) => `/console/${path}`)]) {
      await turnTo(page, address);
      const found = await flawsOf(page);
      if (found.length > 0) flaws[address] = found;
    }
    expect(flaws).toEqual({});
  });

  it("is reached on a phone through the menu", async () => {
    const page = await visit("", { viewport: NARROW });
    await press(page, "Menu");
    await page.getByRole("link", { name: "API reference" }).click();
    await page.getByRole("searchbox").fill("shipOrder");
    // Or the list would be narrowed in the middle of the click.
    const routes = page.locator("main h3");
    await eventually(() => routes.allTextContents()).toEqual([
      expect.stringContaining("/v1/orders/{orderId}/shipments"),
    ]);
    await routes.getByRole("button").click();
    await page.getByText("orders:write").waitFor();
    await eventually(() => page.getByRole("navigation").evaluate(({ inert }) => inert)).toBe(true);
  });
});
