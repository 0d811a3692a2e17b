import { describe, expect, it } from "vitest";
import { stockFor } from "#inventory/network/rules";
import { expectProblem, linesOf, openTestShop } from "../../support/shop.ts";

const [US, CANADA, BOTH, NONE] = [2, 3, 4, 5];
const ZONES = [
  { countries: ["US"], stock: US },
  { countries: ["CA"], stock: CANADA },
  { countries: ["MX"], stock: BOTH },
];

/** Dallas has 500 mugs for the US and Mexico, and Toronto 75 for Canada and Mexico. */
async function openExporter() {
  const shop = await openTestShop();
  await shop.stocks({ [US]: ["dallas"], [CANADA]: ["toronto"], [BOTH]: ["dallas", "toronto"], [NONE]: [] });
  await shop.ok("PUT", "/v1/channels/web", { stock: BOTH, zones: ZONES });
  await shop.count({ MUG: { dallas: 500, toronto: 75 } });
  const salableIn = async (country, sku = "MUG") =>
    (await shop.ok("GET", `/v1/salable?channel=web&sku=${sku}${country ? `&country=${country}` : ""}`)).items[0]
      .quantity;
  return {
    ...shop,
    salableIn,
    everywhere: (sku?) => Promise.all(["US", "CA", "MX"].map((country) => salableIn(country, sku))),
    orderTo: (country, id, quantities, fields?) =>
      shop.order(id, quantities, { channel: "web", destination: country && { country }, ...fields }),
    redirect: (id, destination) => shop.onOrder("routings")(id, { destination }),
  };
}

describe("a channel's zones", () => {
  it("F1: bind the sale, and not only the routing", async () => {
    const shop = await openExporter();
    expect(await shop.everywhere()).toEqual([500, 75, 575]);
    expectProblem(await shop.orderTo("CA", "1", { MUG: 100 }), 409, "insufficient_stock");
    const byRouting = { channel: "web", routing: { destination: { country: "ca" } } };
    expectProblem(await shop.order("1", { MUG: 100 }, byRouting), 409, "insufficient_stock");
    expect((await shop.orderTo("MX", "1", { MUG: 520 })).body).toMatchObject({ stock: BOTH, channel: "web" });
    expect(await shop.everywhere()).toEqual([55, 55, 55]);
    const { body } = await shop.orderTo("CA", "2", { MUG: 55 }, { routing: {} });
    expect(body.fulfillments).toMatchObject([{ location: "toronto", destination: { country: "CA" } }]);
    expect((await shop.ship("1")).status).toBe(201);
    await shop.expectBalanced("MUG");
  });

  it("leave no address, and one in no zone, to the channel's stock, unless a last zone takes every country", async () => {
    const shop = await openExporter();
    expect([await shop.salableIn(undefined), await shop.salableIn("FR")]).toEqual([575, 575]);
    await shop.ok("PUT", "/v1/channels/web", { stock: BOTH, zones: [...ZONES, { countries: ["*"], stock: NONE }] });
    await shop.configure({ backorders: "yes" });
    expect([await shop.salableIn(undefined), await shop.salableIn("FR")]).toEqual([575, 0]);
    expectProblem(await shop.orderTo("FR", "1", { MUG: 1 }), 409, "insufficient_stock");
  });

  it.each([
    ["10577", ["10577", " 10577-1234"], ["105771", "1057", undefined]],
    ["e1", ["E1 6AN"], ["E14 5AB"]],
    ["SW1A 1AA", ["sw1a1aa"], ["SW1A"]],
    ["96*", ["96813", "９６８１３"], ["97001", "9"]],
    ["995...999", ["99501", "99950-0001"], ["99499", "99"]],
  ])("match the postcodes %s", (pattern, inside, outside) => {
    const channel = { code: "web", stock: 1, zones: [{ countries: ["us"], postcodes: [pattern], stock: 2 }] };
    for (const postcode of inside) expect(stockFor(channel, { country: "US", postcode }), postcode).toBe(2);
    for (const postcode of outside) expect(stockFor(channel, { country: "US", postcode }), postcode).toBe(1);
    expect(stockFor(channel, { country: "GB", postcode: inside[0] })).toBe(1);
  });

  it("refuse a bad zone, an address with no country, and two addresses", async () => {
    const shop = await openExporter();
    const put = (zone) => shop.call("PUT", "/v1/channels/web", { stock: 1, zones: [{ ...ZONES[0], ...zone }] });
    expectProblem(await put({ stock: 9 }), 422, "invalid", "zones[0].stock");
    expectProblem(await put({ countries: ["USA"] }), 422, "invalid", "zones[0].countries[0]");
    for (const pattern of ["*", "1*2", "200...100", "1...100"])
      expectProblem(await put({ postcodes: [pattern] }), 422, "invalid", "zones[0].postcodes[0]");
    expectProblem(await shop.call("GET", "/v1/salable?channel=web&sku=MUG&postcode=10577"), 422, "invalid", "country");
    const order = (fields) => shop.orderTo("US", "1", { MUG: 1 }, fields);
    expectProblem(await order({ destination: { city: "Paris" } }), 422, "invalid", "destination.country");
    expectProblem(await order({ routing: { destination: { country: "CA" } } }), 422, "invalid", "routing.destination");
  });

  it("let an order take another address only where all of its stock may ship", async () => {
    const shop = await openExporter();
    await shop.orderTo("US", "us", { MUG: 1 }, { routing: {} });
    await shop.orderTo(undefined, "blank", { MUG: 1 });
    const destination = { country: "CA" };
    expectProblem(await shop.redirect("us", destination), 409, "wrong_state", "destination");
    expectProblem(await shop.call("PATCH", "/v1/orders/us/fulfillments/1", { destination }), 409, "wrong_state");
    expectProblem(await shop.redirect("blank", destination), 409, "wrong_state");
    expect((await shop.redirect("us", { country: "MX" })).body).toMatchObject({ stock: US });
    expect((await shop.redirect("blank", { country: "MX" })).status).toBe(201);

    await shop.ok("PUT", "/v1/channels/web", { stock: CANADA });
    expect((await shop.redirect("us", { country: "MX", street: "Reforma 1" })).status).toBe(201);
  });

  it("give each stock its own allocations, which a vendor's edit leaves there", async () => {
    const shop = await openExporter();
    await shop.ok("PUT", "/v1/channels/web", { stock: BOTH, zones: ZONES, strategy: "RESTRICT" });
    const url = "/v1/channels/web/groups/north";
    const group = { sku: "MUG", stock: CANADA, allocations: [{ location: "toronto", quantity: 10 }] };
    expectProblem(await shop.call("PUT", url, { ...group, stock: 1 }), 422, "invalid", "stock");
    await shop.ok("PUT", url, group);
    expect(await shop.everywhere()).toEqual([0, 10, 0]);
    await shop.orderTo("CA", "1", { MUG: 4 });
    const theirs = "/api/availabilitychannels/web/groups/north/allocations/toronto";
    await shop.ok("PUT", theirs, { version: 1, initialStockQuantity: 20 });
    expect(await shop.ok("GET", url)).toMatchObject({ stock: CANADA, allocations: [{ used: 4, salable: 16 }] });

    await shop.ok("PUT", "/v1/channels/web", { stock: BOTH });
    await shop.expectBalanced("MUG");
    expect(await shop.list(`/v1/stocks/${CANADA}/salable`)).toMatchObject([{ quantity: 71 }]);
  });

  it("keep their stocks from deletion, and outlast the vendors' edits of the channel", async () => {
    const shop = await openExporter();
    expectProblem(await shop.call("DELETE", `/v1/stocks/${CANADA}`), 409, "in_use");
    const extension_attributes = { sales_channels: [{ type: "website", code: "web" }] };
    await shop.ok("PUT", `/rest/V1/inventory/stocks/${US}`, { stock: { name: "US", extension_attributes } });
    const { version } = await shop.ok("GET", "/api/availabilitychannels/web");
    await shop.ok("PUT", "/api/availabilitychannels/web", { name: "Web", strategy: "REGULAR", version });
    expect(await shop.ok("GET", "/v1/channels/web")).toMatchObject({ stock: US, zones: ZONES });
  });

  it("pick the stock for kits, quantity rules, carts and routing enquiries", async () => {
    const shop = await openExporter();
    await shop.ok("PATCH", "/v1/items", { sku: "PAIR", components: [{ sku: "MUG", quantity: 2 }] });
    expect(await shop.everywhere("PAIR")).toEqual([250, 37, 287]);
    expectProblem(await shop.orderTo("CA", "1", { PAIR: 38 }), 409, "insufficient_stock");

    await shop.configure({ minSaleQty: 6 }, { stock: CANADA });
    expect(await shop.list("/v1/quantity-profiles?channel=web&country=CA&sku=MUG")).toMatchObject([{ min: 6 }]);
    const seller = { channel: "web", destination: { country: "CA" } };
    const cart = {
      ...seller,
      currency: "CAD",
      rules: [],
      enforce: true,
      lines: [{ sku: "MUG", quantity: 1, price: "5" }],
    };
    expectProblem(await shop.call("POST", "/v1/quotes", cart), 422, "quantity_rule");
    const plan = await shop.ok("POST", "/v1/routings", { ...seller, lines: linesOf({ MUG: 6 }) });
    expect(plan.shipments).toMatchObject([{ location: "toronto" }]);
  });

  it("keep a hot SKU cheap to order in one zone while another orders it too", async () => {
    const shop = await openExporter();
    await shop.count({ MUG: { dallas: 50_000, toronto: 50_000 } });
    await shop.configure({ flashSale: true }, { sku: "MUG" });
    for (let n = 0; n < 6; n++) {
      const calls = await shop.callsDuring(() => shop.orderTo("US", `us-${n}`, { MUG: 1 }));
      const keysRead = calls.flatMap(({ input }) => input.RequestItems?.[shop.name].Keys ?? []);
      if (n > 2) expect(keysRead.length).toBeLessThan(8);
      await shop.orderTo("CA", `ca-${n}`, { MUG: 1 });
    }
    expect(await shop.everywhere()).toEqual([49_994, 49_994, 99_988]);
  });
});
