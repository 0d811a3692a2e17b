import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { bundle } from "../../../infra/bundle.ts";
import { docExample, importExample, sendExample } from "../../support/docs.ts";
import { ROOT, scratchFolder } from "../../support/process.ts";
import { line, pricingShop } from "./quoting.ts";

const PAGE = "docs/pricing.md";

describe("the pricing docs", () => {
  it("show requests that give the quote shown", async () => {
    const shop = await pricingShop();
    const { currency, at, ...quote } = await sendExample(shop, PAGE, "PUT /v1/price-rules");
    expect(quote).toEqual(JSON.parse(docExample(PAGE, '"itemCount"')));
  });

  it("show a price hook that works", async () => {
    const shop = await pricingShop({ config: (await importExample(PAGE, "definePriceHook")).default });
    expect(await shop.quote([line(45), line(50)], { metadata: { customer: "acme" } })).toMatchObject({
      lines: [{ unitPrice: "10.00" }, { unitPrice: "7.50", rule: { label: "Contract" } }],
      hints: [{ line: 0, message: "Add 5 to pay 7.50 USD each" }],
    });
    expect(await shop.unitPrices([line(50)])).toEqual(["10.00"]);
  });

  it("show a price hook that brings none of pricing into checkout's bundle", () => {
    const configModule = join(scratchFolder(), "stockyard.config.ts");
    const sdk = JSON.stringify(join(ROOT, "packages/apps/sdk/index.ts"));
    writeFileSync(configModule, docExample(PAGE, "definePriceHook").replace('"stockyard"', sdk));
    const folder = bundle("checkout", { configModule });
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const code = readFileSync(join(folder, "index.mjs"), "utf8");
    expect(["priceHook", "/v1/quotes", "big.js", "PlainDateTime"].filter((word) => code.includes(word))).toEqual([
      "priceHook",
    ]);
  });
});
