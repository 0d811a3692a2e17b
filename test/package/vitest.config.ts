import { defineConfig } from "vitest/config";
import base from "../../vitest.config.ts";

const LIMIT_MS = 900_000;

export default defineConfig({
  test: { ...base.test, include: ["test/package/*.proof.ts"], testTimeout: LIMIT_MS, hookTimeout: LIMIT_MS },
});
