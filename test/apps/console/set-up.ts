import { describe, expect, it } from "vitest";
import { startReceiver } from "../../support/receiver.ts";
import { count, shop, visit } from "./service.ts";
import { card, eventually, fill, group, input, marks, open, press, row, rowsOf, submit } from "./steps.ts";

describe("set-up in the console", () => {
  it("makes no new location over an old one, and keeps what its form has no input for", async () => {
    await shop.api.putLocation("depot", { name: "Depot", city: "Leeds", metadata: { dock: 4 } });
    const page = await visit("locations");
    const fresh = await open(page, "New location");
    await fill(fresh, { Code: "DEPOT", Name: "Another" });
    await press(fresh, "Save");
    await eventually(() => marks(fresh)).toEqual({ code: "Is taken already" });
    await press(fresh, "Cancel");

    await fill(page, { Search: "DEP" });
    await eventually(() => rowsOf(page)).toEqual(["Depot depot | Leeds | Local | Enabled"]);
    const edit = await open(row(page, "Depot"), "Edit");
    await fill(edit, { City: "", Enabled: false });
    await submit(edit, "Save");
    const saved = await shop.api.getLocation("depot");
    expect(saved).toMatchObject({ name: "Depot", enabled: false, metadata: { dock: 4 } });
    expect(saved.city).toBeUndefined();
  });

  it("tells the second of two editors, keeps what they typed, and undoes nothing of the first", async () => {
    await shop.api.putLocation("annex", { name: "Annex", city: "Leeds" });
    const page = await visit("locations?search=annex");
    const edit = await open(row(page, "Annex"), "Edit");
    await fill(edit, { Name: "Mine", Street: "2 Quay" });
    await shop.api.putLocation("annex", { name: "Theirs", city: "York", metadata: { dock: 1 } });
    await press(edit, "Save");
    await edit.getByText("Someone else saved this").getByText("to: City.").waitFor();
    expect(await marks(edit)).toEqual({ name: "They saved “Theirs”. Saving replaces that with yours." });
    expect((await shop.api.getLocation("annex")).name).toBe("Theirs");
    await submit(edit, "Save");
    expect(await shop.api.getLocation("annex")).toMatchObject({
      name: "Mine",
      street: "2 Quay",
      city: "York",
      metadata: { dock: 1 },
    });

    await row(page, "Mine").waitFor();
    const again = await open(row(page, "Mine"), "Edit");
    await shop.api.deleteLocation("annex");
    await press(again, "Save");
    await again.getByText("Someone else deleted this").waitFor();
    await submit(again, "Save");
    expect((await shop.api.getLocation("annex")).street).toBe("2 Quay");
  });

  it("gives a location a pickup point and a shelf, and puts a lot on that", async () => {
    await shop.api.putLocation("barn", { name: "Barn", street: "1 Farm Lane", city: "Ripon" });
    await shop.api.createLot({ sku: "HAY", location: "barn", quantity: 5 });
    const page = await visit("locations?search=barn");
    await row(page, "Barn").getByRole("link", { name: "Shelves and pickup" }).click();
    const point = await open(page, "Offer pickup");
    await fill(point, { Description: "Mornings" });
    await submit(point, "Save");
    await card(page, "Pickup point").getByText("Mornings").waitFor();
    await submit(await open(card(page, "Pickup point"), "Edit"), "Save");
    const shelf = await open(page, "New storage location");
    await fill(shelf, { Code: "LOFT", Name: "Loft" });
    await submit(shelf, "Save");
    const edit = await open(row(page, "LOFT"), "Edit");
    await fill(edit, { Accessible: false });
    await submit(edit, "Save");

    await visit("inventory/sku?sku=HAY");
    const move = await open(card(page, "Lots"), "Shelve");
    await fill(move, { Shelf: "LOFT", Quantity: 2 });
    await submit(move, "Shelve");
    await eventually(async () => (await rowsOf(card(page, "Lots"))).sort()).toEqual([
      "barn | LOFT | Not accessible | 2",
      "barn | Sells | 3",
    ]);
    await (await open(page, "Audit")).getByText("The books balance").waitFor();
  });

  it("gives a channel a zone, which then picks an order's stock", async () => {
    await shop.api.putStock(30, { name: "Export", locations: ["west"] });
    await count("MAP", { east: 1, west: 1 });
    const page = await visit("channels");
    const fresh = await open(page, "New channel");
    await fill(fresh, { Code: "abroad", Stock: 1 });
    await press(fresh, "Add zone");
    await input(fresh, "Countries").fill("CA");
    await input(fresh, "Countries").press("Enter");
    await fill(fresh, { "Sells from": 30 });
    await submit(fresh, "Save");
    await row(page, "abroad").getByText("CA: Export").waitFor();

    await visit("orders");
    const order = await open(page, "New order");
    await order.getByText("Where it goes").click();
    await fill(order, { Channel: "abroad", "Order id": "north", SKU: "MAP", Quantity: 1, Country: "CA" });
    await submit(order, "Place the order");
    expect((await shop.api.getOrder("north")).stock).toBe(30);
  });

  it("shows a new integration's credentials once, revokes it, and opens the pickup search", async () => {
    const page = await visit("integrations");
    const dialog = await open(page, "New integration");
    await fill(dialog, { Name: "Connector" });
    await input(dialog, "Scopes").pressSequentially("inventory:r");
    await page.getByRole("option", { name: "inventory:read" }).click();
    await input(dialog, "Name").click();
    await press(dialog, "Create");
    const key = await group(dialog, "Consumer key").locator("pre").innerText();
    expect(await dialog.getByRole("button", { name: "Copy" }).count()).toBe(4);
    await submit(dialog, "Done");
    await submit(await open(row(page, "Connector"), "Revoke"), "Revoke");
    expect((await shop.api.listIntegrations()).items).toMatchObject([
      { consumerKey: key, revokedAt: expect.any(String) },
    ]);
    await press(row(page, "pickup search"), "Turn on");
    await eventually(() => shop.api.getPickupSearch()).toEqual({ open: true });
  });

  it("says where a setting comes from, and lets it be overridden and inherited again", async () => {
    await count("TRAY", { east: 1 });
    await shop.api.patchSettings({ sku: "TRAY", values: { safetyStock: 2 } });
    const page = await visit("settings?sku=TRAY&location=east");
    const setting = row(page, "Safety stock");
    const shown = async () => (await rowsOf(card(page, "At a location")))[0]?.split(" | ").slice(1);
    await eventually(shown).toEqual(["2", "TRAY everywhere"]);
    const dialog = await open(setting, "Change");
    await fill(dialog, { "Safety stock": 5 });
    await submit(dialog, "Save");
    await eventually(shown).toEqual(["5", "Set here"]);
    await press(setting, "Inherit");
    await eventually(shown).toEqual(["2", "TRAY everywhere"]);
  });

  it("makes an item type, and sets a quantity for it", async () => {
    const page = await visit("settings");
    const fresh = await open(page, "New item type");
    await fill(fresh, { Code: "eggs" });
    await submit(fresh, "Create");
    await page.getByText("Changes apply to: Item type eggs").waitFor();
    const step = await open(row(page, "Orders are multiples"), "Change");
    await fill(step, { Step: 6 });
    await submit(step, "Save");
    expect(await shop.api.getItemType("eggs")).toEqual({ code: "eggs", values: { qtyIncrement: 6 } });
  });

  it("allocates units to a channel, and changes how many", async () => {
    await count("POSTER", { east: 10 });
    const page = await visit("channels");
    await row(page, "web").getByRole("link", { name: "Allocations" }).click();
    const fresh = await open(page, "New allocation");
    await fill(fresh, { Name: "launch", SKU: "POSTER", Location: "east", Quantity: 4 });
    await submit(fresh, "Save");
    const edit = await open(row(page, "launch"), "Edit");
    await fill(edit, { Quantity: 6 });
    await submit(edit, "Save");
    await eventually(() => rowsOf(page)).toEqual(["launch | POSTER | east | Active | 6 | 0 | 6"]);
  });

  it("shows a new webhook's secret, and then what it was sent", async () => {
    const { url } = await startReceiver();
    const page = await visit("webhooks");
    const dialog = await open(page, "New webhook");
    await fill(dialog, { Name: "erp", Address: url });
    await press(dialog, "Save");
    await dialog.getByText(/^whsec_/).waitFor();
    await submit(dialog, "Done");
    await count("BELL", { east: 1 });
    const delivered = async () => (await shop.api.listDeliveries("erp", { state: "delivered" })).items;
    await eventually(async () => (await delivered()).map(({ data }) => data.sku)).toContain("BELL");
    const edit = await open(row(page, "erp"), "Edit");
    await fill(edit, { Enabled: false });
    await submit(edit, "Save");
    await page.getByRole("link", { name: "Deliveries" }).click();
    await row(page, "BELL").filter({ hasText: "Delivered" }).first().waitFor();
  });
});
