import { describe, expect, it } from "vitest";
import { expectProblem } from "../../support/shop.ts";
import { beforeWrite } from "../../support/warehouse.ts";
import { expectRefusal, openMagento } from "./fixture.ts";

const SEARCH = "in-store-pickup/pickup-locations/";

async function openStores() {
  const shop = await openMagento();
  const stores = { austin: "78758", brooklyn: "11201", closed: "10001", manhattan: "10001", warehouse: "10577" };
  for (const [code, postcode] of Object.entries(stores)) {
    const extension_attributes = { is_pickup_location_active: code !== "warehouse", frontend_name: `Store ${code}` };
    await shop.addSource(code, {
      postcode,
      city: code,
      street: "1 Main St",
      enabled: code !== "closed",
      extension_attributes,
    });
  }
  await shop.link(1, ...Object.keys(stores));
  await shop.saveItems("MUG brooklyn 5", "CAP brooklyn 0 0", "MUG manhattan 1");
  return shop;
}

describe("pickup", () => {
  it("finds a website's enabled pickup locations by area, field and SKU", async () => {
    const shop = await openStores();
    const search = (request) => shop.get(SEARCH, { searchRequest: { scopeCode: "base", ...request } });
    const codes = async (request) => (await search(request)).items.map((one) => one.pickup_location_code).join(" ");
    const area = { radius: 100, searchTerm: "10577:US" };
    expect(await codes({})).toBe("austin brooklyn manhattan");
    expect(await codes({ area })).toBe("manhattan brooklyn");
    expect(await codes({ area, sort: [{ field: "distance", direction: "DESC" }] })).toBe("brooklyn manhattan");
    expect(await codes({ area: { radius: 50, searchTerm: "Round Rock" } })).toBe("austin");
    expect(await codes({ area: { radius: 50, searchTerm: "Atlantis Deep:US" } })).toBe("");
    expect(await codes({ filters: { country: { value: "US" }, name: { value: "%an", conditionType: "like" } } })).toBe(
      "manhattan",
    );
    expect(await codes({ extensionAttributes: { productsInfo: [{ sku: "mug" }, { sku: "CAP" }] } })).toBe("brooklyn");
    expect(await search({ area, pageSize: 1, currentPage: 2 })).toEqual({
      items: [
        {
          pickup_location_code: "brooklyn",
          name: "Store brooklyn",
          country_id: "US",
          city: "brooklyn",
          street: "1 Main St",
          postcode: "11201",
        },
      ],
      search_request: {
        scope_code: "base",
        scope_type: "website",
        area: { radius: 100, search_term: "10577:US" },
        page_size: 1,
        current_page: 2,
      },
      total_count: 2,
    });
    expectRefusal(await shop.ask(SEARCH, { searchRequest: { pageSize: 1 } }), 400, [{ field: "scope_code" }]);

    await shop.ok("PUT", "/v1/locations/warehouse/pickup-point", { description: "Gate 2" });
    await shop.ok("DELETE", "/v1/locations/manhattan/pickup-point");
    expect(await shop.ok("GET", "/v1/locations/warehouse/pickup-point")).toMatchObject({
      location: "warehouse",
      enabled: true,
      description: "Gate 2",
    });
    expect(await codes({ area })).toBe("warehouse brooklyn");
    expect(await shop.list("/v1/pickup-points?channel=base&near=10577&radiusKm=100&limit=1")).toMatchObject([
      { location: "warehouse", name: "warehouse", distanceKm: 0 },
      { location: "brooklyn", name: "Store brooklyn" },
    ]);
    await shop.ok("POST", "/v1/counts", { id: "c", counts: [{ sku: "RARE", location: "brooklyn", quantity: 1 }] });
    expect(await shop.list("/v1/pickup-points?channel=base&sku=RARE")).toMatchObject([{ location: "brooklyn" }]);
    expectProblem(await shop.call("PUT", "/v1/locations/default/pickup-point", {}), 409, "wrong_state");
  });

  it("needs a token until the operator opens the search, which opens nothing else", async () => {
    const shop = await openMagento();
    const status = async (path = SEARCH) =>
      (await shop.ask(path, { searchRequest: { scopeCode: "base" } }, { token: "" })).status;
    expect(await status()).toBe(401);
    await shop.ok("PUT", "/v1/settings/pickup-search", { open: true });
    expect(await shop.ok("GET", "/v1/settings/pickup-search")).toEqual({ open: true });
    expect([await status(), await status("is-product-salable/in-store-pickup/pickup-locations")]).toEqual([200, 401]);
    await shop.ok("PUT", "/v1/settings/pickup-search", { open: false });
    expect(await status()).toBe(401);
  });

  it("ships a pickup order once as it is called ready, and lists the orders that it cannot", async () => {
    const shop = await openStores();
    await shop.order("7", { MUG: 2 }, { routing: { algorithm: "priority" } });
    await shop.order("8", { MUG: 1 });
    const [{ id }] = (await shop.ok("GET", "/v1/orders/7")).fulfillments;
    await shop.ok("PATCH", `/v1/orders/7/fulfillments/${id}`, { shipping: { type: "pickup" } });
    const notify = (...orderIds) => shop.ok("POST", "/rest/V1/order/notify-orders-are-ready-for-pickup", { orderIds });
    expect(await notify(7, 8, 9)).toMatchObject({ successful: false, errors: [{ id: 8 }, { id: 9 }] });
    expect(await notify(7)).toEqual({ successful: true, errors: [] });
    expect(await shop.onHand("MUG")).toEqual({ brooklyn: 3, manhattan: 1 });
    const { history } = await shop.ok("GET", `/v1/orders/7/fulfillments/${id}`);
    expect(history.map(({ status }) => status)).toEqual(["unpacked", "ready_for_pickup", "marked_as_fulfilled"]);
  });

  it("takes a notice whose earlier copy overtakes it", async () => {
    const shop = await openStores();
    await shop.order("7", { MUG: 2 }, { routing: {}, shipping: { type: "pickup" } });
    const notify = (by) => by.ok("POST", "/rest/V1/order/notify-orders-are-ready-for-pickup", { orderIds: [7] });
    using _ = beforeWrite(shop, 1, notify);
    expect(await notify(shop)).toEqual({ successful: true, errors: [] });
    expect(await shop.onHand("MUG")).toEqual({ brooklyn: 3, manhattan: 1 });
  });
});
