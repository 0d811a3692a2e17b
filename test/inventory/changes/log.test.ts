import { describe, expect, it } from "vitest";
import { isWrite } from "../../support/faults.ts";
import { ALLOW_LOOPBACK, startReceiver } from "../../support/receiver.ts";
import { manySkus, openTestShop } from "../../support/shop.ts";
import { callWith, tokenOf } from "../reach/two-shops.ts";

const linesIn = (entries) =>
  entries.toReversed().flatMap(({ changes }) => changes.map(({ kind, name, action }) => `${kind} ${name} ${action}`));

describe("the log of changes", () => {
  it("says who changed what through each API, and has no secret", async () => {
    const shop = await openTestShop({ environment: ALLOW_LOOPBACK });
    const { url } = await startReceiver();
    const ana = callWith(shop, await tokenOf(shop, { id: "ana" }));
    const provider = { id: "external", settings: { url: `${url}/hush?key=hush` } };
    const answers = [];
    for (const request of [
      ["PUT", "/v1/locations/east", { name: "East", provider, metadata: { key: "hush" } }],
      ["PUT", "/rest/V1/inventory/stocks/1", { stock: { name: "Default" } }],
      ["POST", "/rest/V1/inventory/stocks", { stock: { name: "Second" } }],
      [
        "POST",
        "/api/facilities/east/storagelocations",
        { name: "Top", tenantLocationId: "top", type: "BULK_STORAGE", runningSequences: [], scannableCodes: [] },
      ],
      ["PATCH", "/v1/settings", { values: { minQty: 1 } }],
      ["PATCH", "/v1/settings", { sku: "MUG", values: { backorders: "yes" } }],
      ["PUT", "/v1/webhooks/hook", { url: `${url}/hush`, events: ["order.shipped"] }],
      ["POST", "/tiendanube/v1/1/webhooks", { url: `${url.replace("http:", "https:")}/hush`, event: "theme/updated" }],
      ["DELETE", "/v1/webhooks/hook"],
      ["POST", "/v1/tokens", { id: "till", name: "Till", scopes: ["orders:write"], channels: ["base"] }],
      ["DELETE", "/v1/tokens/till"],
      ["POST", "/v1/integrations", { id: "erp", name: "ERP", scopes: ["*"] }],
      ["PUT", "/v1/locations/east", { name: "Far east", provider }],
    ]) {
      shop.advance(1);
      const { status, body } = await ana(...request);
      expect(status, JSON.stringify(body)).toBeLessThan(300);
      answers.push(body);
    }
    await ana("PUT", "/v1/stocks/1", { name: "Refused", locations: ["nowhere"] });
    await ana("POST", "/v1/counts", { id: "1", counts: [{ sku: "MUG", location: "default", quantity: 1 }] });

    const log = await shop.list("/v1/changes?actor=ana");
    expect(linesIn(log)).toEqual([
      "location east created",
      "stock 2 created",
      expect.stringMatching(/^storageLocation east\/.+ created$/),
      "globalSettings all created",
      "skuSettings MUG created",
      "webhook hook created",
      expect.stringMatching(/^webhook tiendanube-.+ created$/),
      "webhook hook deleted",
      "token till created",
      "token till revoked",
      "integration erp created",
      "location east changed",
    ]);
    expect(log[0].changes).toMatchObject([
      { before: { name: "East" }, after: { name: "Far east", provider: { id: "external", settings: { url } } } },
    ]);
    const secrets = answers
      .flatMap((one) => [one?.secret, one?.token, one?.consumerKey, one?.consumerSecret])
      .filter(Boolean);
    expect(secrets).toHaveLength(4);
    for (const secret of [...secrets, "hush", "hash"]) expect(JSON.stringify(log)).not.toContain(secret);

    const reader = callWith(shop, await tokenOf(shop, {}, ["setup:read"]));
    expect(linesIn((await reader("GET", "/v1/changes")).body.items).join()).not.toMatch(/token|webhook|integration/);
    expect(await shop.list("/v1/changes?kind=token&name=admin")).toMatchObject([{ actor: "system" }]);
  });

  it.each(["token", "integration"])("has a revoked %s once, however often that is asked for", async (kind) => {
    const shop = await openTestShop();
    await shop.ok("POST", `/v1/${kind}s`, { id: "erp", name: "ERP", scopes: ["*"] });
    for (const _ of [1, 2]) await shop.ok("DELETE", `/v1/${kind}s/erp`);
    expect(linesIn(await shop.list("/v1/changes?name=erp"))).toEqual([`${kind} erp created`, `${kind} erp revoked`]);
  });

  it("shows the quantities of settings in units", async () => {
    const shop = await openTestShop();
    for (const scope of [{}, { stock: 1 }, { sku: "MUG" }]) await shop.configure({ minQty: 2.5 }, scope);
    for (const scope of [{ location: "default" }, { sku: "MUG", location: "default" }])
      await shop.configure({ safetyStock: 2.5 }, scope);
    await shop.configure({ packSize: 2.5 }, { sku: "TEA" });

    const changes = (await shop.list("/v1/changes?actor=admin")).flatMap(({ changes }) => changes);
    expect(changes.map(({ after }) => JSON.stringify(after))).toEqual(Array(6).fill(expect.stringContaining(":2.5}")));
  });

  it("is written in the change's own transaction, and once for a command past one", async () => {
    const shop = await openTestShop();
    await shop.ok("GET", "/v1/caller");
    const calls = await shop.callsDuring(() => shop.ok("PUT", "/v1/order-states/paid", { effect: "withhold" }));
    expect(calls.filter(isWrite).map(({ input }) => input.TransactItems.length)).toEqual([2]);

    const levels = manySkus(40).map((sku) => ({ sku, location: "default", notifyBelow: 3 }));
    for (const _ of [1, 2]) await shop.ok("POST", "/v1/levels/thresholds", { id: "1", levels });
    expect(linesIn(await shop.list("/v1/changes?kind=levelSettings"))).toHaveLength(40);
  });
});
