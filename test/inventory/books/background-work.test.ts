import { defineMinimumResolver, ONE } from "stockyard";
import { describe, expect, it } from "vitest";
import { REBUILD_WAIT } from "#inventory/network";
import { simulate } from "../../simulation/machine/index.ts";
import { crashAfter, isWrite } from "../../support/faults.ts";
import { countsOf, each, manySkus, openTestShop } from "../../support/shop.ts";

const quantitiesListed = async (shop, stock = 1) =>
  new Set((await shop.list(`/v1/stocks/${stock}/salable`)).map(({ quantity }) => quantity));

describe("the sweeper", () => {
  async function crashedOrder() {
    const shop = await openTestShop();
    const skus = manySkus(110);
    await shop.count(each(skus, 1));
    using _ = shop.intercept(crashAfter(2));
    expect((await shop.order("o", each(skus, 1))).status).toBe(500);
    return { shop, skus };
  }

  it("completes a large order that a crash cut off, once no one else is at it", async () => {
    const { shop, skus } = await crashedOrder();
    await shop.sweep();
    expect(await quantitiesListed(shop)).toEqual(new Set([0, 1]));
    shop.advance(60_000);
    await shop.sweep();
    expect((await shop.ok("GET", "/v1/orders/o")).status).toBe("open");
    expect(await quantitiesListed(shop)).toEqual(new Set([0]));
    await shop.expectBalanced(skus[0], skus[109]);
  });

  it("undoes it instead if its last line has sold out since", async () => {
    const { shop, skus } = await crashedOrder();
    await shop.order("quick", { [skus[109]]: 1 });
    shop.advance(60_000);
    await shop.sweep();
    expect([(await shop.call("GET", "/v1/orders/o")).status, await shop.salable(skus[0])]).toEqual([404, 1]);
    await shop.expectBalanced(skus[0], skus[109]);
  });
});

describe("the rebuild job", () => {
  it("brings every SKU's listing up to new links, a page at a time", async () => {
    const shop = await openTestShop();
    await shop.count(each(manySkus(205), 3));
    await shop.drain();
    await shop.stocks({ 2: ["default"] });
    await shop.drain();
    expect(await shop.list("/v1/stocks/2/salable")).toHaveLength(205);
  });

  it("follows wider settings and newly deployed plugins, but not a new name", async () => {
    const shop = await openTestShop();
    await shop.count({ MUG: 5 });
    await shop.configure({ minQty: 1 });
    await shop.drain();
    expect(await quantitiesListed(shop)).toEqual(new Set([4]));

    const keepTwo = defineMinimumResolver({ id: "two", label: "Two", resolve: () => 2 * ONE });
    const redeployed = await openTestShop({ name: shop.name, config: { plugins: [keepTwo] } });
    await redeployed.drain();
    expect(await quantitiesListed(redeployed)).toEqual(new Set([2]));

    const calls = await shop.callsDuring(() => shop.ok("PUT", "/v1/locations/default", { name: "Renamed" }));
    const puts = calls.find(isWrite).input.TransactItems.flatMap(({ Put }) => Put?.Item.type ?? []);
    expect(puts).toEqual(["network", "networkEntry", "change"]);
  });

  it("runs once for a burst of changes", async () => {
    await simulate({ seed: 1, environment: { [REBUILD_WAIT]: undefined } }, async (sim) => {
      await sim.call("POST", "/v1/counts", { id: "opening", counts: countsOf({ MUG: 5 }) });
      await sim.sleep(5000);
      sim.logs.length = 0;
      for (let stock = 2; stock <= 12; stock++) {
        await sim.call("PUT", `/v1/stocks/${stock}`, { name: `Stock ${stock}`, locations: ["default"] });
        await sim.sleep(500);
      }
      await sim.sleep(5000);
      expect(sim.logs.filter(({ result }) => result === "Looked at 1 SKUs.")).toHaveLength(1);
      expect((await sim.call("GET", "/v1/stocks/12/salable")).body.items).toMatchObject([{ quantity: 5 }]);
    });
  });
});
