import { describe, expect, it } from "vitest";
import { simulate } from "../../simulation/machine/index.ts";
import { ALLOW_LOOPBACK, startReceiver } from "../../support/receiver.ts";
import { each, expectProblem, linesOf, manySkus } from "../../support/shop.ts";
import { openWarehouse } from "../../support/warehouse.ts";

/** Stock 2 lists the store x before the warehouse y. Both are pickup points. */
async function openStores(onHand, options?) {
  const shop = await openWarehouse(options);
  for (const code of ["x", "y"]) {
    await shop.ok("PUT", `/v1/locations/${code}`, { name: code, city: "Leeds", street: "1 High Street" });
    await shop.ok("PUT", `/v1/locations/${code}/pickup-point`, { enabled: true });
  }
  await shop.send(onHand);
  const read = (id = "A") => shop.ok("GET", `/v1/orders/${id}`);
  return {
    ...shop,
    read,
    route: (body = {}) => shop.onOrder("routings")("A", body),
    reject: (missing?, { order = "A", fulfillment = 1, ...more } = {}) =>
      shop.onOrder(`fulfillments/${fulfillment}/rejections`)(order, { lines: missing && linesOf(missing), ...more }),
    async placesAfterJob(id = "A") {
      await shop.drain();
      shop.advance(2000);
      await shop.drain();
      return placesOf(await read(id));
    },
    async atRisk() {
      await shop.drain();
      return shop.list("/v1/reports/orders-at-risk");
    },
  };
}

const placesOf = ({ fulfillments }) =>
  fulfillments.map(
    ({ location, lines }) => `${location}: ${lines.map(({ sku, quantity }) => `${quantity} ${sku}`).join(", ")}`,
  );

const routed = { routing: {} };

describe("a rejection", () => {
  it("F6: a store that finds 1 of 3 ships it, the other 2 go elsewhere, and its missing 2 stop selling", async () => {
    const shop = await openStores({ MUG: { x: 3, y: 5 } });
    await shop.place("A", { MUG: 3 }, 2, routed);
    const { status, body } = await shop.reject({ MUG: 2 }, { id: "short" });
    expect([status, placesOf(body)]).toEqual([201, ["x: 1 MUG", "y: 2 MUG"]]);
    expect(body.lines).toMatchObject([{ open: 3, unrouted: 0, rejectedBy: ["x"] }]);
    expect(await shop.reject({ MUG: 2 }, { id: "short" })).toMatchObject({ status: 200, body });
    expect([await shop.salable("MUG", 2), await shop.onHand("MUG")]).toEqual([3, { x: 3, y: 5 }]);

    await shop.ship("A");
    expect([await shop.salable("MUG", 2), await shop.atRisk()]).toEqual([3, []]);
    await shop.send({ MUG: { x: 1 } });
    expect(await shop.salable("MUG", 2)).toBe(4);
    await shop.expectBalanced("MUG");
  });

  it("F6: if nobody has them, they wait unrouted and are reported, until goods come", async () => {
    const shop = await openStores({ MUG: { x: 3 } });
    await shop.place("A", { MUG: 3 }, 2, routed);
    const { body } = await shop.reject({ MUG: 2 });
    expect(body).toMatchObject({ atRisk: true, lines: [{ open: 3, unrouted: 2, rejected: 2 }] });
    expect(await shop.atRisk()).toMatchObject([{ id: "A", lines: [{ sku: "MUG", rejected: 2 }] }]);
    expect(await shop.unfillable()).toEqual(["A"]);

    shop.advance(3_600_000);
    await shop.drain();
    await shop.send({ MUG: { y: 1 } });
    expect(await shop.placesAfterJob()).toEqual(["x: 1 MUG", "y: 1 MUG"]);
    await shop.cancel("A", { lines: linesOf({ MUG: 1 }) });
    expect([await shop.atRisk(), await shop.unfillable()]).toEqual([[], []]);
    await shop.expectBalanced("MUG");
  });

  it("sends the units back there only when a person names the location", async () => {
    const shop = await openStores({ MUG: { x: 10 } });
    await shop.place("A", { MUG: 3 }, 2, routed);
    await shop.reject({ MUG: 2 });
    await shop.send({ MUG: { x: 10 } });
    expect(await shop.placesAfterJob()).toEqual(["x: 1 MUG"]);
    expect(placesOf((await shop.route({ algorithm: "fewest_shipments" })).body)).toEqual(["x: 1 MUG"]);
    expectProblem(await shop.ship("A"), 409, "insufficient_stock");
    expect(await shop.atRisk()).toHaveLength(1);

    await shop.ship("A", { lines: [{ sku: "MUG", quantity: 3, location: "x" }] });
    expect([await shop.onHand("MUG"), await shop.atRisk()]).toEqual([{ x: 7 }, []]);
  });

  it("routes only its own units of an order that was routed by hand, to the address that they had", async () => {
    const shop = await openStores({ MUG: { x: 2, y: 5 }, TEA: { y: 5 } });
    const shipments = [{ location: "x", lines: linesOf({ MUG: 2 }) }];
    await shop.place("A", { MUG: 2, TEA: 1 }, 2, { routing: { shipments } });
    await shop.ok("PATCH", "/v1/orders/A/fulfillments/1", { destination: { city: "York" }, status: "packed" });
    const { body } = await shop.reject();
    expect(placesOf(body)).toEqual(["y: 2 MUG"]);
    expect(body).toMatchObject({ routing: { algorithm: "manual" }, fulfillments: [{ destination: { city: "York" } }] });
    expect((await shop.reject(undefined, { fulfillment: 2 })).body).toMatchObject({
      fulfillments: [],
      lines: [{ rejected: 2, rejectedBy: ["x", "y"] }, { unrouted: 1 }],
    });
  });

  it("takes nothing that another order was promised, and serves the older of two rejected orders first", async () => {
    const shop = await openStores({ MUG: { x: 2, y: 1 } });
    for (const id of ["A", "B"]) await shop.place(id, { MUG: 1 }, 2, routed);
    await shop.place("C", { MUG: 1 });
    for (const order of ["B", "A"]) await shop.reject(undefined, { order });
    expect(await shop.placesAfterJob()).toEqual([]);
    await shop.send({ MUG: { y: 2 } });
    expect([await shop.placesAfterJob(), await shop.placesAfterJob("B")]).toEqual([["y: 1 MUG"], []]);
    expect((await shop.ship("C")).status).toBe(201);
  });

  it("moves a kit that ships together whole, and marks only the part that is missing", async () => {
    const shop = await openStores({ MUG: { x: 1 }, TEA: { x: 2, y: 2 } });
    await shop.ok("PATCH", "/v1/items", { sku: "GIFT", components: linesOf({ MUG: 1, TEA: 2 }), shipTogether: true });
    await shop.place("A", { GIFT: 1 }, 2);
    expect((await shop.reject({ MUG: 1 })).body.lines).toMatchObject([{ sku: "GIFT", unrouted: 1, rejected: 1 }]);
    expect([await shop.placesAfterJob(), await shop.salable("TEA", 2)]).toEqual([[], 2]);
    await shop.send({ MUG: { y: 1 } });
    expect(await shop.placesAfterJob()).toEqual(["y: 1 MUG, 2 TEA"]);
    await shop.expectBalanced("MUG", "TEA");
  });

  it("does not mark a unit that was found, when a kit's loss was partly known", async () => {
    const shop = await openStores({ MUG: { x: 4 } });
    await shop.ok("PATCH", "/v1/items", { sku: "BOX", components: linesOf({ MUG: 4 }), shipTogether: true });
    await shop.place("A", { BOX: 1 }, 2);
    await shop.send({ MUG: { x: 3 } });
    await shop.reject({ MUG: 3 });
    expect(await shop.list("/v1/levels?sku=MUG")).toMatchObject([{ onHand: 3, missing: 2 }]);
    await shop.expectBalanced("MUG");
  });

  it("is not undone by the falling figure or the acknowledgement of the ERP that made it", async () => {
    const shop = await openStores({ MUG: { e: 5 } });
    await shop.place("A", { MUG: 2 }, 4, routed);
    await shop.reject();
    await shop.send({ MUG: { e: 3 } });
    await shop.onOrder("acknowledgements")("A", { location: "e" });
    expectProblem(await shop.ship("A"), 409, "insufficient_stock");
    expect(await shop.read()).toMatchObject({ fulfillments: [], lines: [{ rejected: 2 }] });
    await shop.expectBalanced("MUG");
  });

  it("is announced, as are an extension and a replacement", async () => {
    const shop = await openStores({ MUG: { x: 2 } }, { environment: ALLOW_LOOPBACK });
    const receiver = await startReceiver();
    const events = ["order.extended", "order.rejected", "order.replaced"];
    await shop.ok("PUT", "/v1/webhooks/w", { url: receiver.url, events });
    await shop.configure({ backorders: "yes" });
    await shop.place("A", { MUG: 2 }, 2, { ...routed, expiresInSeconds: 60 });
    await shop.onOrder("extensions")("A", { expiresInSeconds: 600 });
    await shop.reject({ MUG: 1 });
    for (const collection of ["shipments", "replacements"])
      await shop.onOrder(collection)("A", { lines: linesOf({ MUG: 1 }) });
    await shop.drain();
    const sent = receiver.requests.map(({ body }) => JSON.parse(body));
    const atRisk = Object.fromEntries(sent.map(({ type, data }) => [type, data.atRisk ?? false]));
    expect(atRisk).toEqual({ "order.extended": false, "order.rejected": true, "order.replaced": true });
  });

  it("is routed by the job behind more orders than one run takes, which cannot use the goods", async () => {
    await simulate({ seed: 1 }, async (sim) => {
      const post = async (url, body) => expect((await sim.call("POST", url, body)).status).toBe(201);
      const count = (location, quantity) =>
        post("/v1/counts", { id: `${location}${quantity}`, counts: [{ sku: "MUG", location, quantity }] });
      for (const name of ["x", "y"]) await sim.call("PUT", `/v1/locations/${name}`, { name });
      await sim.call("PUT", "/v1/stocks/2", { name: "Both", locations: ["x", "y"] });
      await count("x", 101);
      await count("y", 1);
      const ids = manySkus(102, "order");
      for (const id of ids) await post("/v1/orders", { id, stock: 2, lines: linesOf({ MUG: 1 }), ...routed });
      for (const id of ids) await post(`/v1/orders/${id}/fulfillments/1/rejections`, { id });
      await count("x", 1);
      await sim.sleep(10_000);
      await sim.settle();
      expect(placesOf((await sim.call("GET", `/v1/orders/${ids[101]}`)).body)).toEqual(["x: 1 MUG"]);
    });
  });

  it("is one change also when it outgrows a transaction", async () => {
    const skus = manySkus(30);
    const shop = await openStores(each(skus, { x: 1, y: 1 }));
    await shop.place("A", each(skus, 1), 2, routed);
    const { body } = await shop.reject();
    expect(body).toMatchObject({ revision: 1, fulfillments: [{ location: "y", lines: linesOf(each(skus, 1)) }] });
    expect(await shop.salable(skus[29], 2)).toBe(0);
    await shop.expectBalanced(skus[0], skus[29]);
  });

  it("is refused for more than the fulfillment has, and for goods that have left", async () => {
    const shop = await openStores({ MUG: { x: 1, y: 5 } });
    await shop.place("A", { MUG: 3 }, 2, routed);
    expectProblem(await shop.reject({ MUG: 2 }), 409, "exceeds_order", "lines[0].quantity");
    expectProblem(await shop.reject({ TEA: 1 }), 422, "invalid", "lines[0].sku");
    expectProblem(await shop.reject(undefined, { fulfillment: 3 }), 404, "not_found");
    await shop.ship("A");
    expectProblem(await shop.reject(), 409, "wrong_state");
  });

  it("reports a replacement that only the rejecting location has, and routes it once another has goods", async () => {
    const shop = await openStores({ MUG: { x: 9, y: 2 } });
    await shop.place("A", { MUG: 2 }, 2, routed);
    await shop.reject();
    await shop.ship("A");
    await shop.onOrder("replacements")("A", { lines: linesOf({ MUG: 2 }) });
    expect(await shop.atRisk()).toMatchObject([{ id: "A", lines: [{ sku: "MUG", rejected: 2 }] }]);
    await shop.send({ MUG: { y: 2 } });
    expect([await shop.placesAfterJob(), await shop.atRisk()]).toEqual([["y: 2 MUG", "y: 2 MUG"], []]);
  });
});

describe("a pickup", () => {
  it("F5: is routed to its own store, and refused if that has too little", async () => {
    const shop = await openStores({ MUG: { x: 9, y: 1 } });
    const order = (quantity, fields = {}) =>
      shop.order("A", { MUG: quantity }, { stock: 2, pickupLocation: "y", ...fields });
    expectProblem(await order(2), 409, "insufficient_stock", "lines[0].quantity");
    expectProblem(await order(1, { shipping: { type: "ship" } }), 422, "invalid", "shipping.type");
    expectProblem(await order(1, { stock: 4, pickupLocation: "e" }), 422, "invalid", "pickupLocation");
    expect((await order(1)).body).toMatchObject({
      pickupLocation: "y",
      fulfillments: [{ location: "y", shipping: { type: "pickup" } }],
    });
    const amend = () => shop.onOrder("amendments")("A", { lines: linesOf({ MUG: 2 }) });
    expectProblem(await amend(), 409, "insufficient_stock");
    await shop.send({ MUG: { y: 2 } });
    expect(placesOf((await amend()).body)).toEqual(["y: 2 MUG"]);
  });

  it("F5: is sold from the whole stock if it is routed later, and waits for the goods to reach its store", async () => {
    const shop = await openStores({ MUG: { x: 9, y: 1 } });
    await shop.place("A", { MUG: 2 }, 2, { pickupLocation: "y", routing: { later: true } });
    expect(await shop.placesAfterJob()).toEqual(["y: 1 MUG"]);
    expectProblem(await shop.ship("A"), 409, "insufficient_stock");
    shop.advance(3_600_000);
    await shop.drain();
    await shop.adjust({ sku: "MUG", location: "x", to: "y", type: "move", quantity: 1 });
    expect(await shop.placesAfterJob()).toEqual(["y: 2 MUG"]);
  });

  it("is sold from the zone that its store is in", async () => {
    const shop = await openStores({ MUG: { y: 1 } });
    await shop.ok("PUT", "/v1/locations/y", { name: "y", country: "GB", city: "Leeds", street: "1 High Street" });
    await shop.ok("PUT", "/v1/channels/web", { stock: 1, zones: [{ countries: ["GB"], stock: 3 }] });
    const { body } = await shop.order("A", { MUG: 1 }, { channel: "web", pickupLocation: "y" });
    expect([body.stock, placesOf(body)]).toEqual([3, ["y: 1 MUG"]]);
  });

  it("is not shipped after all to an address that its store's zone does not serve", async () => {
    const shop = await openStores({ MUG: { y: 1 } });
    await shop.ok("PUT", "/v1/locations/y", { name: "y", country: "GB", city: "Leeds", street: "1 High Street" });
    await shop.ok("PUT", "/v1/channels/web", { stock: 1, zones: [{ countries: ["GB"], stock: 3 }] });
    await shop.order("A", { MUG: 1 }, { channel: "web", pickupLocation: "y", destination: { country: "US" } });
    const shipping = { type: "ship" };
    expectProblem(await shop.route({ shipping }), 409, "wrong_state");
    expectProblem(await shop.call("PATCH", "/v1/orders/A/fulfillments/1", { shipping }), 409, "wrong_state");
    expect((await shop.route({ shipping, destination: { country: "GB" } })).status).toBe(201);
  });

  it("F6: is never moved in silence, but waits for a person to choose another store or to ship it", async () => {
    const shop = await openStores({ MUG: { x: 3, y: 5 } });
    const shipments = [{ location: "x", lines: linesOf({ MUG: 3 }) }];
    await shop.place("A", { MUG: 3 }, 2, { shipping: { type: "pickup" }, routing: { shipments } });
    expect((await shop.reject({ MUG: 2 })).body.lines).toMatchObject([{ rejected: 2, awaitsDecision: true }]);
    expect(placesOf((await shop.route()).body)).toEqual(["x: 1 MUG"]);
    expectProblem(await shop.ship("A"), 409, "insufficient_stock");
    expect([await shop.placesAfterJob(), (await shop.atRisk()).length]).toEqual([["x: 1 MUG"], 1]);

    expect(placesOf((await shop.route({ pickupLocation: "y" })).body)).toEqual(["y: 3 MUG"]);
    expect(await shop.atRisk()).toEqual([]);
    const { body } = await shop.route({ shipping: { type: "ship" } });
    expect([body.pickupLocation, body.fulfillments[0].shipping]).toEqual([undefined, { type: "ship" }]);
  });

  it("moves to another store only if that has it, and does not leave a disabled one unasked", async () => {
    const shop = await openStores({ MUG: { x: 2, y: 1 } });
    const shipments = [{ location: "y", lines: linesOf({ MUG: 1 }) }];
    await shop.place("B", { MUG: 1 }, 2, { shipping: { type: "pickup" }, routing: { shipments } });
    await shop.place("A", { MUG: 1 }, 2, { pickupLocation: "x" });
    expectProblem(await shop.route({ pickupLocation: "y" }), 409, "insufficient_stock");
    await shop.ok("PUT", "/v1/locations/y", { name: "y", city: "Leeds", street: "1 High Street", enabled: false });
    expectProblem(await shop.ship("B"), 409, "wrong_state");
  });
});
