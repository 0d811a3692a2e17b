import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import axe from "axe-core";
import { beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { prepareZXingModule, readBarcodes } from "zxing-wasm/reader";

import { count, NARROW, onHand, shop, visit } from "./service.ts";
import { eventually, fill, group, input, press, rowsOf } from "./steps.ts";

const SOAP = "4006381333931";
const CASE_OF_SOAP = "14006381333938";
const COMB = "036000291452";

let worker: string;

async function openFloor(path = "floor") {
  const page = await visit(path, { token: worker, viewport: NARROW });
  onTestFinished(() => page.evaluate(() => localStorage.clear()));
  await verdictOf(page).waitFor();
  return page;
}

/** As a scanner does: with no pause, and without waiting for the page. */
async function scan(page, ...codes) {
  for (const code of codes) await page.keyboard.type(`${code}\n`);
}

const verdictOf = (page) => page.getByRole("status", { name: "Last scan" });
const told = (page, text) => eventually(() => verdictOf(page).textContent()).toContain(text);
const figures = (page) => page.locator(".floor-figure").allTextContents();

function announce(id, quantities, fields = {}) {
  const lines = Object.entries(quantities).map(([sku, quantity]) => ({ sku, quantity }));
  return shop.api.createInbound({ id, to: "dock", expectedAt: "2099-01-01T00:00:00Z", lines, ...fields });
}

async function received(id) {
  const { lines, revision } = await shop.api.getInbound(id);
  return { revision, ...Object.fromEntries(lines.map(({ sku, accepted }) => [sku, accepted])) };
}

/** What a scanner reads on the page as it is printed, at a label printer's 203 dots an inch. */
async function printedBarcodes(path) {
  const page = await visit(path);
  await page.locator(".barcode").first().waitFor();
  await page.emulateMedia({ media: "print" });
  await page.evaluate(() => document.documentElement.style.setProperty("zoom", 203 / 96));
  const image = await page.screenshot({ fullPage: true });
  await page.emulateMedia({ media: "screen" });
  return (await readBarcodes(image, { formats: ["Code128"] })).map(({ text }) => text);
}

describe("the floor", () => {
  beforeAll(async () => {
    // Or the reader would fetch its code from the web.
    const wasmBinary = readFileSync(createRequire(import.meta.url).resolve("zxing-wasm/reader/zxing_reader.wasm"));
    prepareZXingModule({ overrides: { wasmBinary } });
    await shop.api.putLocation("dock", { name: "Dock" });
    await shop.api.putStock(30, { name: "Dock", locations: ["dock", "west"] });
    for (const code of ["A-1", "Kühl 2"]) await shop.api.putStorageLocation("dock", code, { name: code });
    await shop.api.patchItem({ sku: "SOAP", name: "Olive soap", barcodes: [SOAP] });
    await shop.api.patchItem({ sku: "COMB", barcodes: [COMB] });
    await shop.api.patchItem({ sku: "SOAP-6", barcodes: [CASE_OF_SOAP], components: [{ sku: "SOAP", quantity: 6 }] });
    const scopes = ["inventory:read", "inventory:write", "orders:read", "orders:write"];
    worker = (await shop.api.createToken({ name: "Worker", scopes, locations: ["dock"] })).token;
  });

  it("receives a delivery by scanning alone, and takes no wrong or unknown barcode", async () => {
    await announce("PO/31", { SOAP: 7, "WAX 1": 1 }, { reference: "DN-881" });
    const page = await openFloor();
    await scan(page, "dn-881", `0${SOAP}`, CASE_OF_SOAP, COMB);
    await told(page, "Not in this delivery");
    await scan(page, "9999999999994");
    await told(page, "Unknown barcode");
    await scan(page, "wax 1", "WAX 1");
    await told(page, "1 more than expected");
    expect(await figures(page)).toEqual(["7 / 7", "2 / 1"]);
    await group(page, "Scans not taken").getByText("2 scans not taken").waitFor();
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate(() => axe.run({ runOnly: ["wcag2a", "wcag2aa"], preload: false }));
    expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(NARROW.width);

    await scan(page, "DN-881");
    await told(page, "Delivery PO/31 is booked");
    expect(await received("PO/31")).toEqual({ revision: 1, SOAP: 7, "WAX 1": 2 });
  });

  it("keeps scans through a lost network and a reload, and books them once although an answer is lost", async () => {
    await announce("PO-32", { SOAP: 20 });
    const page = await openFloor("floor?inbound=PO-32");
    await told(page, "Delivery PO-32");
    await page.route("**/v1/{items,skus,inbounds}**", (route) => route.abort());
    await page.route("**/receipts", (route) => route.abort());
    await scan(page, SOAP, CASE_OF_SOAP, SOAP, "PO-32");
    await told(page, "3 scans kept");
    await page.reload();
    await told(page, "3 scans kept");
    expect(await figures(page)).toEqual(["1 / 20"]);

    await page.unroute("**/v1/{items,skus,inbounds}**");
    await page.getByText("Not sent yet: Delivery PO-32").waitFor();
    expect(await received("PO-32")).toEqual({ revision: 0, SOAP: 0 });
    await page.route("**/receipts", (route) => route.fetch().then(() => route.abort()));
    await eventually(() => received("PO-32")).toEqual({ revision: 1, SOAP: 8 });
    await page.reload();
    await page.getByText("Not sent yet: Delivery PO-32").waitFor();
    await page.unrouteAll({ behavior: "ignoreErrors" });
    await told(page, "Delivery PO-32 is booked");
    expect(await received("PO-32")).toEqual({ revision: 1, SOAP: 8 });
  });

  it("takes a typed quantity, a batch and damage, and keeps a refused receipt until it goes through", async () => {
    await announce("PO-33", { SOAP: 1, BALM: 24 });
    const page = await openFloor("floor?inbound=PO-33");
    await told(page, "Delivery PO-33");
    await scan(page, "BALM");
    await fill(page, { "Units of BALM": 24 });
    // The field still has the focus. The keys carry their times, so a busy machine cannot make them look typed.
    const keyboard = await page.context().newCDPSession(page);
    const start = Date.now() / 1000;
    for (const [at, key] of [...SOAP, "Enter"].entries()) {
      const text = key === "Enter" ? "\r" : key;
      await keyboard.send("Input.dispatchKeyEvent", { type: "keyDown", key, text, timestamp: start + at / 1000 });
    }
    await eventually(() => figures(page)).toEqual(["1 / 1", "24 / 24"]);
    await page.getByRole("button", { name: /^BALM/ }).click();
    await press(page, "Details");
    await fill(page, { "Of them damaged": 2, Batch: "B7" });
    await page.getByLabel("Expires").fill("2099-05-01");
    await press(page, "Done");

    await shop.api.amendInbound("PO-33", { lines: [{ sku: "SOAP", quantity: 0 }] });
    await press(page, "Book the receipt");
    await page.getByRole("alert").getByText("SOAP is not on this inbound").waitFor();
    await shop.api.amendInbound("PO-33", { lines: [{ sku: "SOAP", quantity: 1 }] });
    await press(page, "Try again");
    await eventually(() => received("PO-33")).toMatchObject({ SOAP: 1, BALM: 22 });
    const lot = { batch: "B7", expiresAt: "2099-05-01T23:59:59.000Z" };
    expect((await shop.api.listLots({ sku: "BALM" })).items).toMatchObject([
      { ...lot, quantity: 22, canSell: true },
      { ...lot, quantity: 2, canSell: false },
    ]);
  });

  it("picks an order by scanning alone, from the slip that it printed", async () => {
    const id = "Заказ #34/ß";
    await shop.api.createLot({ sku: "COMB", location: "dock", quantity: 5, storageLocation: "A-1", batch: "C1" });
    await count("TOWEL", { dock: 5 });
    await shop.api.patchItem({ sku: "BATH-SET", components: ["COMB", "TOWEL"].map((sku) => ({ sku, quantity: 1 })) });
    const lines = ["BATH-SET", "COMB"].map((sku) => ({ sku, quantity: 1 }));
    await shop.api.placeOrder({ id, stock: 30, lines, routing: {} });
    const desk = await visit("picking?location=dock");
    await input(desk, `Print ${id}`).check();
    await desk.getByRole("link", { name: "Print papers for 1 order" }).click();
    const list = desk.getByRole("region", { name: "Pick list" });
    await eventually(() => rowsOf(list)).toEqual(["A-1 | COMB batch C1 | 2", expect.stringMatching(/TOWEL +\| 1/)]);
    const [slip] = await printedBarcodes(desk.url().split("/console/")[1]);

    const page = await openFloor();
    await scan(page, slip, "BIN-A-1");
    await told(page, "Take 2 × COMB");
    await scan(page, SOAP);
    await told(page, "Wrong item");
    await scan(page, COMB, COMB, COMB);
    await told(page, "Too many");
    await scan(page, slip);
    await told(page, "Still 1 × TOWEL");
    await page.route("**/fulfillments/1?*", (route) => route.fetch().then(() => route.abort()));
    await scan(page, "TOWEL", slip);
    await told(page, `Order ${id} is packed`);
    expect((await shop.api.getOrder(id)).shippingStatus).toBe("packed");
    await scan(page, slip);
    await told(page, "picked already");
  });

  it("rejects what a picker cannot find and packs the rest, but not an order that has changed meanwhile", async () => {
    await count("BRUSH", { dock: 9, west: 9 });
    for (const id of ["short", "changed"]) {
      await shop.api.placeOrder({ id, stock: 30, lines: [{ sku: "BRUSH", quantity: 3 }], routing: {} });
    }
    const page = await openFloor();
    await scan(page, "short", "BRUSH", "BRUSH");
    await eventually(() => figures(page)).toEqual(["2 / 3"]);
    await page.route("**/rejections", (route) => route.fetch().then(() => route.abort()), { times: 3 });
    await press(page, "Cannot find all");
    await press(page, "They are not here");
    await told(page, "Not found: 1 × BRUSH");
    expect((await shop.api.getOrder("short")).fulfillments).toMatchObject([
      { location: "dock", status: "packed", lines: [{ quantity: 2 }] },
      { location: "west", status: "unpacked", lines: [{ quantity: 1 }] },
    ]);

    await scan(page, "changed", "BRUSH", "BRUSH", "BRUSH");
    await told(page, "That is all");
    await shop.api.cancelOrder("changed", { lines: [{ sku: "BRUSH", quantity: 1 }] });
    await scan(page, "changed");
    await page.getByRole("alert").getByText("now has 2 × BRUSH").waitFor();
    expect((await shop.api.getOrder("changed")).shippingStatus).toBe("unpacked");
    await press(page, "Discard");
    await press(page, "Discard them");

    await scan(page, "changed", "BRUSH", "BRUSH");
    await told(page, "That is all");
    await shop.api.updateFulfillment("changed", "1", { status: "packed" });
    await press(page, "Pack");
    await page.getByRole("alert").getByText("Someone else has packed it").waitFor();
  });

  it("takes stock by scanning alone, from the labels that it printed", async () => {
    const labels = await printedBarcodes("floor/labels?location=dock");
    expect(labels.sort()).toEqual(["BIN-A-1", "BIN-K%C3%BChl 2"]);
    const [dry, cold] = labels;
    await count("FLANNEL", { dock: 3 });
    await shop.api.openStocktake({ id: "ST-35", location: "dock" });
    const page = await openFloor();
    await scan(page, dry, CASE_OF_SOAP, SOAP, "flannel", "nonsense", cold, SOAP, cold);
    await told(page, "Stocktake ST-35, shelf Kühl 2 is booked");
    await scan(page, cold, SOAP);
    await page.getByText("1 counted here before").waitFor();
    await page.getByRole("switch", { name: "Recount" }).check();
    await scan(page, SOAP, cold);
    await told(page, "shelf Kühl 2 is booked");
    const { items } = await shop.api.listStocktakeLines("ST-35");
    expect(items.map((line) => `${line.sku} ${line.storageLocation} ${line.quantity}`).sort()).toEqual([
      "FLANNEL A-1 1",
      "SOAP A-1 7",
      "SOAP Kühl 2 2",
    ]);
    await shop.api.cancelStocktake("ST-35", {});
  });

  it("books counts that are edited in the list, and asks about one whose goods have moved meanwhile", async () => {
    for (const sku of ["PIN-1", "PIN-2", "PIN-3"]) await count(sku, { dock: 10 });
    const page = await visit("inventory?location=dock&search=PIN");
    await input(page, "On hand of PIN-1").focus();
    await page.keyboard.type("12\n2.5\n");
    await shop.api.adjust({ sku: "PIN-1", location: "dock", type: "sell", quantity: 3 });
    await press(page, "Book 2 counts");
    await group(page, "PIN-1").getByText("went from 10 to 7").waitFor();
    expect(await onHand("PIN-2")).toEqual({ dock: 10 });
    await press(page, "Before that: book 9");
    await press(page, "Book 2 counts");
    await page.getByRole("region", { name: "Edited counts" }).waitFor({ state: "detached" });
    expect(await Promise.all(["PIN-1", "PIN-2", "PIN-3"].map(onHand))).toEqual([
      { dock: 9 },
      { dock: 2.5 },
      { dock: 10 },
    ]);
  });
});
