import { defineConfig } from "vitest/config";
import base from "../../vitest.config.ts";

// Any test file can run on the bundles, but each test then pays for cold starts. These cover the most for their time.
const FILES = [
  "inventory/{orders,fulfillments,holds,reports}",
  "jobs/{command-queue,webhooks}",
  "files/running",
  "billing/closing",
  "sync/dated-counts",
  "pricing/rule-sets",
  "magento/{source-items,selection}",
  "tiendanube/orders",
  "fulfillmenttools/stocks",
];

export default defineConfig({
  test: {
    ...base.test,
    include: FILES.map((name) => `test/${name}.test.ts`),
    env: { ...base.test.env, STOCKYARD_BUNDLES: "1" },
  },
});
