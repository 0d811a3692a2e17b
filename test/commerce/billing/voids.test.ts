import { randomUUID } from "node:crypto";
import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { uncovered } from "../../../packages/commerce/billing/rules/voids.ts";
import { keptBackup, openRestored } from "../../compatibility/kept-backups.ts";
import { isWrite } from "../../support/faults.ts";
import { expectProblem } from "../../support/shop.ts";
import { brief, CALLS, interloper, openBiller, SEATS } from "./biller.ts";

async function openVoider(plan) {
  const shop = await openBiller();
  const acme = await shop.subscribe(plan);
  const voiding = ({ id }, voidId = randomUUID()) => shop.call("POST", `/v1/usage/${id}/voids`, { id: voidId });
  const total = async (at?) => (await acme.charges(at)).total;
  return { shop, acme, voiding, total, totals: async () => (await acme.invoices()).map((invoice) => invoice.total) };
}

describe("a void", () => {
  it("takes an event out once, and leaves its id taken", async () => {
    const { shop, acme, voiding, total } = await openVoider({ meters: [CALLS] });
    const [wrong, ahead] = [{ ...acme.event(400), id: "req/1" }, await acme.count(60, 30)];
    const recorded = await shop.ok("POST", "/v1/usage", wrong);
    await acme.count(20);
    const url = "/v1/usage/-/voids?usageId=req%2F1";
    const first = await shop.call("POST", url, { id: "v" });
    expect(first).toMatchObject({ status: 201, body: { ...recorded, voidedAt: expect.any(String) } });
    expect(await shop.call("POST", url, { id: "v" })).toMatchObject({ status: 200, body: first.body });
    expect(await shop.ok("POST", url, { id: "again" })).toEqual(first.body);
    expectProblem(await voiding(ahead, "v"), 409, "id_reused");
    expectProblem(await voiding({ id: "unknown" }), 404, "not_found");
    await Promise.all([voiding(ahead), voiding(ahead)]);

    expect(await shop.ok("POST", "/v1/usage", wrong)).toEqual(recorded);
    expect((await shop.batch([wrong])).body).toEqual({ recorded: 0, repeated: 1 });
    expect(await total()).toBe("1.00");
    expect((await shop.list(`/v1/usage?subscription=${acme.id}`)).filter(({ voidedAt }) => voidedAt)).toHaveLength(2);
  });

  it("credits what was billed on the next invoice, allowing for the free quantity", async () => {
    const { shop, acme, voiding } = await openVoider({ meters: [{ ...CALLS, freeQuantity: 100 }] });
    await acme.count(80);
    const wrong = await acme.count(50);
    await shop.runTo(60);
    await voiding(wrong);
    await shop.runTo(180);
    expect((await acme.invoices()).map(brief)).toEqual([["usage 30 1.50"], ["correction -30 -1.50"], []]);
  });

  it("gets an invoice of its own after the end, also for an event at the moment of a change of plan", async () => {
    const { shop, acme, voiding, totals } = await openVoider({ meters: [CALLS] });
    await shop.plan("daily", { meters: [{ ...CALLS, unitPrice: "1" }], schedule: { kind: "rolling", unit: "day" } });
    await shop.runTo(10);
    const wrong = await acme.count(100);
    await acme.change("daily");
    await shop.runTo(20);
    await acme.count(3);
    await acme.cancel();
    await shop.runTo(21);
    await voiding(wrong);
    await shop.runTo(30);
    expect(await totals()).toEqual(["5.00", "3.00", "-5.00"]);
  });

  it("gives a gauge the levels of its other records, in the order that they came", async () => {
    const { shop, acme, voiding, total, totals } = await openVoider({ meters: [{ ...SEATS, unitPrice: "6" }] });
    const [five, eight, two] = [acme.level(5, 0), acme.level(8, 20, 60), acme.level(2, 30, 40)];
    await shop.batch([five, eight, two]);
    const nine = await acme.hold(9, 50);
    await shop.runTo(60);
    const totalWithout = async (record) => voiding(record).then(() => total(0));
    expect(await totalWithout(eight)).toBe("31.00");
    expect(await totalWithout(nine)).toBe("27.00");
    expect(await totalWithout(five)).toBe("2.00");
    expect(await totalWithout(two)).toBe("0.00");
    await shop.runTo(120);
    expect(await totals()).toEqual(["37.00", "-37.00"]);
  });

  it("keeps a level that is recorded while it is being worked out", async () => {
    for (let nth = 1; ; nth++) {
      const { shop, acme, voiding, total } = await openVoider({ meters: [SEATS] });
      const wrong = await acme.hold(8, 0);
      const meanwhile = interloper(nth, () => acme.hold(2, 30));
      using _ = shop.intercept(meanwhile);
      await voiding(wrong);
      if (!meanwhile.reached) break;
      expect(await total(), `before call ${nth}`).toBe("5.00");
    }
  });

  it("is credited once wherever it meets the closing of its period", async () => {
    const shop = await openBiller();
    const { closeWith, expectOnlyTheRightOne } = closings(shop);
    let nth = 1;
    while (await closeWith(nth)) nth++;
    expect(nth).toBeGreaterThan(10);
    await expectOnlyTheRightOne();
  });

  it("is credited if its period closes between its read and its write", async () => {
    const { shop, acme, voiding, totals } = await openVoider({ meters: [CALLS] });
    const wrong = await acme.count(100);
    await shop.drain();
    using _ = shop.intercept(interloper(1, () => shop.runTo(60), isWrite));
    await voiding(wrong);
    await shop.runTo(120);
    expect(await totals()).toEqual(["5.00", "-5.00"]);
  });

  it("takes out records that release 0.1.0 made, and brings back its levels", async () => {
    const shop = await openRestored(keptBackup("0.1.0"));
    const url = "/v1/subscriptions/s1/charges?at=2026-11-26T12:00:00Z";
    const voiding = async (id) => {
      await shop.ok("POST", `/v1/usage/${id}/voids`, { id });
      return (await shop.ok("GET", url)).total;
    };
    const { total } = await shop.ok("GET", url);
    await shop.ok("POST", "/v1/usage", {
      id: "nine",
      subscription: "s1",
      meter: "seats",
      quantity: 9,
      from: "2026-11-26T10:00:00Z",
    });
    expect(await voiding("nine")).toBe(total);
    expect([total, await voiding("seats"), await voiding("calls")]).toEqual(["42.00", "32.00", "31.00"]);
  });

  it("leaves each moment of a gauge as if the record had never come", () => {
    const time = fc.integer({ min: 0, max: 12 });
    const span = fc
      .record({ from: time, length: fc.constantFrom(1, 2, 5, Infinity), quantity: fc.nat(9) })
      .map(({ from, length, quantity }) => ({ from, to: from + length, quantity }));
    const levelsOf = (spans) =>
      Array.from({ length: 20 }, (_, at) => spans.findLast(({ from, to }) => from <= at && at < to)?.quantity ?? 0);
    const property = fc.property(fc.array(span), span, fc.array(span), (earlier, voided, later) => {
      const restored = uncovered(voided, { later, earlier: earlier.toReversed() });
      expect(levelsOf([...earlier, voided, ...later, ...restored])).toEqual(levelsOf([...earlier, ...later]));
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});

/** One subscription, whose every hour has a right event of 1.00, and a wrong one that is voided during its closing. */
function closings(shop) {
  const opening = shop.subscribe({ meters: [CALLS] });
  let hours = 0;
  return {
    /** Whether the closing got as far as its `nth` call. */
    async closeWith(nth) {
      const acme = await opening;
      await acme.count(20);
      const wrong = await acme.count(100);
      const voiding = () => shop.ok("POST", `/v1/usage/${wrong.id}/voids`, { id: wrong.id });
      shop.goTo(60 * ++hours);
      const meanwhile = interloper(nth, voiding);
      using _ = shop.intercept(meanwhile);
      await acme.invoice(60 * hours - 1);
      const { reached } = meanwhile;
      meanwhile.reached = true;
      await voiding();
      return reached;
    },
    async expectOnlyTheRightOne() {
      await shop.runTo(60 * (hours + 1));
      const invoices = await (await opening).invoices();
      expect(invoices.reduce((sum, { total }) => sum + Number(total), 0)).toBe(hours);
    },
  };
}
