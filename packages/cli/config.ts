import { pathToFileURL } from "node:url";
import type { Config } from "#shop";
import { findConfigModule } from "../../infra/config-module.ts";

export async function loadConfig(named?: string): Promise<Config> {
  const path = findConfigModule(named);
  if (path === undefined) return {};
  const { default: config } = await import(pathToFileURL(path).href);
  if (typeof config !== "object" || config === null) throw new Error(`${path} must export its config as the default.`);
  return config;
}
