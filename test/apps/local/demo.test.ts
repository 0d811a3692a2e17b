import { describe, expect, it } from "vitest";
import { loadDemo } from "../../../packages/apps/local/demo.ts";
import { ADMIN_TOKEN, openTestShop } from "../../support/shop.ts";

describe("the demo shop", () => {
  it("has books that balance, weeks of sales, and something on every page", async () => {
    const clock = { behindMs: 0 };
    const shop = await openTestShop({ now: () => Date.now() - clock.behindMs });
    await loadDemo(shop.gateway, ADMIN_TOKEN, clock);
    await shop.drain();
    // The job that gives preorders their dates waits for a moment.
    shop.advance(5000);
    await shop.drain();

    const skus = (await shop.list("/v1/levels?location=newark")).map(({ sku }) => sku);
    await shop.expectBalanced(...skus);
    const [mugs] = await shop.list("/v1/reports/reorder?location=newark&sku=MUG");
    expect(mugs.daysInStock).toBeGreaterThan(20);
    expect(mugs.sold).toBeGreaterThan(0);
    expect(await shop.list("/v1/queues/system/jobs?state=failure")).toEqual([]);

    const lists = [
      "reports/reorder?location=newark&toOrder=true",
      "reports/out-of-stock",
      "reports/low-stock",
      "reports/unfillable-orders",
      "reports/orders-at-risk",
      "inbounds?status=overdue",
      "inbounds?status=in_transit",
      "orders?location=newark",
      "orders?status=held",
      "pickup-points?channel=web",
      "stocktakes/ST-302/variances?differing=true",
      "imports",
      "queues/labels/jobs?state=failure",
      "price-rules",
      "invoices?subscription=station-cafe",
    ];
    const empty = [];
    for (const list of lists) if ((await shop.list(`/v1/${list}`)).length === 0) empty.push(list);
    expect(empty).toEqual([]);
  });
});
