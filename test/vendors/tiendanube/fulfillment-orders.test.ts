import { describe, expect, it } from "vitest";
import { coreIdOf, openSplitOrder, UNKNOWN_LOCATION } from "./store.ts";

const TRACKING = { code: "AR900100200", url: "https://carrier.example/AR900100200" };

function expectRefused(answer) {
  expect(answer).toMatchObject({ status: 400, body: { description: "Bad Request", message: expect.any(String) } });
}

describe("fulfillment orders", () => {
  it("give the order its shipping status as each is packed and sent", async () => {
    const { ok, shop, path, first, second, placed } = await openSplitOrder();
    const statuses = [placed.shipping_status];
    for (const body of [{ status: "PACKED" }, { status: "DISPATCHED", tracking_info: TRACKING }]) {
      for (const one of [first, second]) {
        expect(await ok("PATCH", one, body)).toMatchObject(body);
        statuses.push((await ok("GET", path)).shipping_status);
      }
    }
    expect(statuses).toEqual(["unpacked", "partially_packed", "packed", "partially_fulfilled", "fulfilled"]);
    expect(Object.values(await shop.onHand("MATE"))).toEqual([0, 0]);
    expect(await ok("GET", first)).toMatchObject({
      total_weight: 1.05,
      status_history: [
        { from_status: "UNPACKED", to_status: "PACKED" },
        { from_status: "PACKED", to_status: "DISPATCHED" },
      ],
    });
  });

  it("list a lost parcel's items again in its replacement", async () => {
    const { shop, placed, fulfillmentOrders } = await openSplitOrder();
    const id = coreIdOf(placed);
    const [{ location, lines }] = (await shop.ship(id)).body.fulfillments;
    const quantities = async () => (await fulfillmentOrders(placed)).map((one) => one.line_items[0].quantity);
    const before = await quantities();
    await shop.count({ MATE: { [location]: 10 } });
    await shop.onOrder("replacements")(id, { lines, fulfillmentId: "1" });
    await shop.ship(id);
    expect(await quantities()).toEqual([...before, before[0]]);
  });

  it("take a tracking code for the one that is named", async () => {
    const { ok, second, fulfillmentOrders, placed } = await openSplitOrder();
    await ok("POST", `${second}/fulfill`, {
      shipping_tracking_number: TRACKING.code,
      shipping_tracking_url: TRACKING.url,
    });
    expect(await fulfillmentOrders(placed)).toMatchObject([
      { status: "UNPACKED", tracking_info: { code: null } },
      { status: "DISPATCHED", tracking_info: TRACKING },
    ]);
  });

  it("take the spelling that has changed when an app sends back what it read", async () => {
    const { ok, first } = await openSplitOrder({ shipping_option: "Slow", shipping_tracking_number: "OLD" });
    const read = await ok("GET", first);
    Object.assign(read.shipping.option, { name: "Fast", code: "fast" });
    read.shipping.consumer_cost.value = 7.5;
    read.shipping.carrier_name = "Andreani";
    read.tracking_info.number = "NEW";
    expect(await ok("PATCH", first, read)).toMatchObject({
      shipping: {
        option_name: "Fast",
        option_code: "fast",
        owner_customer: { value: 7.5 },
        carrier: { name: "Andreani" },
      },
      tracking_info: { code: "NEW" },
    });
    expect((await ok("PATCH", first, { shipping: { option: { name: null } } })).shipping.option_name).toBeNull();
  });

  it("keep the phone and identifier of a recipient who has no name yet", async () => {
    const { ok, first, placed } = await openSplitOrder({ shipping_address: { phone: "351 555" } });
    const recipient = async (changes) => (await ok("PATCH", first, { recipient: changes })).recipient;
    expect(placed.shipping_phone).toBe("351 555");
    expect(await recipient({ identifier: "30111" })).toEqual({ name: null, phone: "351 555", identifier: "30111" });
    expect(await recipient({ name: "Ana" })).toEqual({ name: "Ana", phone: "351 555", identifier: "30111" });
    expect((await recipient({ phone: null })).phone).toBeNull();
  });

  it("list each change of their tracking once, by the new routes or the old", async () => {
    const { ok, shop, path, first, second } = await openSplitOrder({ shipping_tracking_number: "DRAFT" });
    const [none, draft] = [null, "DRAFT"].map((code) => ({ code, url: null }));
    shop.advance(60_000);
    await ok("POST", `${path}/fulfill`, {
      shipping_tracking_number: TRACKING.code,
      shipping_tracking_url: TRACKING.url,
    });
    expect((await ok("PATCH", first, { tracking_info: TRACKING })).tracking_info_history).toMatchObject([
      { from_tracking_info: none, to_tracking_info: draft, happened_at: "2026-11-27T09:00:00+00:00" },
      { from_tracking_info: draft, to_tracking_info: TRACKING, happened_at: "2026-11-27T09:01:00+00:00" },
    ]);
    expect((await ok("GET", second)).tracking_info_history).toEqual([]);
    expect((await ok("PATCH", second, { tracking_info: TRACKING })).tracking_info_history).toMatchObject([
      { from_tracking_info: none, to_tracking_info: TRACKING },
    ]);
  });

  it("wait for pickup only if they are picked up, and never go back once sent", async () => {
    const { ok, send, first, second } = await openSplitOrder();
    expectRefused(await send("PATCH", first, { status: "READY_FOR_PICKUP" }));
    await ok("PATCH", first, { status: "ready_for_pickup", shipping: { type: "pickup" } });
    expect((await ok("PATCH", first, { status: "DELIVERED" })).fulfilled_at).toBe("2026-11-27T09:00:00+00:00");
    await ok("PATCH", second, { status: "MARKED_AS_FULFILLED" });
    expectRefused(await send("PATCH", second, { status: "UNPACKED" }));
    expectRefused(await send("PATCH", second, { destination: { floor: "3" } }));
    expect((await send("PATCH", second, { status: "LOST" })).body).toEqual({
      description: "Bad Request",
      messages: [{ status: [expect.stringContaining("PACKED")] }],
    });
  });

  it("move with their goods to a location that has them, until they are packed", async () => {
    const { ok, send, first, mate, ids, pathOf, stocks } = await openSplitOrder();
    const move = (location_id) => send("PATCH", first, { assigned_location: { location_id } });
    expectRefused(await move(ids[1]));
    expect((await move(UNKNOWN_LOCATION)).body.messages).toEqual([
      { "assigned_location.location_id": [expect.any(String)] },
    ]);
    await ok("PUT", pathOf(mate), { inventory_levels: [{ location_id: ids[1], stock: 4 }] });
    expect((await move(ids[1])).body.assigned_location).toMatchObject({ location_id: ids[1], name: "Norte" });
    expect(await stocks(mate)).toEqual([3, 1]);
    await ok("PATCH", first, { status: "PACKED" });
    expectRefused(await move(ids[0]));
  });

  it("leave their units reserved when they are deleted", async () => {
    const { ok, send, shop, first, second, path, placed } = await openSplitOrder();
    await ok("PATCH", second, { status: "PACKED" });
    expectRefused(await send("DELETE", second));
    await ok("PATCH", second, { status: "UNPACKED" });
    expect((await send("DELETE", first)).status).toBe(204);
    expect((await ok("GET", path)).fulfillments).toEqual(placed.fulfillments.slice(1));
    await ok("DELETE", second);
    expect((await send("GET", second)).body).toMatchObject({ description: "Not Found" });
    expect(await shop.salable("MATE", 2)).toBe(0);
  });

  it("are deleted alone, also beside another at the same location", async () => {
    const { ok, first, second, mate, ids, pathOf, path, placed, stocks } = await openSplitOrder();
    await ok("PUT", pathOf(mate), { inventory_levels: [{ location_id: ids[0], stock: 2 }] });
    await ok("PATCH", second, { assigned_location: { location_id: ids[0] } });
    await ok("DELETE", first);
    expect((await ok("GET", path)).fulfillments).toEqual(placed.fulfillments.slice(1));
    expect(await stocks(mate)).toEqual([0, 2]);
  });

  it("are not deleted once their location's own system has booked them, and then hold up no other", async () => {
    const { ok, send, shop, first, second, ids, path, placed } = await openSplitOrder();
    await shop.onOrder("acknowledgements")(coreIdOf(placed), { location: ids[0] });
    expectRefused(await send("DELETE", first));
    await ok("DELETE", second);
    expectRefused(await send("DELETE", first));
    expect((await ok("GET", path)).fulfillments).toEqual(placed.fulfillments.slice(0, 1));
    await shop.expectBalanced("MATE");
  });
});

describe("simultaneous requests", () => {
  it("delete two fulfillment orders without bringing either back", async () => {
    const { ok, first, second, path } = await openSplitOrder();
    await Promise.all([ok("DELETE", first), ok("DELETE", second)]);
    expect((await ok("GET", path)).fulfillments).toEqual([]);
  });

  it("keep each other's changes to the details", async () => {
    const { ok, first } = await openSplitOrder();
    const changes = [{ recipient: { name: "Ana" } }, { shipping: { carrier_name: "Andreani" } }];
    await Promise.all(changes.map((change) => ok("PATCH", first, change)));
    expect(await ok("GET", first)).toMatchObject(Object.assign({}, ...changes));
  });

  it("add the same tracking event once", async () => {
    const { ok, send, first } = await openSplitOrder();
    await ok("PATCH", first, { status: "DISPATCHED" });
    const add = () => send("POST", `${first}/tracking-events`, { status: "in_transit", description: "En camino" });
    expect((await Promise.all([add(), add(), add()])).map(({ status }) => status).sort()).toEqual([201, 400, 400]);
  });
});

describe("tracking events", () => {
  it("follow a parcel from dispatch, until delivered ends it", async () => {
    const { ok, send, second } = await openSplitOrder();
    const events = `${second}/tracking-events`;
    const transit = { status: "in_transit", description: "En camino" };
    expectRefused(await send("POST", events, transit));
    await ok("PATCH", second, { status: "DISPATCHED" });
    const { id } = await ok("POST", events, transit);
    expectRefused(await send("POST", events, transit));
    expectRefused(await send("POST", events, { ...transit, happened_at: "2026-11-27T09:00:59Z" }));
    const later = await ok("POST", events, { ...transit, happened_at: "2026-11-27T09:01:01+0000" });
    expect((await send("DELETE", `${events}/${later.id}`)).status).toBe(204);
    await ok("PUT", `${events}/${id}`, { status: "custom_at_customs", description: "En aduana" });
    expect((await ok("GET", `${events}/${id}`)).status).toBe("custom_at_customs");

    const delivered = {
      status: "delivered",
      description: "Entregado en portería",
      address: "Calle Rivadavia 88, Salta, Salta - Argentina",
      geolocation: { longitude: -65.4117, latitude: -24.7821 },
    };
    const at = "2026-11-28T11:39:12-03:00";
    expect(await send("POST", events, { ...delivered, happened_at: at, estimated_delivery_at: at })).toMatchObject({
      status: 201,
      body: {
        ...delivered,
        happened_at: "2026-11-28T14:39:12+00:00",
        estimated_delivery_at: "2026-11-28T14:39:12+00:00",
      },
    });
    expect(await ok("GET", second)).toMatchObject({ status: "DELIVERED", tracking_events: await ok("GET", events) });
    expectRefused(await send("DELETE", `${events}/${id}`));
  });
});
