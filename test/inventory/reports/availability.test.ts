import { describe, expect, it } from "vitest";
import { withMeteredShop } from "../../bench/metered-shop.ts";
import { APIS } from "../../support/apis.ts";
import { isWrite } from "../../support/faults.ts";
import { countsOf, each, expectProblem, linesOf, manySkus, openTestShop } from "../../support/shop.ts";

const KEY = { name: "Storefront", scopes: ["availability:read"] };
const asking = (skus) => skus.map((sku) => `sku=${sku}`).join("&");

async function openStorefront() {
  const shop = await openTestShop();
  const { id, token: key } = await shop.ok("POST", "/v1/tokens", KEY);
  const ask = (query, withKey = key) =>
    shop.call("GET", `/v1/availability?${query}&key=${withKey}`, undefined, { token: "" });
  /** The page's answer once the stream has caught up, which must be what an exact enquiry gives. */
  async function shown(seller, ...skus) {
    await shop.drain();
    const { items } = (await ask(`${seller}&${asking(skus)}`)).body;
    const exact = await shop.list(`/v1/salable?${seller}&${asking(skus)}`);
    expect(items).toEqual(exact.map(({ salable, onlyLeft }, at) => ({ sku: skus[at], salable, onlyLeft })));
    return items.map(({ salable, onlyLeft }) => onlyLeft ?? salable);
  }
  const kit = (sku, parts) => shop.ok("PATCH", "/v1/items", { sku, components: linesOf(parts) });
  return { ...shop, id, key, ask, shown, kit };
}

describe("availability", () => {
  it("tells any origin what can be bought, and a quantity only below onlyLeftBelow", async () => {
    const shop = await openStorefront();
    await shop.configure({ onlyLeftBelow: 5 });
    await shop.count({ MUG: 5, POT: 4, PAN: 0 });
    expect(await shop.shown("channel=base", "MUG", "pot", "PAN", "NOPE", "POT")).toEqual([true, 4, false, false, 4]);
    const cors = { "access-control-allow-origin": "*" };
    expect((await shop.ask("channel=base&sku=MUG")).headers).toMatchObject({
      ...cors,
      "cache-control": "public, max-age=10",
    });
    const byHeader = await shop.call("GET", "/v1/availability?channel=base&sku=MUG");
    expect(byHeader.headers["cache-control"]).toBe("private, max-age=10");
    const refused = await shop.ask("channel=other&sku=MUG");
    expect(refused).toMatchObject({ status: 404, headers: { ...cors, "cache-control": "no-store" } });
    expectProblem(await shop.ask("channel=base&sku=MUG&quantity=5"), 422, "invalid", "quantity");
    expectProblem(await shop.ask(`channel=base&${asking(manySkus(101))}`), 422, "invalid", "sku");
  });

  it("goes by the channel's zones, allocations and strategy, also for kits", async () => {
    const shop = await openStorefront();
    await shop.stocks({ 2: ["toronto"] });
    const channel = { stock: 1, zones: [{ countries: ["CA"], stock: 2 }] };
    await shop.ok("PUT", "/v1/channels/app", channel);
    await shop.configure({ onlyLeftBelow: 100 });
    await shop.count({ MUG: { default: 10, toronto: 3 }, POT: 7 });
    await shop.kit("PAIR", { MUG: 2 });
    await shop.ok("PUT", "/v1/channels/app/groups/g", {
      sku: "MUG",
      allocations: [{ location: "default", quantity: 6 }],
    });
    const skus = ["MUG", "PAIR", "POT"];
    expect(await shop.shown("channel=base", ...skus)).toEqual([4, 2, 7]);
    expect(await shop.shown("channel=app", ...skus)).toEqual([10, 5, 7]);
    expect(await shop.shown("channel=app&country=CA", ...skus)).toEqual([3, 1, false]);
    await shop.ok("PUT", "/v1/channels/app", { ...channel, strategy: "RESTRICT" });
    expect(await shop.shown("channel=app", ...skus)).toEqual([6, 3, false]);
    await shop.order("1", { MUG: 5 }, { channel: "app" });
    await shop.configure({ manageStock: false }, { sku: "POT" });
    expect(await shop.shown("channel=app", ...skus)).toEqual([1, false, true]);
  });

  it("knows renamed SKUs by each name, backorders, and goods that need no stock", async () => {
    const shop = await openStorefront();
    await shop.count({ MUG: 5, POT: 0 });
    await shop.configure({ backorders: "yes" }, { sku: "POT" });
    await shop.configure({ manageStock: false }, { sku: "CARD" });
    await shop.kit("CARDS", { CARD: 2 });
    await shop.kit("GIFT", { CARD: 1, NOPE: 1 });
    expect(await shop.shown("channel=base", "CUP", "POT", "CARDS", "GIFT")).toEqual([false, true, true, false]);
    await shop.ok("POST", "/v1/renames", { id: "1", from: "MUG", to: "CUP" });
    await shop.ok("POST", "/v1/renames", { id: "2", from: "CARD", to: "VOUCHER" });
    expect(await shop.shown("channel=base", "MUG", "CUP", "CARD", "VOUCHER")).toEqual([true, true, true, true]);
  });

  it("costs one read unit a SKU and one more, be it plain, hot, a kit or renamed", () =>
    withMeteredShop({}, async ({ ok, measure, settle }) => {
      const [plain, hot, kits, old, renamed, unknown] = ["P", "H", "K", "O", "N", "U"].map((one) => manySkus(10, one));
      const { token } = await ok("POST", "/v1/tokens", KEY);
      await ok("POST", "/v1/counts", { id: "c", counts: countsOf(each([...plain, ...hot, ...old], 1000)) });
      for (const [at, sku] of hot.entries()) {
        await ok("PATCH", "/v1/settings", { sku, values: { flashSale: true } });
        await ok("POST", "/v1/orders", { id: sku, stock: 1, lines: linesOf({ [sku]: 1 }) });
        await ok("PATCH", "/v1/items", { sku: kits[at], components: linesOf({ [sku]: 1, [plain[at]]: 2 }) });
        await ok("POST", "/v1/renames", { id: sku, from: old[at], to: renamed[at] });
      }
      await settle();
      async function warmCostOf(skus) {
        const ask = () => ok("GET", `/v1/availability?channel=base&key=${token}&${asking(skus)}`);
        // Requests are spread over three functions at random.
        for (let time = 0; time < 30; time++) await ask();
        return (await measure(ask, "availability")).units("reads");
      }
      const costs = [];
      for (const skus of [plain, hot, kits, old, renamed, unknown]) costs.push(await warmCostOf(skus));
      expect(costs).toEqual([11, 11, 11, 11, 11, 21]);
    }));
});

describe("a storefront's key", () => {
  it("is a token with no other scope, ends when it is revoked or expires, and is never logged", async () => {
    const shop = await openStorefront();
    const query = "channel=base&sku=MUG";
    const wider = await shop.ok("POST", "/v1/tokens", { ...KEY, scopes: [...KEY.scopes, "inventory:read"] });
    const brief = await shop.ok("POST", "/v1/tokens", { ...KEY, expiresAt: new Date(Date.now() + 1000).toISOString() });
    expectProblem(await shop.ask(query, wider.token), 403, "forbidden");
    for (const wrong of ["", "guess"]) expectProblem(await shop.ask(query, wrong), 401, "unauthenticated");
    for (const key of [shop.key, brief.token]) expect((await shop.ask(query, key)).status).toBe(200);
    await shop.ok("DELETE", `/v1/tokens/${shop.id}`);
    shop.advance(1000);
    for (const key of [shop.key, brief.token]) expectProblem(await shop.ask(query, key), 401, "unauthenticated");
    expect(JSON.stringify(shop.logs)).not.toMatch(/sy_/);
  });

  it("opens no other route of any API, and signs no one in", async () => {
    const shop = await openStorefront();
    const calls = await shop.callsDuring(async () => {
      for (const { prefix, routes } of Object.values(APIS)) {
        for (const { method, path } of routes.filter(
          ({ scope, name }) => scope !== "open" && name !== "getAvailability",
        )) {
          const { status } = await shop.call(method, prefix + path.replace(/\{.+?\}/g, "1"), {}, { token: shop.key });
          expect([401, 403], `${method} ${path}`).toContain(status);
        }
      }
      const signIn = { username: "any", password: shop.key };
      expect((await shop.call("POST", "/rest/V1/integration/admin/token", signIn, { token: "" })).status).toBe(401);
      expect(
        (await shop.call("GET", `/v1/salable?channel=base&sku=MUG&key=${shop.key}`, undefined, { token: "" })).status,
      ).toBe(401);
    });
    expect(calls.filter(isWrite)).toEqual([]);
  });
});
