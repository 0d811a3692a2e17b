import { PurgeQueueCommand, SQSClient } from "@aws-sdk/client-sqs";
import { describe, expect, it } from "vitest";
import { awsOptions } from "#platform/shop";
import { expectProblem, linesOf, openTestShop } from "../../support/shop.ts";
import { beforeWrite } from "../../support/warehouse.ts";

async function shopWithHold(expiresInSeconds, quantity = 1) {
  const shop = await openTestShop();
  await shop.count({ MUG: quantity });
  const placed = await shop.order("cart", { MUG: quantity }, { expiresInSeconds });
  await shop.drain();
  return {
    ...shop,
    placed: placed.body,
    confirm: shop.onOrder("confirmations"),
    read: () => shop.ok("GET", "/v1/orders/cart"),
  };
}

describe("cart holds", () => {
  it("is ended by the sweeper when its message has been lost", async () => {
    const shop = await openTestShop();
    await shop.count({ MUG: 1 });
    await shop.order("cart", { MUG: 1 }, { expiresInSeconds: 60 });
    await shop.drain();
    const sqs = new SQSClient(awsOptions(shop.environment, "SQS"));
    await sqs.send(new PurgeQueueCommand({ QueueUrl: shop.queues.delays.url }));
    shop.advance(30 * 60_000);
    await shop.drain();
    expect(await shop.salable("MUG")).toBe(0);
    await shop.sweep();
    expect(await shop.salable("MUG")).toBe(1);
  });

  it("keeps a held unit out of listings until the very second the hold ends, with no sweeper", async () => {
    const shop = await shopWithHold(900);
    expect(shop.placed).toMatchObject({
      status: "held",
      hold: { state: "active", expiresAt: "2026-11-27T09:15:00.000Z" },
    });
    const listedAfter = async (ms) => {
      shop.advance(ms);
      await shop.drain();
      return (await shop.list("/v1/stocks/1/salable"))[0].salable;
    };
    expect([await listedAfter(899_000), await listedAfter(1000)]).toEqual([false, true]);
    expect(await shop.read()).toMatchObject({ status: "expired", lines: [{ open: 0 }] });
    expect((await shop.ledger("MUG")).at(-1)).toMatchObject({ type: "order_expired", quantity: 1, actor: "system" });
    await shop.expectBalanced("MUG");
  });

  it("lets no one stop the expiry by changing the system queue or deleting the job", async () => {
    const shop = await shopWithHold(60);
    const [job] = await shop.list("/v1/queues/system/jobs?state=queued");
    expectProblem(await shop.call("DELETE", `/v1/jobs/${job.id}`), 409, "in_use");
    expectProblem(await shop.call("PUT", "/v1/queues/system", { processor: "pull" }), 422, "invalid", "processor");
  });

  it("frees a long hold by the first sweep after its end", async () => {
    const shop = await shopWithHold(7 * 24 * 3600);
    shop.advance(7 * 24 * 3600 * 1000);
    await shop.sweep();
    expect(await shop.salable("MUG")).toBe(1);
  });

  it.each([
    ["confirm", "open"],
    ["ship", "shipped"],
  ])("makes a hold permanent on %s", async (action, status) => {
    const shop = await shopWithHold(60);
    await shop[action]("cart");
    shop.advance(60_000);
    await shop.drain();
    expect(await shop.read()).toMatchObject({ status, hold: { state: "confirmed" } });
    expect([(await shop.confirm("cart")).status, await shop.salable("MUG")]).toEqual([201, 0]);
  });

  it("refuses to confirm or ship once the time is up, even before the units are freed", async () => {
    const shop = await shopWithHold(60);
    shop.advance(60_000);
    for (const action of [shop.confirm, shop.ship]) expectProblem(await action("cart"), 409, "hold_expired");
  });

  it("stays a hold after a part is cancelled, and ends with the last part", async () => {
    const shop = await shopWithHold(60, 2);
    const cancelOne = async () => (await shop.cancel("cart", { lines: linesOf({ MUG: 1 }) })).body.hold.state;
    expect([await cancelOne(), await cancelOne()]).toEqual(["active", "cancelled"]);
    expectProblem(await shop.confirm("cart"), 409, "hold_cancelled");
  });

  it.each([
    ["confirm", "expiry", "expired", 1],
    ["cancel", "expiry", "expired", 1],
    ["confirm", "cancel", "cancelled", 1],
    ["expiry", "confirm", "confirmed", 0],
    ["expiry", "cancel", "cancelled", 1],
  ])("ends one way only when %s has read the hold and %s writes first", async (slow, quick, state, salable) => {
    const shop = await shopWithHold(60);
    // The rival's clock is a little behind, so for it the hold is still good.
    const rival = await openTestShop({ name: shop.name, now: () => Date.now() - (slow === "expiry" ? 1000 : 0) });
    const act = (who, action) => {
      if (action !== "expiry") return who.onOrder(action === "confirm" ? "confirmations" : "cancellations")("cart");
      shop.advance(60_000);
      return who.sources.delays.pump();
    };
    let hasRaced = false;
    using _ = shop.intercept(async (call, send) => {
      if (call.name === "TransactWriteItems" && !hasRaced) {
        hasRaced = true;
        await act(rival, quick);
      }
      return send();
    });
    await act(shop, slow);
    expect([hasRaced, (await shop.read()).hold.state, await shop.salable("MUG")]).toEqual([true, state, salable]);
    await shop.expectBalanced("MUG");
  });
});

describe("extending a hold", () => {
  const extend = (shop, expiresInSeconds, id = "more") => shop.onOrder("extensions")("cart", { id, expiresInSeconds });
  const statusAfter = async (shop, seconds) => {
    shop.advance(seconds * 1000);
    await shop.drain();
    return [(await shop.read()).status, await shop.salable("MUG")];
  };

  it("keeps its units past the old end, and frees them at the new one, which a repeat does not move", async () => {
    const shop = await shopWithHold(60);
    shop.advance(50_000);
    const { body } = await extend(shop, 120);
    expect(body.hold).toEqual({ state: "active", expiresAt: "2026-11-27T09:02:50.000Z" });
    expect(await statusAfter(shop, 119)).toEqual(["held", 0]);
    expect(await extend(shop, 120)).toMatchObject({ status: 200, body });
    expect(await statusAfter(shop, 1)).toEqual(["expired", 1]);
    expect((await shop.ledger("MUG")).map(({ type }) => type)).toEqual(["count", "order_placed", "order_expired"]);
  });

  it("ends it sooner if the new end is the earlier", async () => {
    const shop = await shopWithHold(600);
    await extend(shop, 10);
    await shop.drain();
    expect(await statusAfter(shop, 10)).toEqual(["expired", 1]);
  });

  it("is refused once the hold has lapsed, been cancelled or become permanent", async () => {
    const shop = await shopWithHold(60);
    await shop.count({ MUG: 3 });
    for (const [id, end] of Object.entries({ paid: shop.confirm, dropped: shop.cancel })) {
      await shop.order(id, { MUG: 1 }, { expiresInSeconds: 60 });
      await end(id);
    }
    shop.advance(60_000);
    for (const [id, code] of Object.entries({ cart: "hold_expired", dropped: "hold_cancelled", paid: "wrong_state" }))
      expectProblem(await shop.onOrder("extensions")(id, { expiresInSeconds: 60 }), 409, code);
  });

  it("is refused if the expiry is written between its read and its write", async () => {
    const shop = await shopWithHold(60);
    using _ = beforeWrite(shop, 1, (other) => {
      other.advance(60_000);
      return other.drain();
    });
    expectProblem(await extend(shop, 600), 409, "hold_expired");
    expect(await statusAfter(shop, 0)).toEqual(["expired", 1]);
  });
});
