// What a config module and its plugins import, as "stockyard".
import type { Config } from "#shop";

export {
  type AdjustmentType,
  defineAdjustmentType,
  defineLocationProvider,
  defineMinimumResolver,
  defineWithholder,
  type HookContext,
  type LevelFacts,
  type LocationProvider,
  type MinimumResolver,
  type ProviderChange,
  type Withholder,
} from "#inventory";
export {
  defineJobType,
  enqueue,
  failure,
  type Job,
  type JobContext,
  type JobResult,
  type JobType,
  success,
} from "#jobs";
export { choiceOf, type Definition, defineChoosable, type Plugin, type PluginChoice, type Subform } from "#plugins";
export {
  type DistanceProvider,
  defineDistanceProvider,
  defineRoutingAlgorithm,
  NoAnswer,
  type RoutingAlgorithm,
  type RoutingRequest,
} from "#routing";
export type { Config, Shop } from "#shop";
export { ONE, type Quantity, quantity, toUnits } from "#values";
export * from "./billing.ts";
export * from "./pricing.ts";
export * as z from "./zod.ts";

export function defineConfig(config: Config): Config {
  return config;
}
