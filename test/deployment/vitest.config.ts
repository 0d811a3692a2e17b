import { defineConfig } from "vitest/config";
import base from "../../vitest.config.ts";

// Any test file can run on the bundles, but each test then pays for cold starts. These go deeper than the tour.
const FILES = [
  "inventory/{fulfillments,holds}",
  "jobs/webhooks",
  "billing/closing",
  "sync/dated-counts",
  "pricing/rule-sets",
  "magento/selection",
];

export default defineConfig({
  test: {
    ...base.test,
    include: FILES.map((name) => `test/${name}.test.ts`),
    env: { ...base.test.env, STOCKYARD_BUNDLES: "1" },
  },
});
