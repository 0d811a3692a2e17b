import { describe, expect, it } from "vitest";
import { expectProblem } from "../../support/shop.ts";
import { line, percentOff, pricingShop } from "./quoting.ts";

describe("a set of price rules", () => {
  it("is put, read, listed, replaced and deleted, and the next quote goes by it", async () => {
    const shop = await pricingShop();
    const rules = [percentOff("12.50", { label: "Mornings", qtyStart: 1.5, timeEnd: "10:00", weekDays: ["Fri"] })];
    const saved = { name: "Retail", timeZone: "UTC", rules, updatedAt: "2026-11-27T09:00:00.000Z" };
    const etag = expect.any(String);
    expect(await shop.call("PUT", "/v1/price-rules/Retail", { rules })).toMatchObject({ status: 201, body: saved });
    expect(await shop.ok("GET", "/v1/price-rules/retail")).toEqual({ ...saved, etag });
    expect(await shop.unitPrices([line(2)], { ruleSet: "RETAIL" })).toEqual(["8.75"]);

    expect((await shop.call("PUT", "/v1/price-rules/retail", { timeZone: "Asia/Tokyo", rules })).status).toBe(200);
    expect(await shop.unitPrices([line(2)], { ruleSet: "retail" })).toEqual(["10.00"]);
    await shop.ok("PUT", "/v1/price-rules/b2b", { rules: [] });
    expect((await shop.list("/v1/price-rules?limit=1")).map(({ name }) => name)).toEqual(["b2b", "Retail"]);

    await shop.ok("DELETE", "/v1/price-rules/retail");
    for (const method of ["GET", "DELETE"]) {
      expectProblem(await shop.call(method, "/v1/price-rules/retail"), 404, "not_found");
    }
    expectProblem(await shop.tryQuote([line(2)], { ruleSet: "retail" }), 422, "invalid", "ruleSet");
  });

  it("is refused with the field at fault", async () => {
    const shop = await pricingShop();
    const put = (body) => shop.call("PUT", "/v1/price-rules/x", body);
    for (const [fields, path] of [
      [{ qtyStart: undefined }, "qtyStart"],
      [{ qtyEnd: 1.9999 }, "qtyEnd"],
      [{ dateStart: "2026-02-29" }, "dateStart"],
      [{ dateStart: "2026-03-01T10:00Z" }, "dateStart"],
      [{ dateStart: "2026-03-01", dateEnd: "2026-03-01" }, "dateEnd"],
      [{ dateStart: "2026-03-01", dateEnd: "2026-03-01T00:00" }, "dateEnd"],
      [{ timeStart: "8:30" }, "timeStart"],
      [{ weekDays: ["Freitag"] }, "weekDays[0]"],
      [{ currencies: ["eur"] }, "currencies[0]"],
      [{ value: 10 }, "value"],
      [{ value: "-10" }, "value"],
      [{ role: ["x"] }, "role"],
    ]) {
      expectProblem(await put({ rules: [{ qtyStart: 2, ...fields }] }), 422, "invalid", `rules[0].${path}`);
    }
    for (const timeZone of ["Mars/Olympus", "2026-01-01T00:00Z", ""]) {
      expectProblem(await put({ timeZone, rules: [] }), 422, "invalid", "timeZone");
    }
    expectProblem(await put({ rules: Array(201).fill({ qtyStart: 1 }) }), 422, "invalid", "rules");
  });

  it("can be quoted, and not changed, with pricing:read alone", async () => {
    const shop = await pricingShop();
    const { token } = await shop.ok("POST", "/v1/tokens", { name: "storefront", scopes: ["pricing:read"] });
    const quote = { rules: [], currency: "EUR", lines: [line(1)] };
    expect((await shop.call("POST", "/v1/quotes", quote, { token })).status).toBe(200);
    expectProblem(await shop.call("PUT", "/v1/price-rules/x", { rules: [] }, { token }), 403, "forbidden");
  });
});
