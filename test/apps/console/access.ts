import { describe, expect, it, onTestFinished } from "vitest";
import { count, faults, shop, visit } from "./service.ts";
import { eventually, fill, input, open, press } from "./steps.ts";

async function signIn(page, token) {
  await page.getByLabel("Token", { exact: true }).fill(token);
  await press(page, "Sign in");
}

describe("access to the console", () => {
  it("signs in at a deep link, shares the token with its tabs alone, and signs them all out when it is revoked", async () => {
    const { id, token } = await shop.api.createToken({ name: "Clerk", scopes: ["inventory:read"] });
    // This page never reads again by itself, so only the tab that searches can learn of the revocation.
    const page = await visit("inventory?search=none", { token: "" });
    await signIn(page, "wrong");
    await page.getByRole("alert").getByText("The token is unknown").waitFor();
    await signIn(page, ` ${token} `);
    await page.getByText("Nothing is found for “none”.").waitFor();
    expect(JSON.stringify([page.url(), await page.context().storageState()])).not.toContain(token);

    const tab = await page.context().newPage();
    await tab.goto(page.url());
    await tab.getByText("Nothing is found for “none”.").waitFor();
    await shop.api.revokeToken(id);
    await fill(tab, { Search: "other" });
    await tab.getByText("Your token is no longer valid.").waitFor();
    await page.getByRole("heading", { name: "Sign in" }).waitFor();
  });

  it("offers nothing that a token's scopes forbid, and asks for nothing that they would refuse", async () => {
    await count("SHELF", { east: 4 });
    const admin = await visit("tokens");
    const dialog = await open(admin, "New token");
    await fill(dialog, { Name: "Auditor" });
    await input(dialog, "Scopes").pressSequentially("inventory:r");
    await admin.getByRole("option", { name: "inventory:read" }).click();
    await input(dialog, "Name").click();
    await press(dialog, "Create");
    const token = await dialog.getByText(/^sy_/).innerText();

    const noteRefusal = (response) => response.status() === 403 && faults.push(response.url());
    admin.on("response", noteRefusal);
    onTestFinished(() => admin.off("response", noteRefusal));
    const page = await visit("tokens", { token });
    await page.getByRole("heading", { name: "Not for this token" }).waitFor();
    const menu = await page.getByRole("navigation").getByRole("link").allInnerTexts();
    expect(menu).toEqual([
      "Overview",
      "Inventory",
      "Inbounds",
      "What to buy",
      "Import and export",
      "Stocktakes",
      "API reference",
    ]);
    await page.goto(`${shop.url}/console/inventory/sku?sku=SHELF`);
    await page.getByRole("table", { name: "Stock 2" }).waitFor();
    await eventually(() => page.locator("[aria-busy=true]").count()).toBe(0);
    expect(await page.getByRole("main").getByRole("button").allInnerTexts()).toEqual(["Audit"]);
  });

  it("makes a token for one location, logs who did, and offers it only the pages that it reaches", async () => {
    const admin = await visit("tokens");
    const dialog = await open(admin, "New token");
    await fill(dialog, { Name: "East floor", Id: "east-floor" });
    for (const [field, option] of [
      ["Scopes", "inventory:read"],
      ["Locations", "(east)"],
    ]) {
      await input(dialog, field).pressSequentially(option);
      await admin.getByRole("option", { name: option }).click();
      await input(dialog, "Name").click();
    }
    await press(dialog, "Create");
    const token = await dialog.getByText(/^sy_/).innerText();

    const log = await visit("changes?name=east-floor");
    await log.getByRole("row", { name: /admin.*east-floor created.*east/i }).waitFor();
    const page = await visit("inbounds", { token });
    await page.getByRole("heading", { name: "Inbounds" }).waitFor();
    expect(await page.getByRole("navigation").getByRole("link").allInnerTexts()).not.toContain("What to buy");
  });

  it("runs no script and takes no style that was slipped into the page", async () => {
    const page = await visit("nowhere");
    await page.getByRole("heading", { name: "No such page" }).waitFor();
    await page.evaluate(() => {
      document.body.insertAdjacentHTML(
        "beforeend",
        '<style>p{}</style><button id="bait" onclick="window.ran=1"></button>',
      );
      document.getElementById("bait").click();
    });
    await eventually(() => faults.map((fault) => /\w+-src/.exec(fault)?.[0]).sort()).toEqual([
      "script-src",
      "style-src",
    ]);
    expect(await page.evaluate(() => window.ran)).toBeUndefined();
    faults.length = 0;
  });
});
