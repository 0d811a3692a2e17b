import { describe, expect, it } from "vitest";
import { findOrder, orderRevisions } from "#inventory/orders";
import { queueItemsOf, queueProjection } from "#inventory/picking";
import { DAY, HOUR, toIso } from "#platform/values";
import { keptBackup, openRestored } from "../../compatibility/kept-backups.ts";
import { openOperatedShop } from "../../support/operator.ts";
import { expectProblem, linesOf, START } from "../../support/shop.ts";

async function openShop() {
  const shop = await openOperatedShop();
  await shop.stocks({ 2: ["x", "y"] });
  await shop.count({ MUG: { x: 50, y: 50 } });
  const pickList = (orderIds, location = "x") =>
    shop.call("POST", `/v1/locations/${location}/pick-lists`, {
      fulfillments: orderIds.map((orderId) => ({ orderId, fulfillmentId: "1" })),
    });
  return {
    ...shop,
    pickList,
    async place(id, quantities = { MUG: 1 }, fields = {}) {
      shop.advance(1000);
      expect((await shop.order(id, quantities, { stock: 2, routing: {}, ...fields })).status).toBe(201);
    },
    patch: (id, body) => shop.ok("PATCH", `/v1/orders/${id}/fulfillments/1`, body),
    async queue(location, query = "") {
      await shop.drain();
      return (await shop.list(`/v1/locations/${location}/fulfillments?limit=2&${query}`)).map((one) => one.orderId);
    },
    async lots(sku, lots) {
      for (const [at, { days, shelf, ...lot }] of lots.entries()) {
        if (shelf) await shop.ok("PUT", `/v1/locations/x/storage-locations/${shelf}`, { name: shelf });
        const marks = { storageLocation: shelf, expiresAt: days && toIso(START + days * DAY) };
        await shop.ok("POST", "/v1/lots", { id: `${sku}-${at}`, sku, location: "x", ...marks, ...lot });
      }
    },
    async rows(...orderIds) {
      await shop.drain();
      return (await pickList(orderIds)).body.rows.map((row) =>
        [row.storageLocation, row.sku, row.batch, row.notOnHand && "not on hand"]
          .concat(row.for.map(({ orderId, quantity }) => `${orderId}:${quantity}`))
          .filter(Boolean)
          .join(" "),
      );
    },
  };
}

describe("a location's queue", () => {
  it("has what is routed there, oldest first, until it is packed, moved, cancelled or shipped", async () => {
    const shop = await openShop();
    await shop.place("late", { MUG: 1 }, { routing: undefined });
    await shop.place("held", { MUG: 1 }, { expiresInSeconds: 600 });
    for (const id of ["e", "d", "c", "b", "a"]) await shop.place(id);
    expect(await shop.queue("X")).toEqual(["e", "d", "c", "b", "a"]);

    await shop.onOrder("routings")("late");
    await shop.onOrder("confirmations")("held");
    await shop.patch("e", { status: "packed" });
    await shop.patch("d", { location: "y" });
    await shop.cancel("c");
    await shop.ship("b");
    expect(await shop.queue("x")).toEqual(["late", "held", "a"]);
    expect([await shop.queue("x", "stage=packed"), await shop.queue("y")]).toEqual([["e"], ["d"]]);
    expectProblem(await shop.call("GET", "/v1/locations/z/fulfillments"), 404, "not_found");
  });

  it("finds a fulfillment by a slip's barcode, which is short and plain whatever the order's id", async () => {
    const shop = await openShop();
    const odd = "Заказ #1/ 😀".padEnd(128, "ß");
    for (const id of [odd, "twin"]) await shop.order(id, { MUG: 2 }, { stock: 2, routing: {} });
    const [first, second] = (await shop.pickList([odd, "twin"])).body.fulfillments.map(({ barcode }) => barcode);
    expect(first).toMatch(/^PS\d{22}$/);
    await shop.patch("twin", { status: "packed" });
    expect(await shop.queue("x", `barcode=${second.toLowerCase()}&barcode=${first}`)).toEqual(["twin", odd]);
    expect(await shop.queue("y", `barcode=${first}`)).toEqual([]);
    expect(await shop.queue("x", `barcode=PS${"9".repeat(22)}`)).toEqual([]);
    expectProblem(await shop.call("GET", "/v1/locations/x/fulfillments?barcode=1001"), 422, "invalid");
  });

  it("ends as the order's last revision says, in whatever order the stream gives them", async () => {
    const shop = await openShop();
    await shop.place("a");
    for (const patch of [{ location: "y" }, { status: "packed" }]) await shop.patch("a", patch);
    const revisions = await shop.operator.table.getMany(
      [0, 1, 2].map((revision) => orderRevisions.key({ id: "a", revision })),
    );
    const everyEntry = revisions.flatMap(({ data }) => queueItemsOf(data));
    for (const batches of ["2 1 0", "1 2 0 1", "20 1", "0 12 0"]) {
      await shop.operator.table.deleteAll(everyEntry);
      for (const batch of batches.split(" ")) {
        await queueProjection.project(
          shop.operator,
          [...batch].map((at) => ({ after: revisions[at] })),
        );
      }
      expect((await shop.operator.table.getMany(everyEntry)).map(Boolean), batches).toEqual([false, false, true]);
    }
  });

  it("is mended by the audit where it lacks an order or has kept one", async () => {
    const shop = await openShop();
    for (const id of ["lost", "kept"]) await shop.place(id);
    const [lost, kept] = await Promise.all(["lost", "kept"].map((id) => findOrder(shop.operator, id)));
    await shop.ship("kept");
    await shop.drain();
    await shop.operator.table.deleteAll(queueItemsOf(lost));
    await shop.operator.table.putAll(queueItemsOf(kept));
    expect((await shop.audit()).summary).toMatchObject({ ok: true, lagging: 2 });

    shop.advance(HOUR);
    const { discrepancy } = await shop.audit({ repair: true });
    expect(discrepancy.map(({ orderId, subject }) => `${orderId} ${subject}`).sort()).toEqual([
      "kept fulfillments",
      "lost fulfillments",
    ]);
    expect(await shop.queue("x")).toEqual(["lost"]);
    expect((await shop.audit()).summary).toMatchObject({ ok: true, lagging: 0, findings: { discrepancy: 0 } });
  });

  it("has the routed orders of a released shop after its upgrade", async () => {
    const shop = await openRestored(keptBackup("0.1.0"));
    expect(await shop.list("/v1/locations/east/fulfillments")).toContainEqual(
      expect.objectContaining({ orderId: "routed", fulfillmentId: "1", units: 1 }),
    );
  });
});

describe("a pick list", () => {
  it("goes by shelf, takes the earliest expiry that can sell, and names the lots that then ship", async () => {
    const shop = await openShop();
    await shop.lots("TEA", [
      { quantity: 9, batch: "june", days: 60, shelf: "A-2" },
      { quantity: 3, batch: "may", days: 30, shelf: "A-10" },
      { quantity: 5, batch: "stale", days: -1, shelf: "A-1" },
    ]);
    await shop.ok("PATCH", "/v1/items", { sku: "SET", components: linesOf({ TEA: 2, MUG: 1 }) });
    await shop.place("a", { TEA: 2 });
    await shop.place("b", { SET: 2 });
    await shop.ok("POST", "/v1/renames", { id: "rename", from: "MUG", to: "CUP" });
    expect(await shop.rows("a", "b")).toEqual(["A-2 TEA june b:3", "A-10 TEA may a:2 b:1", "CUP b:2"]);

    await shop.patch("a", { status: "packed" });
    expect(await shop.rows("a", "b")).toEqual(["A-2 TEA june b:3", "A-10 TEA may b:1", "CUP b:2"]);
    await shop.ship("a");
    const { lines } = (await shop.ship("b")).body.fulfillments[0];
    expect(lines.find(({ sku }) => sku === "TEA").lots).toMatchObject([
      { batch: "may", quantity: 1 },
      { batch: "june", quantity: 3 },
    ]);
  });

  it("says which units the books no longer have, and refuses a fulfillment that is not there", async () => {
    const shop = await openShop();
    await shop.place("a", { MUG: 3 });
    await shop.count({ MUG: { x: 1 } });
    expect(await shop.rows("a")).toEqual(["MUG a:1", "MUG not on hand a:2"]);
    expectProblem(await shop.pickList(["a", "none"]), 404, "not_found", "fulfillments[1]");
    expectProblem(await shop.pickList(["a"], "y"), 404, "not_found", "fulfillments[0]");
    expectProblem(await shop.pickList(["a", "a"]), 422, "invalid", "fulfillments");
  });
});
