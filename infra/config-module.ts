import { existsSync } from "node:fs";
import { resolve } from "node:path";

const USUAL_NAMES = ["stockyard.config.ts", "stockyard.config.js"];

/** Lets the CommonJS code in a bundle require Node's own modules. */
export const REQUIRE_BANNER =
  'import { createRequire as __createRequire } from "node:module"; const require = __createRequire(import.meta.url);';

/** The user's config module: the one named, or else one with the usual name in the working folder. */
export function findConfigModule(named?: string): string | undefined {
  if (named !== undefined && !existsSync(named)) throw new Error(`There is no config module at ${named}.`);
  const path = named ?? USUAL_NAMES.find((name) => existsSync(name));
  return path && resolve(path);
}
