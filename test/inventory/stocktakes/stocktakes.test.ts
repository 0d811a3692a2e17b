import { describe, expect, it } from "vitest";
import { DAY, MINUTE } from "#platform/values";
import { producerFor } from "../../support/commands.ts";
import { crashAfter } from "../../support/faults.ts";
import { ALLOW_LOOPBACK, startReceiver } from "../../support/receiver.ts";
import { each, expectProblem, linesOf, manySkus, START } from "../../support/shop.ts";
import { iso } from "../erp/erp.ts";
import { openStocktakeShop } from "./shop.ts";

describe("a stocktake", () => {
  it("adds up several people's scans, in the order in which they were made", async () => {
    const shop = await openStocktakeShop();
    await shop.open("s");
    shop.advance(60 * MINUTE);
    const send = (id, minute, line) =>
      shop.on("lines")("s", { id, lines: [{ sku: "MUG", countedAt: iso(START + minute * MINUTE), ...line }] });
    const scan = { quantity: 1, add: true };
    await Promise.all([send("a", 20, scan), send("b", 21, scan), send("c", 22, scan), send("c", 22, scan)]);
    await send("recount", 10, { quantity: 5 });
    await send("before", 5, scan);
    await send("undo", 23, { quantity: -1, add: true });
    await shop.lines("s", { quantity: 2, storageLocation: "a" }, { quantity: 1, storageLocation: "A" });
    expect(await shop.list("/v1/stocktakes/s/lines?sku=mug")).toMatchObject([
      { sku: "MUG", quantity: 7, condition: "sellable", countedAt: iso(START + 23 * MINUTE) },
      { sku: "MUG", quantity: 3, storageLocation: "A" },
    ]);
    await shop.on("removals")("s", { lines: [{ sku: "MUG" }] });
    await shop.post("s");
    expect(await shop.shelves()).toEqual(["A plain 3"]);
  });

  it("is posted once, as it was reviewed, and takes nothing afterwards", async () => {
    const shop = await openStocktakeShop();
    await shop.count({ MUG: 10 });
    await shop.open("s");
    const first = { id: "first", lines: [{ sku: "MUG", quantity: 9 }] };
    const { revision } = (await shop.on("lines")("s", first)).body;
    await shop.find("s", 8);
    expectProblem(await shop.on("postings")("s", { revision }), 409, "stale_version");
    const postings = await Promise.all(["p", "q"].map((id) => shop.on("postings")("s", { id })));
    expect(postings.map(({ status }) => status).sort()).toEqual([201, 409]);
    expect(await shop.on("lines")("s", first)).toMatchObject({ status: 200, body: { status: "open", revision } });
    expectProblem(await shop.lines("s", { quantity: 1 }), 409, "wrong_state");
    expectProblem(await shop.on("cancellations")("s"), 409, "wrong_state");
    expect(await shop.mugs()).toBe(8);

    await shop.open("2026/Q4");
    await shop.call("POST", "/v1/stocktakes/-/cancellations?stocktakeId=2026/Q4", { id: "off" });
    await shop.drain();
    expect(await shop.list("/v1/stocktakes?location=DEFAULT")).toMatchObject([
      { id: "2026/Q4", status: "cancelled" },
      { id: "s", status: "posted" },
    ]);
    expect(await shop.list("/v1/stocktakes?status=open")).toEqual([]);
  });

  it("can be run through SQS, and tells webhooks when it opens and closes", async () => {
    const shop = await openStocktakeShop({ environment: ALLOW_LOOPBACK });
    const { url, requests } = await startReceiver();
    const events = ["stocktake.opened", "stocktake.posted", "stocktake.cancelled", "level.changed"];
    await shop.ok("PUT", "/v1/webhooks/all", { url, events });
    const send = producerFor(shop.queues.commands.url);
    const params = { stocktakeId: "s" };
    const lines = [{ sku: "MUG", quantity: 2, condition: "damaged" }];
    await send({ command: "openStocktake", body: { id: "s", location: "default" } });
    await send({ command: "countStocktakeLines", params, body: { id: "sheet", lines } });
    await send({ command: "postStocktake", params, body: { id: "posting" } });
    await shop.drain();
    const told = requests.map(({ body }) => JSON.parse(body)).sort((a, b) => a.type.localeCompare(b.type));
    expect(told).toMatchObject([
      { type: "level.changed", data: { sku: "MUG", onHand: 2, damaged: 2 } },
      { type: "stocktake.opened", data: { id: "s", status: "open" } },
      { type: "stocktake.posted", data: { id: "s", result: { gained: 2 } } },
    ]);
  });

  it("refuses a line that is outside its scope or cannot be right, and keeps none of that request", async () => {
    const shop = await openStocktakeShop();
    await shop.count({ MUG: 1 });
    await shop.ok("PATCH", "/v1/items", { sku: "KIT", components: [{ sku: "MUG", quantity: 2 }] });
    await shop.open("s", { skus: ["MUG", "KIT"], storageLocations: ["A"] });
    const good = { quantity: 1, storageLocation: "A" };
    for (const bad of [
      { sku: "CUP" },
      { sku: "KIT" },
      { storageLocation: "B" },
      { storageLocation: "nowhere" },
      { storageLocation: undefined },
      { quantity: -1 },
      { countedAt: iso(START + DAY) },
      { countedAt: iso(START - 8 * DAY) },
    ]) {
      expectProblem(await shop.lines("s", good, { ...good, ...bad }), 422, "invalid", `lines[1].${Object.keys(bad)}`);
    }
    expect(await shop.list("/v1/stocktakes/s/lines")).toEqual([]);
    expectProblem(await shop.lines("none", good), 404, "not_found");
  });

  it("follows a SKU that is renamed while it is open, and drops a line whose name has gone to another", async () => {
    const shop = await openStocktakeShop();
    await shop.count({ MUG: 10 });
    await shop.open("s");
    await shop.lines("s", { quantity: 6, add: true }, { sku: "CUP", quantity: 50 });
    await shop.ok("POST", "/v1/renames", { id: "r", from: "MUG", to: "CUP" });
    await shop.find("s", 3, { sku: "CUP", add: true });
    await shop.post("s");
    expect(await shop.onHand("CUP")).toEqual({ default: 9 });
  });

  it("does not write off a SKU that was counted under a name that it was given afterwards", async () => {
    const shop = await openStocktakeShop();
    await shop.count({ MUG: 10 });
    await shop.open("s", { full: true });
    await shop.find("s", 9, { sku: "CUP" });
    await shop.ok("POST", "/v1/renames", { id: "r", from: "MUG", to: "CUP" });
    await shop.post("s");
    expect(await shop.onHand("CUP")).toEqual({ default: 10 });
  });

  it("posts more than a transaction takes, whole, though its function dies and orders go on", async () => {
    const shop = await openStocktakeShop({ transactionLimit: 20 });
    const skus = [...manySkus(28), "A#1", "A 1"];
    await shop.count(each(skus, 10));
    await shop.open("s");
    await shop.lines("s", ...linesOf(each(skus, 8)));
    expect(await shop.list("/v1/stocktakes/s/lines?limit=7")).toHaveLength(30);
    {
      using _ = shop.intercept(crashAfter(5));
      expect((await shop.on("postings")("s", { id: "p" })).status).toBeGreaterThan(499);
    }
    expect((await shop.order("meanwhile", { [skus[0]]: 1 })).status).toBe(201);
    expectProblem(await shop.lines("s", { quantity: 1 }), 409, "wrong_state");
    expect((await shop.on("postings")("s", { id: "p" })).body.result).toMatchObject({ changed: 30, lost: 60 });
    const levels = await shop.list("/v1/levels?location=default");
    expect(levels.map(({ onHand }) => onHand)).toEqual(Array(30).fill(8));
    expect(await shop.variances("s", "?limit=7")).toHaveLength(30);
    expect(await shop.variances("s", "?sku=a%231")).toMatchObject([{ sku: "A#1", variance: -2 }]);
    await shop.expectBalanced(skus[0], "A#1");
  });
});
