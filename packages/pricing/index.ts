import type { Route } from "#http";
import { quoteRoute } from "./quote.ts";
import { ruleSetRoutes } from "./rule-set-routes.ts";

export type { Hint } from "./rules/hint.ts";
export { definePriceHook, type PriceContext, type PriceHook } from "./rules/hooks.ts";
export type { PriceRule } from "./rules/price-rule.ts";

export const pricingRoutes: Route[] = [...ruleSetRoutes, quoteRoute];
