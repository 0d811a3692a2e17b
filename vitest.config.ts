import { defineConfig } from "vitest/config";
import { SlowestFirst } from "./test/support/sequencer.ts";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/servers.ts",
    env: { AWS_EC2_METADATA_DISABLED: "true" },
    // Node runs the source as it is, so tests load the same modules as `npm start` and each worker loads them once.
    experimental: { viteModuleRunner: false },
    // Has "stockyard" mean the source too, and not the built package.
    execArgv: ["--conditions=stockyard-source"],
    isolate: false,
    maxWorkers: 2,
    sequence: { sequencer: SlowestFirst },
    // Only a hang should reach these: no test measures time.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
